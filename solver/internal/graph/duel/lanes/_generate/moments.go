package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A track is two words of 32 digits: its offset, and what to invert it by.
const trackBytes = 8

func moments(u unit) {
	u.begin("moments", "(history [][8]uint64, tracks [][2]uint32, length int, counts *[8]uint16)")
	history, tracks := base("history"), base("tracks")
	heldTracks, steps := Load(Param("tracks").Len(), GP64()), Load(Param("length"), GP64())
	SUBQ(U8(3), heldTracks)
	IMUL3Q(U8(rowBytes/u.bytes), steps, steps)
	var framed [3]Mem
	for j := range framed {
		framed[j] = Mem{Base: history, Index: load32(Mem{Base: tracks, Disp: j * trackBytes}), Scale: 1}
	}
	popcount, sums := u.popcounter(), u.zeros(8)

	// visit counts a subset and all that extend it by tracks from next on. It uses set up.
	var visit func(set reg.VecVirtual, subset, next int)
	visit = func(set reg.VecVirtual, subset, next int) {
		for j := next; j < len(framed); j++ {
			smaller := u.vector()
			u.and(framed[j], set, smaller)
			visit(smaller, subset|1<<j, j+1)
		}
		popcount(set)
		VPADDQ(set, sums[subset], sums[subset])
	}

	// With no track held, the empty subset needs no counting: it has all 64 places of every word.
	TESTQ(heldTracks, heldTracks)
	JNZ(LabelRef("someHeld"))
	VMOVQ(steps, sums[0].AsX())
	VPBROADCASTQ(sums[0].AsX(), sums[0])
	VPSLLQ(U8(6), sums[0], sums[0])
	repeat("freeStep", steps, func() {
		for j, track := range framed {
			visit(u.load(track), 1<<j, j+1)
		}
		ADDQ(U8(u.bytes), history)
	})
	Label("someHeld")
	repeat("step", steps, func() {
		visit(u.intersectHeld(history, tracks, heldTracks), 0, 0)
		ADDQ(U8(u.bytes), history)
	})

	counts := Load(Param("counts"), GP64())
	u.storeTotals(sums[:4], Mem{Base: counts})
	u.storeTotals(sums[4:], Mem{Base: counts, Disp: 8})
	end()
}

// intersectHeld returns the places where the tracks after the first three have their values.
func (u unit) intersectHeld(history, tracks, heldTracks reg.Register) reg.VecVirtual {
	held, left := u.ones(), GP64()
	MOVQ(heldTracks, left)
	repeat("held", left, func() {
		track := Mem{Base: tracks, Index: left, Scale: trackBytes, Disp: 2 * trackBytes}
		agrees := u.broadcast(track.Offset(4))
		u.xor(Mem{Base: history, Index: load32(track), Scale: 1}, agrees, agrees)
		u.and(agrees, held, held)
	})
	return held
}

// storeTotals adds up the words of each of four registers, and stores 16 digits for each.
func (u unit) storeTotals(sums []reg.VecVirtual, to Mem) {
	packed, upper := sums[0], u.vector()
	for i, sum := range sums[1:] {
		VPSLLQ(U8(16*(i+1)), sum, sum)
		u.or(sum, packed, packed)
	}
	if u.bytes == rowBytes {
		VEXTRACTI64X4(U8(1), packed, upper.AsY())
		VPADDQ(upper.AsY(), packed.AsY(), packed.AsY())
	}
	VEXTRACTI128(U8(1), packed.AsY(), upper.AsX())
	VPADDQ(upper.AsX(), packed.AsX(), packed.AsX())
	VPSRLDQ(U8(8), packed.AsX(), upper.AsX())
	VPADDQ(upper.AsX(), packed.AsX(), packed.AsX())
	VMOVQ(packed.AsX(), to)
}

// nibblePopcounter counts by looking each half of a byte up in a table. The low half's table is
// 4 plus its count and the high half's 4 minus, so that one sum of differences adds them all.
func nibblePopcounter() func(reg.VecVirtual) {
	table := GLOBL("nibbleTables", RODATA|NOPTR)
	DATA(0, U64(0x0706060506050504))
	DATA(8, U64(0x0807070607060605))
	DATA(16, U64(0x0102020302030304))
	DATA(24, U64(0x0001010201020203))
	DATA(32, U64(0x0f0f0f0f0f0f0f0f))
	plus, minus, nibble := YMM(), YMM(), YMM()
	VBROADCASTI128(table, plus)
	VBROADCASTI128(table.Offset(16), minus)
	VPBROADCASTQ(table.Offset(32), nibble)
	return func(v reg.VecVirtual) {
		high := YMM()
		VPSRLW(U8(4), v, high)
		VPAND(nibble, v, v)
		VPAND(nibble, high, high)
		VPSHUFB(v, plus, v)
		VPSHUFB(high, minus, high)
		VPSADBW(high, v, v)
	}
}
