package duel

// A bit leans when the chains give it one value more often than the other. Aiming at that value
// pays at once, but all of the bit's clauses see the same lean, and together they overturn it. The
// chains then flee to the other value, and the clauses follow. What lasts is aim at how bits go
// together. So the adversary discounts the part of each gain that single bits explain.

// leanTicks is the cost of a discount, for each block.
const leanTicks = 25

// signs holds, for each position in a pattern, 1 where the pattern has a 1, and otherwise -1.
var signs = func() (table [maxWhole][1 << maxWhole]float64) {
	for j := range table {
		for pattern := range table[j] {
			table[j][pattern] = float64(2*(pattern>>j&1) - 1)
		}
	}
	return table
}()

// discountLeans takes the gains of all patterns of some bits. For each bit, it multiplies the
// difference between the mean gains of its two values by kept, and leaves all else as it is.
func discountLeans(gains []float64, kept float64) {
	discount := (1 - kept) / float64(len(gains))
	for j := 0; 1<<j < len(gains); j++ {
		sign, lean := signs[j][:len(gains)], 0.0
		for pattern, gain := range gains {
			lean += sign[pattern] * gain
		}
		lean *= discount
		for pattern := range gains {
			gains[pattern] -= sign[pattern] * lean
		}
	}
}
