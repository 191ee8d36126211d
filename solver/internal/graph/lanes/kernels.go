package lanes

import "math/bits"

//go:generate go -C _generate run . -out ../kernels_amd64.s -stubs ../kernels_decl_amd64.go -pkg lanes

// Width is the number of chains.
const Width = 512

// row holds one binary digit for each chain.
type row = [Width / 64]uint64

// rowBytes is the size of a row. Kernels name rows by their offset in bytes.
const rowBytes = Width / 8

// kernels is one implementation of the inner loops. All give identical results.
type kernels struct {
	name string
	// sweep offers every bit a flip in every chain, and returns the dice after their last throw.
	//
	// For each bit, the program holds a count and that many triples of rows, then a count and that
	// many lists of rows, each after its length. The intersection of a triple or list is the
	// chains in which the flip would break one clause. Bit x lives in rows 2x and 2x+1, and the
	// second is copied to the history, whose rows for one bit lie stride bytes from the next's.
	sweep func(rows []row, program []uint32, coins []byte, dice uint64, history []row, stride int) uint64
	// moments counts, for each subset of the first three tracks, the places where all of its
	// tracks are 1 and the other tracks agree with their value. Tracks have the given length in rows.
	moments func(history []row, tracks []track, length int, counts *[8]uint16)
}

// track names a bit's run of rows in the history.
type track = [2]uint32

// The fields of a track.
const (
	trackOffset = iota
	trackInvert // all ones to ask for the value 0
)

var portable = kernels{"portable", sweepPortable, momentsPortable}

// The dice are a linear congruential generator, whose top digits choose a place in the coins.
const (
	diceMultiplier = 6364136223846793005
	attemptShift   = 64 - coinDigits
	firstShift     = attemptShift - coinDigits
	secondShift    = firstShift - coinDigits
)

func sweepPortable(rows []row, program []uint32, coins []byte, dice uint64, history []row, stride int) uint64 {
	attempt, tolerate := splitCoins(coins)
	for x := 0; len(program) > 0; x++ {
		var breaks breakCounter
		triples := program[1 : 1+3*program[0]]
		program = program[1+len(triples):]
		for ; len(triples) > 0; triples = triples[3:] {
			breaks.add(&rows[triples[0]/rowBytes], &rows[triples[1]/rowBytes], &rows[triples[2]/rowBytes])
		}
		lists := program[0]
		program = program[1:]
		for range lists {
			list := program[1 : 1+program[0]]
			program = program[1+len(list):]
			all := rows[list[0]/rowBytes]
			for _, offset := range list[3:] {
				intersect(&all, &rows[offset/rowBytes], 0)
			}
			breaks.add(&all, &rows[list[1]/rowBytes], &rows[list[2]/rowBytes])
		}
		dice = dice*diceMultiplier + 1
		zero, one := &rows[2*x], &rows[2*x+1]
		for i := range one {
			objects := breaks[0][i]&^tolerate.word(dice>>firstShift, i) | breaks[1][i]&^tolerate.word(dice>>secondShift, i) | breaks[2][i]
			flip := attempt.word(dice>>attemptShift, i) &^ objects
			zero[i] ^= flip
			one[i] ^= flip
		}
		history[x*stride/rowBytes] = *one
	}
	return dice
}

// breakCounter holds the chains with at least one, two and three broken clauses.
type breakCounter [3]row

func (n *breakCounter) add(a, b, c *row) {
	for i := range a {
		broken := a[i] & b[i] & c[i]
		n[2][i] |= n[1][i] & broken
		n[1][i] |= n[0][i] & broken
		n[0][i] |= broken
	}
}

func intersect(r, other *row, invert uint64) {
	for i := range r {
		r[i] &= other[i] ^ invert
	}
}

func momentsPortable(history []row, tracks []track, length int, counts *[8]uint16) {
	var sums [8]int
	for step := range length {
		at := func(t track) *row { return &history[int(t[trackOffset]/rowBytes)+step] }
		held := fullRow
		for _, t := range tracks[3:] {
			intersect(&held, at(t), -uint64(t[trackInvert]&1))
		}
		first, second, third := at(tracks[0]), at(tracks[1]), at(tracks[2])
		for i, all := range &held {
			a, b, c := all&first[i], all&second[i], all&third[i]
			sums[0] += bits.OnesCount64(all)
			sums[1] += bits.OnesCount64(a)
			sums[2] += bits.OnesCount64(b)
			sums[3] += bits.OnesCount64(a & b)
			sums[4] += bits.OnesCount64(c)
			sums[5] += bits.OnesCount64(a & c)
			sums[6] += bits.OnesCount64(b & c)
			sums[7] += bits.OnesCount64(a & b & c)
		}
	}
	for i, sum := range sums {
		counts[i] = uint16(sum)
	}
}

const ones = ^uint64(0)

var fullRow = row{ones, ones, ones, ones, ones, ones, ones, ones}
