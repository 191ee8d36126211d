package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// reader walks a program bit by bit, beside the rows that it names.
type reader struct {
	unit
	rows, program reg.Register
	bit           reg.Register // the first row of the present bit
	part          int          // of each row, for kernels that take one at a time
}

// eachBit emits a loop over the kernel's program and rows. The body reads one bit's entries.
func (r *reader) eachBit(body func()) {
	r.rows, r.bit, r.program = base("rows"), base("rows"), base("program")
	end := Load(Param("program").Len(), GP64())
	LEAQ(Mem{Base: r.program, Index: end, Scale: 4}, end)
	Label(r.label("bit"))
	body()
	ADDQ(U32(2*rowBytes), r.bit)
	CMPQ(r.program, end)
	JB(LabelRef(r.label("bit")))
}

// eachEntry emits the loops over one bit's entries. The visitor gets an entry's first three words,
// and an emitter of a loop over the rest.
func (r *reader) eachEntry(visit func(head [3]Mem, rest func(func(offset reg.GPVirtual)))) {
	var head [3]Mem
	for i := range head {
		head[i] = Mem{Base: r.program, Disp: 4 * i}
	}
	repeat(r.label("short"), r.next(), func() {
		visit(head, func(func(reg.GPVirtual)) { ADDQ(U8(12), r.program) })
	})
	repeat(r.label("wide"), r.next(), func() {
		length := r.next()
		visit(head, func(body func(reg.GPVirtual)) {
			ADDQ(U8(12), r.program)
			SUBQ(U8(3), length)
			repeat(r.label("member"), length, func() { body(r.next()) })
		})
	})
}

// next reads a word of the program.
func (r *reader) next() reg.GPVirtual {
	word := load32(Mem{Base: r.program})
	ADDQ(U8(4), r.program)
	return word
}

func (r *reader) label(name string) string { return fmt.Sprint(name, r.part) }

// row returns the present part of the i-th row from an address.
func (r *reader) row(address reg.Register, i int) Mem {
	return Mem{Base: address, Disp: i*rowBytes + r.part*r.bytes}
}

// named returns the present part of the row at an offset.
func (r *reader) named(offset reg.Register) Mem { return r.row(r.rows, 0).Idx(offset, 1) }

// eachPart emits body for each part of the rows in turn.
func (r *reader) eachPart(body func()) {
	for r.part = 0; r.part < rowBytes/r.bytes; r.part++ {
		body()
	}
	r.part = 0
}

// count adds some lanes to a counter whose n-th register holds the lanes with more than n.
func (u unit) count(lanes reg.VecVirtual, counter []reg.VecVirtual) {
	for n := len(counter) - 1; n > 0; n-- {
		u.orBoth(lanes, counter[n-1], counter[n])
	}
	u.or(lanes, counter[0], counter[0])
}
