// Command _generate writes the AVX2 and AVX-512 kernels of package lanes. Their contracts stand
// beside their portable twins.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the layout of package lanes, whose tests fail on any difference.
const (
	rowBytes       = 64
	coinDigits     = 11
	coinBytes      = 1<<coinDigits + rowBytes
	diceMultiplier = 6364136223846793005
)

// Truth tables of the operands of VPTERNLOG, in Go's order.
const (
	first  = 0xaa
	second = 0xcc
	target = 0xf0
)

// unit is an instruction set, which takes a row in one or more parts.
type unit struct {
	name  string
	bytes int // in a register
	// vector returns a new register.
	vector func() reg.VecVirtual
	// The operations take their operands as AVX does, the destination last.
	move                 func(from, to Op)
	and, andNot, or, xor func(a, b, to Op)
	// These set to &= a & b, to |= a & b and to |= a &^ b. Only a may be in memory.
	andBoth, orBoth, orUnless func(a, b, to Op)
	// popcounter emits its setup and returns an operation that counts in each word of a register.
	popcounter func() func(reg.VecVirtual)
}

func avx512() unit {
	three := func(op func(...Op)) func(a, b, to Op) { return func(a, b, to Op) { op(a, b, to) } }
	logic := func(table uint8) func(a, b, to Op) { return func(a, b, to Op) { VPTERNLOGQ(U8(table), a, b, to) } }
	return unit{
		name: "AVX512", bytes: 64, vector: ZMM,
		move: func(from, to Op) { VMOVDQU64(from, to) },
		and:  three(VPANDQ), andNot: three(VPANDNQ), or: three(VPORQ), xor: three(VPXORQ),
		andBoth: logic(target & first & second), orBoth: logic(target | first&second), orUnless: logic(target | first&^second),
		popcounter: func() func(reg.VecVirtual) { return func(v reg.VecVirtual) { VPOPCNTQ(v, v) } },
	}
}

func avx2() unit {
	orWith := func(op func(a, b, to Op)) func(a, b, to Op) {
		return func(a, b, to Op) {
			result := YMM()
			op(a, b, result)
			VPOR(result, to, to)
		}
	}
	return unit{
		name: "AVX2", bytes: 32, vector: YMM,
		move: VMOVDQU, and: VPAND, andNot: VPANDN, or: VPOR, xor: VPXOR,
		andBoth: func(a, b, to Op) {
			VPAND(b, to, to)
			VPAND(a, to, to)
		},
		orBoth: orWith(VPAND), orUnless: orWith(VPANDN),
		popcounter: nibblePopcounter,
	}
}

// begin opens a kernel, and end closes it.
func (u unit) begin(name, signature string) {
	TEXT(name+u.name, NOSPLIT, "func"+signature)
	Pragma("noescape")
}

func end() {
	VZEROUPPER()
	RET()
}

// base returns a new register with the address of a slice parameter's first element.
func base(name string) reg.Register { return Load(Param(name).Base(), GP64()) }

// load returns a new register with the part of a row at an address.
func (u unit) load(at Mem) reg.VecVirtual {
	v := u.vector()
	u.move(at, v)
	return v
}

// broadcast returns a new register full of the 32 digits at an address.
func (u unit) broadcast(at Mem) reg.VecVirtual {
	v := u.vector()
	VPBROADCASTD(at, v)
	return v
}

// ones returns a new register with every digit set.
func (u unit) ones() reg.VecVirtual {
	v := u.zeros(1)[0]
	if u.bytes == rowBytes {
		VPTERNLOGQ(U8(0xff), v, v, v)
	} else {
		VPCMPEQD(v, v, v)
	}
	return v
}

// zeros returns n cleared registers.
func (u unit) zeros(n int) []reg.VecVirtual {
	vectors := make([]reg.VecVirtual, n)
	for i := range vectors {
		vectors[i] = u.vector()
		u.xor(vectors[i], vectors[i], vectors[i])
	}
	return vectors
}

// repeat emits a loop that runs body count times, perhaps none, and uses count up.
func repeat(name string, count reg.Register, body func()) {
	TESTQ(count, count)
	JZ(LabelRef(name + "Done"))
	Label(name)
	body()
	DECQ(count)
	JNZ(LabelRef(name))
	Label(name + "Done")
}

// load32 returns a new register with the 32 digits at an address.
func load32(at Mem) reg.GPVirtual {
	value := GP64()
	MOVL(at, value.As32())
	return value
}

func main() {
	ConstraintExpr("!purego")
	for _, u := range []unit{avx2(), avx512()} {
		for _, kernel := range []func(unit){sweep, moments, propagate, survey, split, transfer} {
			kernel(u)
		}
	}
	Generate()
}
