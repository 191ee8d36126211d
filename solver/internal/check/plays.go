package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// always is the literal that is true in every play.
const always = 1

const gateTicks = 100

// plays writes as clauses all plays in which the winner follows a strategy. It has gates of its
// own, since the engines built the strategy with package aig.
type plays struct {
	*game
	task    *race.Task
	verdict qbf.Verdict
	clauses [][]int32
	vars    int32
	pairs   map[[2]int32]int32 // the ANDs of two literals
	value   []int32            // by slot
	missing int32              // a variable of the winner that was read and has no function
}

func newPlays(t *race.Task, g *game, s *qbf.Strategy, verdict qbf.Verdict) *plays {
	p := &plays{
		game: g, task: t, verdict: verdict, clauses: [][]int32{{always}}, vars: always,
		pairs: map[[2]int32]int32{}, value: make([]int32, len(g.depths)),
	}
	nodes := []int32{-always}
	literal := func(l uint32) int32 { return nodes[l/2] * (1 - 2*int32(l%2)) }
	for _, v := range s.Inputs {
		nodes = append(nodes, p.newVar())
		p.value[g.index.Slot(v)] = p.vars
	}
	for _, gate := range s.Gates {
		nodes = append(nodes, p.and([]int32{literal(gate[0]), literal(gate[1])}))
	}
	for _, output := range s.Outputs {
		p.value[g.index.Slot(output.Var)] = literal(output.Literal)
	}
	return p
}

func (p *plays) newVar() int32 {
	p.vars++
	return p.vars
}

// values returns the literals that stand for those of a clause. The loser's variables need not
// be inputs.
func (p *plays) values(literals []int32) []int32 {
	values := make([]int32, len(literals))
	for i, literal := range literals {
		v := cnf.Var(literal)
		value := &p.value[p.index.Slot(v)]
		if *value == 0 && p.goal(v) == p.verdict {
			if !clash(slices.Sorted(slices.Values(literals))) {
				p.missing = v
			}
			return []int32{always}
		}
		if *value == 0 {
			*value = p.newVar()
		}
		values[i] = *value * (literal / v)
	}
	return values
}

// clash reports whether sorted literals hold both signs of a variable.
func clash(sorted []int32) bool {
	return slices.ContainsFunc(sorted, func(l int32) bool {
		_, found := slices.BinarySearch(sorted, -l)
		return found
	})
}

// and returns a literal that equals the conjunction of others, which it overwrites.
func (p *plays) and(literals []int32) int32 {
	p.task.Tick(gateTicks * len(literals))
	slices.Sort(literals)
	literals = slices.DeleteFunc(slices.Compact(literals), func(l int32) bool { return l == always })
	if slices.Contains(literals, -always) || clash(literals) {
		return -always
	}
	switch len(literals) {
	case 0:
		return always
	case 1:
		return literals[0]
	case 2:
		pair := [2]int32(literals)
		if known := p.pairs[pair]; known != 0 {
			return known
		}
		p.pairs[pair] = p.vars + 1
	}
	gate := p.newVar()
	for i, l := range literals {
		p.clauses, literals[i] = append(p.clauses, []int32{-gate, l}), -l
	}
	p.clauses = append(p.clauses, append(literals, gate))
	return gate
}

func (p *plays) or(literals []int32) int32 { return -p.and(negated(literals)) }

func negated(literals []int32) []int32 {
	for i := range literals {
		literals[i] *= -1
	}
	return literals
}

// alwaysWon returns an error unless the conjunction of the literals has the winner's value in every play.
func (p *plays) alwaysWon(conjuncts []int32) error {
	if p.missing != 0 {
		return fmt.Errorf("variable %d has no function", p.missing)
	}
	var cases []int32
	if p.verdict == qbf.Sat {
		cases = negated(conjuncts)
		p.clauses = append(p.clauses, cases)
	} else {
		p.clauses = slices.AppendSeq(p.clauses, slices.Chunk(conjuncts, 1))
	}
	p.pairs = nil
	if refuted, err := refute(p.task, p.clauses, cases); err != nil || refuted {
		return err
	}
	return errors.New("the functions lose a play")
}

// refute reports whether the clauses have no model. They imply that one of the cases holds, if
// any are given, and those are tried one by one.
func refute(t *race.Task, clauses [][]int32, cases []int32) (bool, error) {
	solver := sat.New(t)
	defer solver.Release()
	for _, clause := range clauses {
		solver.Add(clause...)
	}
	return !slices.ContainsFunc(cases, func(l int32) bool { return solver.Solve(l) }) && !solver.Solve(), nil
}
