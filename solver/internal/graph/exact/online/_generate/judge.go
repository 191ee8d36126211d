package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The layout of the model, in bytes.
const (
	worthBySize = 0
	coverBySize = 8 * 4
	bitCost     = 16 * 4
	baseCost    = 17 * 4
	fullCover   = 18 * 4
	largestSize = 19 * 4
)

type constants struct{ nibbleCounts, lowNibbles, byteOnes, wordOnes, allOnes, signBit Mem }

func declareConstants() constants {
	table := GLOBL("constants", RODATA|NOPTR)
	for i, word := range []U32{0x02010100, 0x03020201, 0x03020201, 0x04030302, 0x0f0f0f0f, 0x01010101, 0x00010001, 0xffffffff, 1 << 31} {
		DATA(4*i, word)
	}
	return constants{table, table.Offset(16), table.Offset(20), table.Offset(24), table.Offset(28), table.Offset(32)}
}

func (k *kernel) op(instruction func(...Op), a, b Op) vector {
	return into(k.fresh(), instruction, a, b)
}

// popcounter loads its constants once, and returns what emits a count of each lane's ones.
func (k *kernel) popcounter() func(vector) vector {
	counts, low := k.repeat16(k.nibbleCounts), k.broadcast(k.lowNibbles)
	byteOnes, wordOnes := k.broadcast(k.byteOnes), k.broadcast(k.wordOnes)
	return func(x vector) vector {
		high := k.and(k.op(VPSRLD, U8(4), x), low)
		bytes := k.op(VPADDB, k.op(VPSHUFB, k.and(x, low), counts), k.op(VPSHUFB, high, counts))
		return k.op(VPMADDWD, k.op(VPMADDUBSW, bytes, byteOnes), wordOnes)
	}
}

// judge stores each lane's odds and returns the lost and the doubtful lanes, as Position.odds
// and reduceLanesGo do.
func (k *kernel) judge() {
	model := Mem{Base: Load(Param("model"), GP64())}
	popcount := k.popcounter()
	worth := k.op(VPMULLD, popcount(k.once), k.broadcast(model.Offset(bitCost)))
	worth = k.op(VPSUBD, k.op(VPADDD, worth, k.broadcast(model.Offset(baseCost))), k.zero())
	spare := k.op(VPSUBD, k.broadcast(model.Offset(fullCover)), k.zero())
	largest := k.broadcast(model.Offset(largestSize))
	k.eachRow("judge", k.end, func(row vector) {
		size := k.op(VPMINUD, popcount(row), largest)
		VPADDD(k.op(VPERMD, model.Offset(worthBySize), size), worth, worth)
		VPADDD(k.op(VPERMD, model.Offset(coverBySize), size), spare, spare)
	})
	guess := k.op(VPMINSD, worth, spare)
	k.store(guess, Mem{Base: k.base, Disp: odds})

	safe := XMM()
	VMOVD(Load(Param("safe"), GP32()), safe)
	undecided := k.where(false, k.won, k.won, k.broadcast(k.signBit))
	lost := k.and(spare, undecided)
	Store(k.nonZero(lost), Return("lost"))
	Store(k.nonZero(k.and(k.op(VPSUBD, k.broadcast(safe), guess), k.xor(undecided, lost))), Return("doubtful"))
}

// hashLanes sums four scramblings of the clauses, as hashLanesGo does.
func (k *kernel) hashLanes() {
	k.begin("hashLanes", "func(first *uint32, rows int, factors *[9]uint32)")
	Load(Param("rows"), k.end)
	SHLQ(U8(6), k.end)
	ADDQ(k.first, k.end)
	factors := Load(Param("factors"), GP64())
	shuffle := func(x vector, shift uint8) vector { return k.xor(x, k.op(VPSRLD, U8(shift), x)) }
	scramble := func(x vector, factor int, shift uint8) vector {
		return shuffle(k.op(VPMULLD, x, k.broadcast(Mem{Base: factors, Disp: 4 * factor})), shift)
	}
	var sums [keyWords]vector
	for i := range sums {
		sums[i] = k.zero()
	}
	k.eachRow("hash", k.end, func(row vector) {
		mixed := scramble(shuffle(row, 16), 2*keyWords, 15)
		for i, sum := range sums {
			VPADDD(scramble(scramble(mixed, 2*i, 15), 2*i+1, 16), sum, sum)
		}
	})
	for i, sum := range sums {
		k.store(sum, Mem{Base: k.base, Disp: keys + i*rowBytes})
	}
	VZEROUPPER()
	RET()
}
