package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The rows of a survey's report.
const (
	conflictedRow = iota
	changedRow
	constrainedRow
)

// The counter of open bits has this many binary digits, and then a row for its overflow.
const openDigits = 6

// mostPairs is where the count of a bit's clauses with two open facts stops.
const mostPairs = 3

func propagate(u unit) {
	u.begin("propagate", "(rows [][8]uint64, program []uint32, open *[7][8]uint64)")
	r := &reader{unit: u}
	open := Load(Param("open"), GP64())
	r.eachPart(func() {
		digits, everywhere := u.zeros(openDigits+1), u.ones()
		r.eachBit(func() {
			values := []reg.VecVirtual{u.load(r.row(r.bit, 0)), u.load(r.row(r.bit, 1))}
			r.eachEntry(func(head [3]Mem, rest func(func(reg.GPVirtual))) {
				value, all := u.broadcast(head[0]), u.load(r.named(load32(head[1])))
				u.and(r.named(load32(head[2])), all, all)
				rest(func(offset reg.GPVirtual) { u.and(r.named(offset), all, all) })
				u.force(all, value, values)
			})
			carry := r.settle(values)
			u.xor(everywhere, carry, carry)
			for _, digit := range digits[:openDigits] {
				next := u.vector()
				u.and(carry, digit, next)
				u.xor(carry, digit, digit)
				carry = next
			}
			u.or(carry, digits[openDigits], digits[openDigits])
		})
		for i, digit := range digits {
			u.move(digit, r.row(open, i))
		}
	})
	end()
}

// force gives some lanes a value, which is all zeros or all ones.
func (u unit) force(lanes, value reg.VecVirtual, values []reg.VecVirtual) {
	u.orBoth(lanes, value, values[1])
	u.orUnless(lanes, value, values[0])
}

// settle stores the present bit's rows, and returns the lanes in which it has a value.
func (r *reader) settle(values []reg.VecVirtual) reg.VecVirtual {
	r.move(values[0], r.row(r.bit, 0))
	r.move(values[1], r.row(r.bit, 1))
	set := r.vector()
	r.or(values[0], values[1], set)
	return set
}

func survey(u unit) {
	u.begin("survey", "(rows [][8]uint64, program []uint32, records [][8]uint64, report *[3][8]uint64)")
	r := &reader{unit: u}
	report := Load(Param("report"), GP64())
	r.eachPart(func() {
		records, best := base("records"), u.zeros(1+mostPairs)
		u.move(best[0], r.row(report, conflictedRow))
		u.move(best[0], r.row(report, changedRow))
		r.eachBit(func() {
			values, idle, pairs := weigh(r)
			conflicted, changed := u.load(r.row(report, conflictedRow)), u.load(r.row(report, changedRow))
			u.orBoth(values[0], values[1], conflicted)
			u.move(conflicted, r.row(report, conflictedRow))
			for v, value := range values {
				u.orUnless(value, u.load(r.row(r.bit, v)), changed)
			}
			u.move(changed, r.row(report, changedRow))
			u.move(u.beat(best, r.settle(values), idle, pairs), r.row(records, 0))
			ADDQ(U8(rowBytes), records)
		})
		u.move(best[0], r.row(report, constrainedRow))
	})
	end()
}

// weigh reads one bit's entries. It returns the bit's rows with the values that its clauses force,
// the lanes in which other bits satisfy them all, and a counter of those with one other open fact.
func weigh(r *reader) (values []reg.VecVirtual, idle reg.VecVirtual, pairs []reg.VecVirtual) {
	values = []reg.VecVirtual{r.load(r.row(r.bit, 0)), r.load(r.row(r.bit, 1))}
	idle, pairs = r.ones(), r.zeros(mostPairs)
	opposite := func(offset reg.GPVirtual) reg.VecVirtual {
		XORQ(U8(rowBytes), offset)
		return r.load(r.named(offset))
	}
	r.eachEntry(func(head [3]Mem, rest func(func(reg.GPVirtual))) {
		entry := GP64()
		LEAQ(head[0], entry)
		a, b := load32(head[1]), load32(head[2])
		all, holdsB := r.load(r.named(a)), r.load(r.named(b))
		satisfied, failsB := opposite(a), opposite(b)
		allButOne := r.vector()
		r.andNot(all, failsB, allButOne)
		r.and(holdsB, all, all)
		r.andNot(holdsB, satisfied, holdsB)
		r.or(holdsB, allButOne, allButOne)
		r.or(failsB, satisfied, satisfied)
		rest(func(offset reg.GPVirtual) {
			holds := r.load(r.named(offset))
			fails := opposite(offset)
			r.or(fails, satisfied, satisfied)
			r.and(holds, allButOne, allButOne)
			r.andNot(all, fails, fails)
			r.or(fails, allButOne, allButOne)
			r.and(holds, all, all)
		})
		r.and(satisfied, idle, idle)
		r.count(allButOne, pairs)
		r.force(all, r.broadcast(Mem{Base: entry}), values)
	})
	return values, idle, pairs
}

// beat raises the best rank so far to that of the present bit, and returns the lanes where it rose.
func (u unit) beat(best []reg.VecVirtual, set, idle reg.VecVirtual, pairs []reg.VecVirtual) reg.VecVirtual {
	u.xor(u.ones(), idle, idle)
	record := u.zeros(1)[0]
	for n, rank := range append([]reg.VecVirtual{idle}, pairs...) {
		u.andNot(rank, set, rank)
		u.orUnless(rank, best[n], record)
		u.or(rank, best[n], best[n])
	}
	return record
}
