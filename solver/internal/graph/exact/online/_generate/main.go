// Command generate writes the vector twins of reduceLanesGo.
//
// Each lane holds one position, and row i holds clause i of them all, or 0 where it is gone. A
// pass over the rows applies what the pass before it found: it drops the clauses of lone bits,
// strips the bits of one-bit clauses, and resolves on one bit in each lane.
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
	k.admit(k.where(true, kept, k.broadcast(scalar), k.broadcast(Mem{Base: source, Index: index, Scale: 4})))
	BLSRL(left, left)
	JNZ(LabelRef(label))
	Label(label + "Done")
}

// admit strips a row, takes its one-bit clauses aside, counts the rest, and keeps it if any is left.
func (k *kernel) admit(row vector) {
	stripped := k.andNot(row, k.strip)
	k.orWhereInto(k.won, false, stripped, stripped, row)
	long := k.where(true, stripped, into(k.fresh(), VPADDD, stripped, k.ones), stripped)
	unit := k.xor(stripped, long)
	k.orBothInto(k.won, k.units, unit)
	k.orInto(k.units, unit)
	k.orBothInto(k.thrice, k.twice, long)
	k.orBothInto(k.twice, k.once, long)
	k.orInto(k.once, long)
	k.store(long, Mem{Base: k.end})
	next := GP64()
	LEAQ(Mem{Base: k.end, Disp: rowBytes}, next)
	k.testZero(long)
	CMOVQNE(next, k.end)
}

// reduce makes passes until no undecided lane has anything left to do.
func (k *kernel) reduce() {
	Label("pass")
	pairs := k.andNot(k.andNot(k.twice, k.thrice), k.units)
	pair := k.andNot(pairs, into(k.fresh(), VPADDD, pairs, k.ones))
	drop := k.andNot(k.andNot(k.once, k.twice), k.units)
	k.orInto(drop, pair)
	k.assign(k.strip, k.xor(k.units, pair))
	work := k.where(false, k.won, k.won, k.xor(drop, k.units))
	k.testZero(work)
	JZ(LabelRef("reduced"))
	k.orWhereInto(drop, true, k.won, k.won, k.ones)

	stop := GP64()
	MOVQ(k.end, stop)
	k.beginPass()
	union := k.zero()
	k.eachRow("row", stop, func(row vector) {
		k.orWhereInto(union, true, row, pair, row)
		k.admit(k.where(false, row, drop, row))
	})
	k.admit(union)
	JMP(LabelRef("pass"))
	Label("reduced")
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
