package lanes

import "math/bits"

// The dice are a linear congruential generator, whose top digits choose places in the coins.
const (
	diceMultiplier = 6364136223846793005
	attemptShift   = 64 - coinDigits
	firstShift     = attemptShift - coinDigits
	secondShift    = firstShift - coinDigits
)

// sweepPortable offers every bit a flip in every lane, and returns the dice after their last throw.
// An entry names rows, which meet in the lanes where the flip would break its clause. Each bit's
// new values go to the history, stride bytes after those of the bit before.
func sweepPortable(rows []row, program []uint32, coins []byte, dice uint64, history []row, stride int) uint64 {
	attempt, tolerate := splitCoins(coins)
	var scratch row
	for x := 0; len(program) > 0; x++ {
		var breaks counter
		program = readBit(program, func(entry []uint32) {
			a, b, c := &rows[entry[0]/rowBytes], &rows[entry[1]/rowBytes], meet(rows, entry[2:], &scratch)
			for i := range a {
				breaks.add(i, a[i]&b[i]&c[i])
			}
		})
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

// counter holds the lanes that have been added at least once, twice and three times.
type counter [3]row

// add adds some lanes of the i-th word.
func (c *counter) add(i int, lanes uint64) {
	c[2][i] |= c[1][i] & lanes
	c[1][i] |= c[0][i] & lanes
	c[0][i] |= lanes
}

// meet returns the intersection of some named rows, in scratch if there are several.
func meet(rows []row, names []uint32, scratch *row) *row {
	all := &rows[names[0]/rowBytes]
	for _, name := range names[1:] {
		for i, word := range &rows[name/rowBytes] {
			scratch[i] = all[i] & word
		}
		all = scratch
	}
	return all
}

// track names a bit's run of rows in the history.
type track = [2]uint32

// The fields of a track.
const (
	trackOffset = iota
	trackInvert // all ones to ask for the value 0
)

// momentsPortable counts, for each subset of the first three tracks, the places where all of its
// tracks are 1 and the other tracks have their values. Tracks have the given length in rows.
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
