package lanes

import "math/bits"

const openDigits = 6

// openCounter holds the binary digits of each lane's count of open bits, and then the lanes in
// which the count has overflowed.
type openCounter = [openDigits + 1]row

// propagatePortable gives each bit in turn the values that its clauses force, and counts the bits
// that stay open. An entry holds the value that satisfies its clause, as all zeros or all ones,
// and names the rows of the clause's other facts. In a conflict a bit gets both values.
func propagatePortable(rows []row, program []uint32, open *openCounter) {
	*open = openCounter{}
	var scratch row
	for x := 0; len(program) > 0; x++ {
		program = readBit(program, func(entry []uint32) {
			forced, first, rest := &rows[2*x+int(entry[0]&1)], &rows[entry[1]/rowBytes], meet(rows, entry[2:], &scratch)
			for i := range forced {
				forced[i] |= first[i] & rest[i]
			}
		})
		for i := range len(row{}) {
			carry := ^(rows[2*x][i] | rows[2*x+1][i])
			for digit := range openDigits {
				open[digit][i], carry = open[digit][i]^carry, open[digit][i]&carry
			}
			open[openDigits][i] |= carry
		}
	}
}

// report holds what a survey finds.
type report = [3]row

// The rows of a report.
const (
	conflicted  = iota
	changed     // some bit got a value
	constrained // some open bit is in a clause that is not satisfied
)

// surveyPortable propagates as propagatePortable does, and ranks the bits that stay open: first
// by being constrained, then by up to three clauses with just one other open fact. A bit's record
// is the lanes in which it outranks all before it.
func surveyPortable(rows []row, program []uint32, records []row, report *report) {
	var best [1 + len(counter{})]row
	report[conflicted], report[changed] = row{}, row{}
	for x := 0; len(program) > 0; x++ {
		var bit standing
		program = readBit(program, func(entry []uint32) { bit.weigh(rows, entry) })
		zero, one := &rows[2*x], &rows[2*x+1]
		for i := range one {
			report[changed][i] |= bit.forced[0][i]&^zero[i] | bit.forced[1][i]&^one[i]
			zero[i] |= bit.forced[0][i]
			one[i] |= bit.forced[1][i]
			report[conflicted][i] |= zero[i] & one[i]
			records[x][i] = 0
			for n, rank := range [...]uint64{bit.constrained[i], bit.pairs[0][i], bit.pairs[1][i], bit.pairs[2][i]} {
				rank &^= zero[i] | one[i]
				records[x][i] |= rank &^ best[n][i]
				best[n][i] |= rank
			}
		}
	}
	report[constrained] = best[0]
}

// standing is what a bit's clauses say of it.
type standing struct {
	forced      [2]row
	constrained row
	pairs       counter
}

func (s *standing) weigh(rows []row, entry []uint32) {
	a, b := entry[1]/rowBytes, entry[2]/rowBytes
	holdsA, failsA, holdsB, failsB := &rows[a], &rows[a^1], &rows[b], &rows[b^1]
	forced := &s.forced[entry[0]&1]
	for i := range forced {
		all, satisfied := holdsA[i]&holdsB[i], failsA[i]|failsB[i]
		allButOne := holdsA[i]&^failsB[i] | holdsB[i]&^failsA[i]
		for _, name := range entry[shortSize:] {
			holds, fails := rows[name/rowBytes][i], rows[name/rowBytes^1][i]
			all, allButOne, satisfied = all&holds, allButOne&holds|all&^fails, satisfied|fails
		}
		s.pairs.add(i, allButOne)
		forced[i] |= all
		s.constrained[i] |= ^satisfied
	}
}

// splitPortable copies the rows to the twins. In each of the given lanes, the last bit with a record
// becomes 1 in the rows and 0 in the twins.
func splitPortable(rows, twins, records []row, lanes *row) {
	waiting := *lanes
	for x := len(records) - 1; x >= 0; x-- {
		twins[2*x+1] = rows[2*x+1]
		record, zero, one, twin := &records[x], &rows[2*x], &rows[2*x+1], &twins[2*x]
		for i := range waiting {
			chosen := record[i] & waiting[i]
			waiting[i] ^= chosen
			twin[i] = zero[i] | chosen
			one[i] |= chosen
		}
	}
}

// route says how lanes travel from one row to another. Word i of the first row holds the numbers
// of the two halves of word i^n, for a fixed n: that is word i's source. Then each leg has three
// rows: the places that it fills, how far each source turns left to reach them, and 64 minus that.
type route = [1 + legs*legRows]row

const (
	legs    = 4
	legRows = 3
)

// transferPortable moves lanes along the route, row by row.
func transferPortable(to, from []row, route *route) {
	for i := range len(row{}) {
		source := uint32(route[0][i]) / 2 % uint32(len(row{}))
		for at := 1; at < len(route); at += legRows {
			if places, turn := route[at][i], int(route[at+1][i]); places != 0 {
				for r := range to {
					to[r][i] ^= (to[r][i] ^ bits.RotateLeft64(from[r][source], turn)) & places
				}
			}
		}
	}
}
