package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A route is a row of sources, then for each leg three rows: its mask and its two shifts.
const (
	legs    = 4
	legRows = 3
)

func split(u unit) {
	u.begin("split", "(rows, twins, records [][8]uint64, lanes *[8]uint64)")
	r := &reader{unit: u}
	rows, twins, records := base("rows"), base("twins"), base("records")
	lanes, bits := Load(Param("lanes"), GP64()), Load(Param("records").Len(), GP64())
	var waiting []reg.VecVirtual
	r.eachPart(func() { waiting = append(waiting, u.load(r.row(lanes, 0))) })
	at := GP64()
	IMUL3Q(U8(rowBytes), bits, at)
	repeat("bit", bits, func() {
		SUBQ(U8(rowBytes), at)
		r.eachPart(func() {
			chosen, zero, one := u.vector(), u.vector(), u.load(r.row(rows, 1).Idx(at, 2))
			u.and(r.row(records, 0).Idx(at, 1), waiting[r.part], chosen)
			u.xor(chosen, waiting[r.part], waiting[r.part])
			u.or(r.row(rows, 0).Idx(at, 2), chosen, zero)
			u.move(zero, r.row(twins, 0).Idx(at, 2))
			u.move(one, r.row(twins, 1).Idx(at, 2))
			u.or(chosen, one, one)
			u.move(one, r.row(rows, 1).Idx(at, 2))
		})
	})
	end()
}

func transfer(u unit) {
	u.begin("transfer", "(to, from [][8]uint64, route *[13][8]uint64)")
	r := &reader{unit: u}
	route := Load(Param("route"), GP64())
	r.eachPart(func() {
		to, from, count := base("to"), base("from"), Load(Param("to").Len(), GP64())
		sources := u.load(r.row(route, 0))
		if u.bytes < rowBytes {
			// The first source tells which half of the row they all lie in.
			half := load32(r.row(route, 0))
			ANDQ(U8(8), half)
			LEAQ(Mem{Base: from, Index: half, Scale: 4}, from)
		}
		var steps []func(source, result reg.VecVirtual)
		for leg := range legs {
			at := 1 + leg*legRows
			steps = append(steps, u.leg(r.row(route, at), r.row(route, at+1), r.row(route, at+2)))
		}
		repeat(r.label("row"), count, func() {
			source, result := u.vector(), u.load(r.row(to, 0))
			VPERMD(Mem{Base: from}, sources, source)
			for _, step := range steps {
				step(source, result)
			}
			u.move(result, r.row(to, 0))
			ADDQ(U8(rowBytes), to)
			ADDQ(U8(rowBytes), from)
		})
	})
	end()
}

// leg emits its setup, and returns an operation that rotates each word of source and copies the
// masked places into result.
func (u unit) leg(mask, left, right Mem) func(source, result reg.VecVirtual) {
	up := u.load(left)
	if u.bytes == rowBytes {
		places := u.load(mask)
		return func(source, result reg.VecVirtual) {
			turned := u.vector()
			VPROLVQ(up, source, turned)
			VPTERNLOGQ(U8(first&second|target&^second), turned, places, result)
		}
	}
	down := u.load(right)
	return func(source, result reg.VecVirtual) {
		turned, low := u.vector(), u.vector()
		VPSLLVQ(up, source, turned)
		VPSRLVQ(down, source, low)
		u.or(low, turned, turned)
		u.xor(result, turned, turned)
		u.and(mask, turned, turned)
		u.xor(turned, result, result)
	}
}
