package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// tableInputs is how many variables a truth table of one word has.
const tableInputs = 6

// mostTabled bounds the clauses of a variable for which truth tables are tried.
const mostTabled = 64

// inputTables are the truth tables of the inputs themselves.
var inputTables = [tableInputs]uint64{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// gateFinder is scratch space for finding the clauses that define a variable: some that, without it,
// cannot all hold.
type gateFinder struct {
	neighbours []int32
	tables     []tabledClause
}

type tabledClause struct {
	table  uint64
	clause ref
}

// findGate moves a definition's clauses to the front of both sides, and returns how many they are.
func (e *eliminator) findGate(l cnf.Lit, sides [2][]ref) (gate [2]int, found bool) {
	if len(sides[0]) == 0 || len(sides[1]) == 0 {
		return gate, false
	}
	if binaries := e.findConjunction(l, sides[0], sides[1]); binaries > 0 {
		return [2]int{1, binaries}, true
	}
	if binaries := e.findConjunction(l.Not(), sides[1], sides[0]); binaries > 0 {
		return [2]int{binaries, 1}, true
	}
	if len(sides[0])+len(sides[1]) > mostTabled {
		return gate, false
	}
	core := e.findSmallDefinition(l.Var(), sides)
	for i, side := range sides {
		gate[i] = bringForward(side, func(r ref) bool {
			return slices.ContainsFunc(core, func(c tabledClause) bool { return c.clause == r })
		})
	}
	return gate, len(core) > 0
}

// bringForward moves the chosen clauses to the front, and returns how many they are.
func bringForward(clauses []ref, chosen func(ref) bool) (count int) {
	for i, r := range clauses {
		if chosen(r) {
			clauses[i], clauses[count] = clauses[count], r
			count++
		}
	}
	return count
}

// findConjunction looks for l = a ∧ b ∧ …: a clause (l ¬a ¬b …) among those with l, and binary ones
// (¬l a), (¬l b), … among those against it. It brings them forward, and returns the number of the
// binary ones or 0.
func (e *eliminator) findConjunction(l cnf.Lit, with, against []ref) int {
	negatedInput := func(r ref) cnf.Lit { return e.clause(r)[0] ^ e.clause(r)[1] ^ l }
	binaries := against[:bringForward(against, ref.binary)]
	if len(binaries) == 0 {
		return 0
	}
	e.work += clauseTicks * (len(with) + len(binaries))
	e.built = append(e.built[:0], l)
	for _, r := range binaries {
		e.built = append(e.built, negatedInput(r))
	}
	e.markSigns(e.built)
	i := slices.IndexFunc(with, func(r ref) bool { return e.marked(e.clause(r)) })
	if e.unmark(e.built); i < 0 {
		return 0
	}
	with[0], with[i] = with[i], with[0]
	e.markSigns(e.clause(with[0]))
	defer e.unmark(e.clause(with[0]))
	return bringForward(binaries, func(r ref) bool { return e.marks[negatedInput(r).Var()] == signMark(negatedInput(r)) })
}

// findSmallDefinition finds parities, choices and any other function of the few variables that share
// most short clauses with v. It returns a minimal set of clauses whose truth tables have no row in common.
func (e *eliminator) findSmallDefinition(v int32, sides [2][]ref) []tabledClause {
	inputs, tables, common := e.likelyInputs(v, sides), e.gates.tables[:0], ^uint64(0)
	for _, side := range sides {
		for _, r := range side {
			if table, within := truthTable(e.clause(r), v, inputs); within {
				tables, common = append(tables, tabledClause{table, r}), common&table
			}
		}
	}
	if e.gates.tables = tables; common != 0 {
		return nil
	}
	e.work += len(tables) * len(tables)
	for i := len(tables) - 1; i >= 0; i-- {
		others := ^uint64(0)
		for j, c := range tables {
			if j != i {
				others &= c.table
			}
		}
		if others == 0 {
			tables = slices.Delete(tables, i, i+1)
		}
	}
	return tables
}

func (e *eliminator) likelyInputs(v int32, sides [2][]ref) []int32 {
	neighbours := e.gates.neighbours[:0]
	for _, side := range sides {
		e.work += 4 * clauseTicks * len(side)
		for _, r := range side {
			if clause := e.clause(r); len(clause) <= tableInputs {
				for _, l := range clause {
					if e.marks[l.Var()]++; e.marks[l.Var()] == 2 && l.Var() != v {
						neighbours = append(neighbours, l.Var())
					}
				}
			}
		}
	}
	slices.SortFunc(neighbours, func(a, b int32) int { return int(e.marks[b]) - int(e.marks[a]) })
	for _, side := range sides {
		for _, r := range side {
			e.unmark(e.clause(r))
		}
	}
	e.gates.neighbours = neighbours
	return neighbours[:min(len(neighbours), tableInputs)]
}

// truthTable returns that of a clause without v, if its other variables are among the inputs.
func truthTable(clause []cnf.Lit, v int32, inputs []int32) (table uint64, within bool) {
	for _, l := range clause {
		if i := slices.Index(inputs, l.Var()); i >= 0 {
			table |= inputTables[i] ^ -uint64(l.Sign())
		} else if l.Var() != v {
			return 0, false
		}
	}
	return table, true
}
