package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// sweeper holds the registers that last through a sweep.
type sweeper struct {
	unit
	rows, program, coins, dice, history, bit reg.Register
	// breaks[part][n] is the chains in which the flip would break more than n clauses.
	breaks [][]reg.VecVirtual
}

func sweep(u unit) {
	TEXT("sweep"+u.name, NOSPLIT, "func(rows [][8]uint64, program []uint32, coins []byte, dice uint64, history [][8]uint64, stride int) uint64")
	Pragma("noescape")
	s := sweeper{
		unit: u, bit: Load(Param("rows").Base(), GP64()),
		rows: Load(Param("rows").Base(), GP64()), program: Load(Param("program").Base(), GP64()),
		coins: Load(Param("coins").Base(), GP64()), dice: Load(Param("dice"), GP64()), history: Load(Param("history").Base(), GP64()),
	}
	stride, end := Load(Param("stride"), GP64()), Load(Param("program").Len(), GP64())
	LEAQ(Mem{Base: s.program, Index: end, Scale: 4}, end)

	Label("bit")
	for range rowBytes / u.bytes {
		s.breaks = append(s.breaks, u.zeros(3))
	}
	repeat("triple", s.next(), func() { s.count(s.triple()) })
	repeat("list", s.next(), func() { s.count(s.list()) })
	s.flip()
	ADDQ(U32(2*rowBytes), s.bit)
	ADDQ(stride, s.history)
	CMPQ(s.program, end)
	JB(LabelRef("bit"))

	Store(s.dice, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// next reads a word of the program.
func (s *sweeper) next() reg.GPVirtual {
	word := load32(Mem{Base: s.program})
	ADDQ(U8(4), s.program)
	return word
}

func (s *sweeper) part(base, offset reg.Register, part int) Mem {
	return Mem{Base: base, Index: offset, Scale: 1, Disp: part * s.bytes}
}

// triple reads three rows and returns the parts of their intersection.
func (s *sweeper) triple() (parts []reg.VecVirtual) {
	a, b, c := load32(Mem{Base: s.program}), load32(Mem{Base: s.program, Disp: 4}), load32(Mem{Base: s.program, Disp: 8})
	ADDQ(U8(12), s.program)
	for p := range s.breaks {
		all, other := s.vector(), s.vector()
		s.move(s.part(s.rows, a, p), all)
		s.move(s.part(s.rows, b, p), other)
		s.andBoth(s.part(s.rows, c, p), other, all)
		parts = append(parts, all)
	}
	return parts
}

// list reads a length and that many rows, and returns the parts of their intersection.
func (s *sweeper) list() []reg.VecVirtual {
	length := s.next()
	parts := s.triple()
	SUBQ(U8(3), length)
	repeat("member", length, func() {
		offset := s.next()
		for p, all := range parts {
			s.and(s.part(s.rows, offset, p), all, all)
		}
	})
	return parts
}

func (s *sweeper) count(broken []reg.VecVirtual) {
	for p, n := range s.breaks {
		s.orBoth(broken[p], n[1], n[2])
		s.orBoth(broken[p], n[0], n[1])
		s.or(broken[p], n[0], n[0])
	}
}

// flip throws the dice, and flips the bit in the chains that try and meet no objection.
func (s *sweeper) flip() {
	multiplier := GP64()
	MOVQ(U64(diceMultiplier), multiplier)
	IMULQ(multiplier, s.dice)
	INCQ(s.dice)
	var places [3]reg.GPVirtual
	for i := range places {
		places[i] = GP64()
		MOVQ(s.dice, places[i])
		SHRQ(U8(64-(i+1)*coinDigits), places[i])
		ANDQ(U32(1<<coinDigits-1), places[i])
	}
	for p, n := range s.breaks {
		toss := s.vector()
		for i, place := range places[1:] {
			s.move(s.part(s.coins, place, p).Offset(coinBytes), toss)
			s.andNot(n[i], toss, toss)
			s.or(toss, n[2], n[2])
		}
		flip, value := s.vector(), s.vector()
		s.andNot(s.part(s.coins, places[0], p), n[2], flip)
		for v := range 2 {
			at := Mem{Base: s.bit, Disp: v*rowBytes + p*s.bytes}
			s.xor(at, flip, value)
			s.move(value, at)
		}
		s.move(value, Mem{Base: s.history, Disp: p * s.bytes})
	}
}
