package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type vector = reg.VecVirtual

// isa emits operations on 32-bit lanes. Those that return a vector leave their operands alone.
type isa interface {
	name() string
	lanes() int
	fresh() vector
	load(from Op) vector
	store(x vector, to Mem)
	and(a, b vector) vector
	andNot(a, b vector) vector
	xor(a, b vector) vector
	orInto(sum, x vector)
	orBothInto(sum, a, b vector)
	// where returns x in the lanes where a and b meet, or where they do not, and 0 elsewhere.
	where(meet bool, a, b, x vector) vector
	orWhereInto(sum vector, meet bool, a, b, x vector)
	orWhereEqualInto(sum, a, b, x vector)
	// whereMeetTesting is where(true, a, b, a), and sets the zero flag when all of that is zero.
	whereMeetTesting(a, b vector) vector
	// testZero sets the zero flag when all of x is zero.
	testZero(x vector)
	// nonZero returns the set of the lanes of x that are not zero.
	nonZero(x vector) reg.GPVirtual
	zero() vector
	// repeat16 fills a vector with copies of 16 bytes.
	repeat16(from Mem) vector
}

type avx512 struct{}

func (avx512) name() string           { return "AVX512" }
func (avx512) lanes() int             { return 16 }
func (avx512) fresh() vector          { return ZMM() }
func (avx512) store(x vector, to Mem) { VMOVDQU32(x, to) }

func (avx512) zero() vector {
	out := ZMM()
	VPXORD(out, out, out)
	return out
}

func (avx512) load(from Op) vector {
	out := ZMM()
	VMOVDQU32(from, out)
	return out
}

func (avx512) and(a, b vector) vector    { return into(ZMM(), VPANDD, a, b) }
func (avx512) andNot(a, b vector) vector { return into(ZMM(), VPANDND, a, b) }
func (avx512) xor(a, b vector) vector    { return into(ZMM(), VPXORD, a, b) }
func (avx512) orInto(sum, x vector)      { VPORD(x, sum, sum) }

func (avx512) orBothInto(sum, a, b vector) {
	const firstOrBothOthers = 0xf8
	VPTERNLOGD(U8(firstOrBothOthers), a, b, sum)
}

func (avx512) test(meet bool, a, b vector) reg.OpmaskVirtual {
	mask := K()
	if meet {
		VPTESTMD(a, b, mask)
	} else {
		VPTESTNMD(a, b, mask)
	}
	return mask
}

func (v avx512) where(meet bool, a, b, x vector) vector {
	out := ZMM()
	VMOVDQA32_Z(x, v.test(meet, a, b), out)
	return out
}

func (v avx512) orWhereInto(sum vector, meet bool, a, b, x vector) {
	VPORD(x, sum, v.test(meet, a, b), sum)
}

func (avx512) orWhereEqualInto(sum, a, b, x vector) {
	mask := K()
	VPCMPEQD(a, b, mask)
	VPORD(x, sum, mask, sum)
}

func (v avx512) whereMeetTesting(a, b vector) vector {
	out, mask := ZMM(), v.test(true, a, b)
	VMOVDQA32_Z(a, mask, out)
	KORTESTW(mask, mask)
	return out
}

func (v avx512) testZero(x vector) {
	mask := v.test(true, x, x)
	KORTESTW(mask, mask)
}

func (v avx512) nonZero(x vector) reg.GPVirtual {
	set := GP32()
	KMOVW(v.test(true, x, x), set)
	return set
}

func (avx512) repeat16(from Mem) vector {
	out := ZMM()
	VBROADCASTI32X4(from, out)
	return out
}

type avx2 struct{}

func (avx2) name() string           { return "AVX2" }
func (avx2) lanes() int             { return 8 }
func (avx2) fresh() vector          { return YMM() }
func (avx2) store(x vector, to Mem) { VMOVDQU(x, to) }
func (avx2) testZero(x vector)      { VPTEST(x, x) }

func (avx2) zero() vector {
	out := YMM()
	VPXOR(out, out, out)
	return out
}

func (avx2) load(from Op) vector {
	out := YMM()
	VMOVDQU(from, out)
	return out
}

func (avx2) and(a, b vector) vector {
	out := YMM()
	VPAND(a, b, out)
	return out
}

func (avx2) andNot(a, b vector) vector {
	out := YMM()
	VPANDN(a, b, out)
	return out
}

func (avx2) xor(a, b vector) vector {
	out := YMM()
	VPXOR(a, b, out)
	return out
}

func (avx2) orInto(sum, x vector)          { VPOR(x, sum, sum) }
func (v avx2) orBothInto(sum, a, b vector) { v.orInto(sum, v.and(a, b)) }

func (v avx2) where(meet bool, a, b, x vector) vector {
	if a != b {
		a = v.and(a, b)
	}
	apart := into(YMM(), VPCMPEQD, a, v.zero())
	if meet {
		return v.andNot(x, apart)
	}
	return v.and(x, apart)
}

func (v avx2) orWhereInto(sum vector, meet bool, a, b, x vector) {
	v.orInto(sum, v.where(meet, a, b, x))
}

func (v avx2) orWhereEqualInto(sum, a, b, x vector) {
	v.orBothInto(sum, into(YMM(), VPCMPEQD, a, b), x)
}

func (v avx2) whereMeetTesting(a, b vector) vector {
	out := v.where(true, a, b, a)
	v.testZero(out)
	return out
}

func (v avx2) nonZero(x vector) reg.GPVirtual {
	set := GP32()
	VMOVMSKPS(into(YMM(), VPCMPEQD, x, v.zero()), set)
	XORL(U32(0xff), set)
	return set
}

func (avx2) repeat16(from Mem) vector {
	out := YMM()
	VBROADCASTI128(from, out)
	return out
}

func into(out vector, instruction func(...Op), a, b Op) vector {
	instruction(a, b, out)
	return out
}
