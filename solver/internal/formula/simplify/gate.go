package simplify

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// A gate is a subset of a variable's clauses that fixes it under every value of their other
// variables, none of which is bound further in.

const (
	tableInputs   = 6 // variables of a truth table in one word
	tableSeeds    = 3 // clauses from which a table's variables are grown
	tableClauses  = 64
	longestInGate = 5
)

var inputColumns = [tableInputs]uint64{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
	0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// findGate moves a gate's clauses to the front of the two sides, if it finds one.
func (p *Preprocessor) findGate(a, b *side) {
	if !p.findConjunction(a, b) && !p.findConjunction(b, a) {
		p.findTable(a, b)
	}
}

// promote counts the clause at index i into the gate.
func (s *side) promote(i int) {
	s.clauses[s.gate], s.clauses[i] = s.clauses[i], s.clauses[s.gate]
	s.gate++
}

// findConjunction looks for binary clauses on one side that together contradict a single clause
// on the other.
func (p *Preprocessor) findConjunction(binaries, long *side) bool {
	opposed := p.shortened[:0]
	for _, id := range binaries.clauses {
		if lits := p.literals(id); len(lits) == 2 && p.within(lits, p.depth(long.pivot)) {
			opposed = append(opposed, (lits[0] ^ lits[1] ^ binaries.pivot).Not())
		}
	}
	p.shortened = opposed
	p.steps += len(binaries.clauses)
	if len(opposed) == 0 {
		return false
	}
	p.mark(opposed)
	isOutside := func(l cnf.Lit) bool { return !p.marked[l] && l != long.pivot }
	found := slices.IndexFunc(long.clauses, func(id clauseID) bool { return !slices.ContainsFunc(p.literals(id), isOutside) })
	p.steps += 4 * len(long.clauses)
	p.unmark(opposed)
	if found < 0 {
		return false
	}
	long.promote(found)
	inputs := p.literals(long.clauses[0])
	p.mark(inputs)
	for i, id := range binaries.clauses {
		if lits := p.literals(id); len(lits) == 2 && p.marked[lits[0].Not()] && p.marked[lits[1].Not()] {
			binaries.promote(i)
		}
	}
	p.unmark(inputs)
	return true
}

// tableRow is a short clause of the pivot, as a candidate for its gate.
type tableRow struct {
	side   *side
	index  int
	lits   []cnf.Lit
	models uint64 // of the clause without the pivot; all ones when it is not in the table
}

// findTable looks for any gate of a few inputs, such as XOR, if-then-else or majority: short
// clauses that have no model once the pivot is taken out.
func (p *Preprocessor) findTable(a, b *side) {
	p.rows = p.rows[:0]
	p.appendRows(a)
	seeds := len(p.rows)
	if p.appendRows(b); seeds == 0 || seeds == len(p.rows) || len(p.rows) > tableClauses {
		return
	}
	for seed := range min(seeds, tableSeeds) {
		if p.fillTable(seed) == 0 {
			p.promoteCore()
			return
		}
	}
}

func (p *Preprocessor) appendRows(s *side) {
	p.steps += 2 * len(s.clauses)
	for i, id := range s.clauses {
		if lits := p.literals(id); len(lits) <= longestInGate && p.within(lits, p.depth(s.pivot)) {
			p.rows = append(p.rows, tableRow{side: s, index: i, lits: lits})
		}
	}
}

// fillTable takes in the seed's variables and those of the rows that overlap them, while they fit.
// It returns the common models of the rows taken.
func (p *Preprocessor) fillTable(seed int) uint64 {
	var inputs inputSet
	common := ^uint64(0)
	for i := range p.rows {
		row := &p.rows[(seed+i)%len(p.rows)]
		row.models = inputs.models(row.lits, row.side.pivot)
		common &= row.models
		p.steps += 3 * len(row.lits)
	}
	return common
}

type inputSet struct {
	variables [tableInputs]int32
	size      int
}

// models returns the truth table of a clause without its pivot, adding the clause's variables to
// the set. It returns all ones instead when they do not fit, or none of them is known.
func (s *inputSet) models(lits []cnf.Lit, pivot cnf.Lit) (table uint64) {
	known := s.size
	for _, l := range lits {
		if l == pivot {
			continue
		}
		i := slices.Index(s.variables[:s.size], l.Var())
		if i < 0 {
			if s.size == tableInputs {
				s.size = known
				return ^uint64(0)
			}
			i = s.size
			s.variables[i] = l.Var()
			s.size++
		}
		table |= inputColumns[i] ^ -uint64(l.Sign())
	}
	if known > 0 && s.size-known == len(lits)-1 {
		s.size = known
		return ^uint64(0)
	}
	return table
}

// promoteCore makes a gate of a minimal set of rows without a common model.
func (p *Preprocessor) promoteCore() {
	var later [tableClauses + 1]uint64 // later[i] is the common models of the rows from i on
	later[len(p.rows)] = ^uint64(0)
	for i := len(p.rows) - 1; i >= 0; i-- {
		later[i] = later[i+1] & p.rows[i].models
	}
	kept := ^uint64(0)
	for i, row := range p.rows {
		if kept&later[i+1] != 0 {
			kept &= row.models
			row.side.promote(row.index)
		}
	}
}
