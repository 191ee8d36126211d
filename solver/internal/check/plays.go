package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/lrat"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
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

// valueOf returns the literal that stands for one of the matrix. The loser's variables need not be
// inputs.
func (p *plays) valueOf(literal int32) int32 {
	v := cnf.Var(literal)
	value := &p.value[p.index.Slot(v)]
	switch {
	case *value == 0 && p.goal(v) == p.verdict:
		p.missing = v
		return always
	case *value == 0:
		*value = p.newVar()
	}
	return *value * (literal / v)
}

// ofClauses returns the clauses' values.
func (p *plays) ofClauses(clauses [][]int32) (conjuncts []int32) {
	for _, clause := range clauses {
		values := slices.Clone(clause)
		if slices.Sort(values); clash(values) {
			continue
		}
		for i, literal := range values {
			values[i] = p.valueOf(literal)
		}
		conjuncts = append(conjuncts, p.or(values))
	}
	return conjuncts
}

// ofCircuit returns values whose conjunction is a prenex circuit's output.
func (p *plays) ofCircuit(c *qbf.Circuit) []int32 {
	gates := make([]int32, len(c.Gates))
	valuesOf := func(literals ...int32) []int32 {
		values := make([]int32, len(literals))
		for i, literal := range literals {
			if v := cnf.Var(literal); int(v) > c.Vars {
				values[i] = gates[int(v)-c.Vars-1] * (literal / v)
			} else {
				values[i] = p.valueOf(literal)
			}
		}
		return values
	}
	for i, gate := range c.Gates {
		switch in := valuesOf(gate.Inputs...); gate.Op {
		case qbf.And:
			gates[i] = p.and(in)
		case qbf.Or:
			gates[i] = p.or(in)
		case qbf.Xor:
			gates[i] = p.choose(in[0], -in[1], in[1])
		default:
			gates[i] = p.choose(in[0], in[1], in[2])
		}
	}
	if top := int(c.Output) - c.Vars - 1; top >= 0 && c.Gates[top].Op == qbf.And {
		return valuesOf(c.Gates[top].Inputs...)
	}
	return valuesOf(c.Output)
}

func (p *plays) choose(condition, then, otherwise int32) int32 {
	return p.or([]int32{p.and([]int32{condition, then}), p.and([]int32{-condition, otherwise})})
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
	var cases []int32 // one of them holds in a lost play
	if p.verdict == qbf.Sat {
		cases = negated(conjuncts)
		p.clauses = append(p.clauses, cases)
	} else {
		p.clauses = slices.AppendSeq(p.clauses, slices.Chunk(conjuncts, 1))
	}
	p.pairs = nil
	defer p.task.Configure(p.task.Settings())
	p.task.Configure(option.Settings{Certify: true})
	_, refutation, verdict := sat.Decide(p.task, p.clauses, cases...)
	if verdict == qbf.Sat {
		return errors.New("the functions lose a play")
	}
	// The engines use the same SAT solver, so its word is not enough.
	written, err := Written(p.task, refutation)
	if err == nil {
		err = lrat.Check(p.task, p.clauses, written)
	}
	if err != nil {
		return fmt.Errorf("%w: the SAT solver's proof: %w", ErrUndecided, err)
	}
	return nil
}
