package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func sweep(u unit) {
	u.begin("sweep", "(rows [][8]uint64, program []uint32, coins []byte, dice uint64, history [][8]uint64, stride int) uint64")
	r := &reader{unit: u}
	coins, history := base("coins"), base("history")
	dice, stride := Load(Param("dice"), GP64()), Load(Param("stride"), GP64())
	r.eachBit(func() {
		breaks := countBreaks(r)
		places := throw(dice)
		r.eachPart(func() {
			objects := breaks[r.part][2]
			for n, place := range places[1:] {
				tolerate := u.load(r.row(coins, 0).Idx(place, 1).Offset(coinBytes))
				u.orUnless(breaks[r.part][n], tolerate, objects)
			}
			flip, value := u.vector(), u.vector()
			u.andNot(r.row(coins, 0).Idx(places[0], 1), objects, flip)
			for v := range 2 {
				u.xor(r.row(r.bit, v), flip, value)
				u.move(value, r.row(r.bit, v))
			}
			u.move(value, r.row(history, 0))
		})
		ADDQ(stride, history)
	})
	Store(dice, ReturnIndex(0))
	end()
}

// countBreaks reads one bit's entries, and returns for each part a counter of their intersections.
func countBreaks(r *reader) (breaks [][]reg.VecVirtual) {
	r.eachPart(func() { breaks = append(breaks, r.zeros(3)) })
	r.eachEntry(func(head [3]Mem, rest func(func(reg.GPVirtual))) {
		a, b, c := load32(head[0]), load32(head[1]), load32(head[2])
		var broken []reg.VecVirtual
		r.eachPart(func() {
			broken = append(broken, r.load(r.named(a)))
			r.andBoth(r.named(c), r.load(r.named(b)), broken[r.part])
		})
		rest(func(offset reg.GPVirtual) {
			r.eachPart(func() { r.and(r.named(offset), broken[r.part], broken[r.part]) })
		})
		r.eachPart(func() { r.count(broken[r.part], breaks[r.part]) })
	})
	return breaks
}

// throw advances the dice, and returns places in the coins: for the attempt, and for two objections.
func throw(dice reg.Register) (places [3]reg.GPVirtual) {
	multiplier := GP64()
	MOVQ(U64(diceMultiplier), multiplier)
	IMULQ(multiplier, dice)
	INCQ(dice)
	for i := range places {
		places[i] = GP64()
		MOVQ(dice, places[i])
		SHRQ(U8(64-(i+1)*coinDigits), places[i])
		ANDQ(U32(1<<coinDigits-1), places[i])
	}
	return places
}
