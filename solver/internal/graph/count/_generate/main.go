// Command _generate writes the vector twins of the portable kernels.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	rowShift   = 6
	rowBytes   = 1 << rowShift
	cubeBytes  = rowBytes + 16 // a mask, a base and the free bits
	parameters = "(rows *uint64, blockBytes int, mask *uint64, base, free, invert uint64)"
)

// isa has the instructions that differ between the two vector widths.
type isa struct {
	name            string
	bytes           int
	vector          func() reg.VecVirtual
	move            func(from, to Op)
	and, or, xor    func(a, b, to Op)
	andNot          func(a, negated, to Op)
	preparePopcount func() (popcount func(reg.VecVirtual))
}

func main() {
	ConstraintExpr("!purego")
	// The bit counts of 0 to 15, then a mask of low half bytes.
	GLOBL("nibbles", RODATA|NOPTR)
	for i, word := range []U64{0x0302020102010100, 0x0403030203020201, 0x0f0f0f0f0f0f0f0f} {
		DATA(8*i, word)
	}
	for _, set := range []isa{
		{
			name: "AVX2", bytes: 32, vector: YMM, preparePopcount: popcountByNibbles,
			move: VMOVDQU, and: VPAND, or: VPOR, xor: VPXOR, andNot: VPANDN,
		},
		{
			name: "AVX512", bytes: 64, vector: ZMM,
			preparePopcount: func() func(reg.VecVirtual) { return func(v reg.VecVirtual) { VPOPCNTQ(v, v) } },
			move:            func(from, to Op) { VMOVDQU64(from, to) },
			and:             func(a, b, to Op) { VPANDQ(a, b, to) },
			or:              func(a, b, to Op) { VPORQ(a, b, to) },
			xor:             func(a, b, to Op) { VPXORQ(a, b, to) },
			andNot:          func(a, negated, to Op) { VPANDNQ(a, negated, to) },
		},
	} {
		set.tally()
		set.adjust()
		set.union()
	}
	Generate()
}

// popcountByNibbles counts each quadword's bits with a table lookup for each half byte.
func popcountByNibbles() func(reg.VecVirtual) {
	data := NewDataAddr(NewStaticSymbol("nibbles"), 0)
	counts, low, zero := YMM(), YMM(), YMM()
	VBROADCASTI128(data, counts)
	VPBROADCASTQ(data.Offset(16), low)
	VPXOR(zero, zero, zero)
	return func(v reg.VecVirtual) {
		high := YMM()
		VPSRLW(Imm(4), v, high)
		for _, half := range []reg.VecVirtual{v, high} {
			VPAND(low, half, half)
			VPSHUFB(half, counts, half)
		}
		VPADDB(high, v, v)
		VPSADBW(zero, v, v)
	}
}

func (s isa) loadRow(row Mem) (vectors []reg.VecVirtual) {
	for offset := 0; offset < rowBytes; offset += s.bytes {
		vectors = append(vectors, s.vector())
		s.move(row.Offset(offset), vectors[len(vectors)-1])
	}
	return vectors
}

// operands loads the cube's mask, as the vectors of one row, and the broadcast last argument.
func (s isa) operands() (masks []reg.VecVirtual, invert reg.VecVirtual) {
	masks, invert = s.loadRow(Mem{Base: Load(Param("mask"), GP64())}), s.vector()
	VMOVQ(Load(Param("invert"), GP64()), invert.AsX())
	VPBROADCASTQ(invert.AsX(), invert)
	return masks, invert
}

// eachBlock runs body on every block of the cube.
func eachBlock(body func(block Mem, blockBytes reg.Register)) {
	rows, blockBytes := Load(Param("rows"), GP64()), Load(Param("blockBytes"), GP64())
	base, free := Load(Param("base"), GP64()), Load(Param("free"), GP64())
	subset, block := GP64(), GP64()
	IMULQ(blockBytes, base)
	ADDQ(base, rows)
	XORQ(subset, subset)
	Label("block")
	MOVQ(subset, block)
	IMULQ(blockBytes, block)
	ADDQ(rows, block)
	body(Mem{Base: block}, blockBytes)
	SUBQ(free, subset)
	ANDQ(free, subset)
	JNZ(LabelRef("block"))
}

func (s isa) tally() {
	TEXT("tally"+s.name, NOSPLIT, "func"+parameters+" int")
	Pragma("noescape")
	masks, invert := s.operands()
	popcount, total := s.preparePopcount(), s.vector()
	s.xor(total, total, total)
	eachBlock(func(block Mem, _ reg.Register) {
		for i, mask := range masks {
			chosen, few := s.vector(), s.vector()
			s.xor(block.Offset(i*s.bytes), invert, chosen)
			s.move(block.Offset(rowBytes+i*s.bytes), few)
			s.andNot(mask, few, few)
			s.and(few, chosen, chosen)
			popcount(chosen)
			VPADDQ(chosen, total, total)
		}
	})
	Store(s.sum(total), ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// sum adds up a vector's quadwords.
func (s isa) sum(v reg.VecVirtual) reg.Register {
	upper, result := YMM(), GP64()
	if s.bytes == rowBytes {
		VEXTRACTI64X4(Imm(1), v, upper)
		VPADDQ(upper, v.AsY(), v.AsY())
	}
	VEXTRACTI128(Imm(1), v.AsY(), upper.AsX())
	VPADDQ(upper.AsX(), v.AsX(), v.AsX())
	VPSRLDQ(Imm(8), v.AsX(), upper.AsX())
	VPADDQ(upper.AsX(), v.AsX(), v.AsX())
	VMOVQ(v.AsX(), result)
	return result
}

func (s isa) adjust() {
	TEXT("adjust"+s.name, NOSPLIT, "func"+parameters)
	Pragma("noescape")
	masks, invert := s.operands()
	// addDigit adds carryIn to one vector of digits, and returns the new digits.
	addDigit := func(at Mem, carryIn, carryOut reg.VecVirtual) reg.VecVirtual {
		digit, sum := s.vector(), s.vector()
		s.move(at, digit)
		s.xor(digit, carryIn, sum)
		s.move(sum, at)
		s.xor(invert, digit, digit)
		s.and(digit, carryIn, carryOut)
		return sum
	}
	eachBlock(func(block Mem, blockBytes reg.Register) {
		var carries, many []reg.VecVirtual
		for i, mask := range masks {
			carries, many = append(carries, s.vector()), append(many, s.vector())
			addDigit(block.Offset(i*s.bytes), mask, carries[i])
			s.xor(many[i], many[i], many[i])
		}
		plane := GP64()
		MOVQ(U32(2*rowBytes), plane)
		Label("plane")
		for i, carry := range carries {
			s.or(addDigit(block.Idx(plane, 1).Offset(i*s.bytes), carry, carry), many[i], many[i])
		}
		ADDQ(Imm(rowBytes), plane)
		CMPQ(plane, blockBytes)
		JB(LabelRef("plane"))
		for i := range many {
			s.move(many[i], block.Offset(rowBytes+i*s.bytes))
		}
	})
	VZEROUPPER()
	RET()
}

func (s isa) union() {
	TEXT("union"+s.name, NOSPLIT, "func(rows *uint64, size int, cubes *uint64, count int) int")
	Pragma("noescape")
	rows, size := Load(Param("rows"), GP64()), Load(Param("size"), GP64())
	cube, left := Mem{Base: Load(Param("cubes"), GP64())}, Load(Param("count"), GP64())
	SHLQ(Imm(rowShift), size)

	Label("cube")
	masks := s.loadRow(cube)
	block, free, subset := GP64(), GP64(), GP64()
	MOVQ(cube.Offset(rowBytes), block)
	MOVQ(cube.Offset(rowBytes+8), free)
	SHLQ(Imm(rowShift), block)
	SHLQ(Imm(rowShift), free)
	ADDQ(rows, block)
	XORQ(subset, subset)
	Label("row")
	for i, mask := range masks {
		at, marked := Mem{Base: block, Index: subset, Scale: 1, Disp: i * s.bytes}, s.vector()
		s.or(at, mask, marked)
		s.move(marked, at)
	}
	SUBQ(free, subset)
	ANDQ(free, subset)
	JNZ(LabelRef("row"))
	ADDQ(Imm(cubeBytes), cube.Base)
	DECQ(left)
	JNZ(LabelRef("cube"))

	popcount, total, zero := s.preparePopcount(), s.vector(), s.vector()
	s.xor(total, total, total)
	s.xor(zero, zero, zero)
	Label("sum")
	at, marked := Mem{Base: rows, Index: subset, Scale: 1}, s.vector()
	s.move(at, marked)
	s.move(zero, at)
	popcount(marked)
	VPADDQ(marked, total, total)
	ADDQ(Imm(uint64(s.bytes)), subset)
	CMPQ(subset, size)
	JB(LabelRef("sum"))
	Store(s.sum(total), ReturnIndex(0))
	VZEROUPPER()
	RET()
}
