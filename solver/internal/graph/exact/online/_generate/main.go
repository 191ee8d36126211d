// Command generate writes the vector twins of reduceLanesGo.
//
// Each lane holds one position, and row i holds clause i of them all, or 0 where it is gone. A
// pass over the rows applies what the pass before it found: it drops the clauses of lone bits,
// strips the bits of one-bit clauses, and resolves on a few bits in each lane.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of type lanes.
const (
	rowBytes = 64
	keptLow  = 0 * rowBytes
	keptHigh = 1 * rowBytes
	free     = 2 * rowBytes
	odds     = 3 * rowBytes
	keys     = 4 * rowBytes
	clauses  = 8 * rowBytes
	keyWords = 4
)

// pivotsAPass is the number of bits that one pass may resolve on. Type lanes has rows for two.
const pivotsAPass = 2

func main() {
	ConstraintExpr("!purego")
	constants := declareConstants()
	for _, v := range []isa{avx2{}, avx512{}} {
		(&kernel{isa: v, constants: constants}).reduceLanes()
		(&kernel{isa: v}).hashLanes()
	}
	Generate()
}

type kernel struct {
	isa
	constants
	base, first, end reg.Register // the lanes, their first row, and the end of the rows written
	ones             vector       // -1 in each lane
	won              vector       // not zero where the adversary has won
	strip            vector       // bits that this pass takes out of all clauses
	// What the pass has found: the bits of one-bit clauses, and those of the others by degree.
	units, once, twice, thrice vector
}

func (k *kernel) begin(name, signature string) {
	TEXT(name+k.name(), NOSPLIT, signature)
	Pragma("noescape")
	k.base = Load(Param("first"), GP64())
	k.first, k.end = GP64(), GP64()
	LEAQ(Mem{Base: k.base, Disp: clauses}, k.first)
}

func (k *kernel) reduceLanes() {
	k.begin("reduceLanes", "func(first *uint32, source *[64]uint32, used uint64, model *[24]int32, safe int32) (lost, doubtful uint32, rows int)")
	k.ones = k.broadcast(k.allOnes)
	k.won = k.zero()
	k.units, k.once, k.twice, k.thrice = k.fresh(), k.fresh(), k.fresh(), k.fresh()
	k.strip = k.xor(k.load(Mem{Base: k.base, Disp: free}), k.ones)

	k.beginPass()
	source, used := Load(Param("source"), GP64()), Load(Param("used"), GP64())
	k.loadHalf("low", source, used, keptLow)
	SHRQ(U8(32), used)
	ADDQ(U32(32*4), source)
	k.loadHalf("high", source, used, keptHigh)
	k.reduce()
	k.judge()
	SUBQ(k.first, k.end)
	SHRQ(U8(6), k.end)
	Store(k.end, Return("rows"))
	VZEROUPPER()
	RET()
}

func (k *kernel) broadcast(from Op) vector {
	out := k.fresh()
	VPBROADCASTD(from, out)
	return out
}

func (k *kernel) assign(to, from vector) {
	if k.lanes() == 16 {
		VMOVDQA32(from, to)
	} else {
		VMOVDQA(from, to)
	}
}

func (k *kernel) beginPass() {
	MOVQ(k.first, k.end)
	for _, sum := range []vector{k.units, k.once, k.twice, k.thrice} {
		k.assign(sum, k.zero())
	}
}

// loadHalf admits those of 32 clauses that some lane keeps.
func (k *kernel) loadHalf(label string, source, used reg.Register, keptAt int) {
	kept, left := k.load(Mem{Base: k.base, Disp: keptAt}), GP32()
	MOVL(used.(reg.GPVirtual).As32(), left)
	TESTL(left, left)
	JZ(LabelRef(label + "Done"))
	Label(label)
	index, bit, scalar := GP64(), GP32(), XMM()
	TZCNTL(left, index.As32())
	BLSIL(left, bit)
	VMOVD(bit, scalar)
	k.admitStripped(k.where(true, kept, k.broadcast(scalar), k.broadcast(Mem{Base: source, Index: index, Scale: 4})), k.strip)
	BLSRL(left, left)
	JNZ(LabelRef(label))
	Label(label + "Done")
}

// admit takes a row's one-bit clauses aside, counts the rest, and keeps the row if any is left.
func (k *kernel) admit(row vector) {
	next := GP64()
	LEAQ(Mem{Base: k.end, Disp: rowBytes}, next)
	long := k.whereMeetTesting(row, k.op(VPADDD, row, k.ones))
	k.store(long, Mem{Base: k.end})
	CMOVQNE(next, k.end)
	unit := k.xor(row, long)
	k.orBothInto(k.won, k.units, unit)
	k.orInto(k.units, unit)
	k.orBothInto(k.thrice, k.twice, long)
	k.orBothInto(k.twice, k.once, long)
	k.orInto(k.once, long)
}

// admitStripped admits what stripping leaves of a row. A clause that it empties wins.
func (k *kernel) admitStripped(row, strip vector) {
	stripped := k.andNot(row, strip)
	k.orWhereInto(k.won, false, stripped, stripped, row)
	k.admit(stripped)
}

// reduce makes passes until no undecided lane has anything left to do.
func (k *kernel) reduce() {
	Label("pass")
	k.assign(k.strip, k.units)
	var pivots, upTo [pivotsAPass]vector // the lowest bits of two clauses, singly and summed
	pairs := k.andNot(k.andNot(k.twice, k.thrice), k.units)
	left := pairs
	for i := range pivots {
		rest := k.and(left, k.op(VPADDD, left, k.ones))
		pivots[i], upTo[i], left = k.xor(left, rest), k.xor(pairs, rest), rest
	}
	drop := k.andNot(k.andNot(k.once, k.twice), k.units)
	k.orInto(drop, upTo[pivotsAPass-1])
	k.testZero(k.where(false, k.won, k.won, k.xor(drop, k.units)))
	JZ(LabelRef("reduced"))
	k.orWhereInto(drop, true, k.won, k.won, k.ones)

	stop := GP64()
	MOVQ(k.end, stop)
	k.beginPass()
	var unions [pivotsAPass]vector // of the clauses whose lowest pivot is the one
	for i := range unions {
		unions[i] = k.zero()
	}
	k.eachRow("row", stop, func(row vector) {
		k.orWhereInto(unions[0], true, row, pivots[0], row)
		for i := 1; i < pivotsAPass; i++ {
			k.orWhereEqualInto(unions[i], k.and(row, upTo[i]), pivots[i], row)
		}
		k.admitStripped(k.where(false, row, drop, row), k.strip)
	})
	k.admitResolvents(pivots, unions)
	JMP(LabelRef("pass"))
	Label("reduced")
}

// admitResolvents admits each union without its pivot. A pivot stays for a later pass if one of its
// clauses has gone into an earlier union: its own union is then a single clause, or none.
func (k *kernel) admitResolvents(pivots, unions [pivotsAPass]vector) {
	earlier := k.zero()
	for i, pivot := range pivots {
		union := k.where(true, pivot, pivot, unions[i])
		k.admitStripped(union, k.xor(k.strip, k.andNot(pivot, earlier)))
		k.orInto(earlier, union)
	}
}

func (k *kernel) eachRow(label string, stop reg.Register, body func(row vector)) {
	at := GP64()
	MOVQ(k.first, at)
	JMP(LabelRef(label + "Test"))
	Label(label)
	body(k.load(Mem{Base: at}))
	ADDQ(U8(rowBytes), at)
	Label(label + "Test")
	CMPQ(at, stop)
	JB(LabelRef(label))
}
