package check

import (
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Move is an assignment of a formula's outermost block, with the game that it leaves.
type Move struct {
	// Rest is that game, in normal form. Variables that the assignment leaves out are the opponent's.
	Rest *qbf.Formula

	verdict qbf.Verdict
	negated bool   // Rest is the negation of that game
	unset   string // the name of one of those variables, if any
}

// Play makes the move that is to prove a verdict. It ignores values for the winner's inner
// variables, which some solvers print, and for variables that the formula lacks.
func Play(problem qbf.Problem, verdict qbf.Verdict, assignment []int32) (*Move, error) {
	var prefix []qbf.Block
	var c *qbf.Circuit
	f, isFormula := problem.(*qbf.Formula)
	if isFormula {
		prefix = engine.ClosedPrefix(f)
	} else {
		c = problem.(*qbf.Circuit)
		prefix = c.Prefix
	}
	if len(prefix) == 0 {
		prefix = []qbf.Block{{}}
	}
	if engine.WinFor(prefix[0]) != verdict {
		return nil, fmt.Errorf("a %v verdict on this formula has no witness, as the outermost block's player loses", verdict)
	}
	if isFormula {
		return play(prefix, f.Clauses, func(v int32) string { return fmt.Sprint(v) }, verdict, assignment)
	}
	// Gates become innermost existentials, which adds no block when the opponent is existential.
	negated := verdict == qbf.Sat
	if negated {
		c, verdict = negation(c), qbf.Unsat
	}
	f, err := c.Formula()
	if err != nil {
		return nil, err
	}
	if len(c.Prefix) == 0 {
		f.Prefix = slices.Insert(f.Prefix, 0, qbf.Block{Universal: true})
	}
	m, err := play(f.Prefix, f.Clauses, c.Name, verdict, assignment)
	if err == nil {
		m.negated = negated
	}
	return m, err
}

// negation returns the prenex circuit with the other verdict.
func negation(c *qbf.Circuit) *qbf.Circuit {
	negated := &qbf.Circuit{Vars: c.Vars, Names: c.Names, Gates: c.Gates, Output: -c.Output}
	for _, block := range c.Prefix {
		negated.Prefix = append(negated.Prefix, qbf.Block{Universal: !block.Universal, Vars: block.Vars})
	}
	return negated
}

// play makes a move in the first block of a closed prefix.
func play(prefix []qbf.Block, clauses [][]int32, name func(int32) string, verdict qbf.Verdict, assignment []int32) (*Move, error) {
	g := newGame(prefix)
	value, err := g.outermostValues(assignment)
	if err != nil {
		return nil, err
	}
	valueOf := func(literal int32) int32 { return value[g.index.Slot(cnf.Var(literal))] }
	unset := slices.DeleteFunc(slices.Clone(prefix[0].Vars), func(v int32) bool { return valueOf(v) != 0 })
	rest := &qbf.Formula{Prefix: append([]qbf.Block{{Universal: !prefix[0].Universal, Vars: unset}}, prefix[1:]...)}
	var arena []int32
	for _, clause := range clauses {
		if slices.ContainsFunc(clause, func(literal int32) bool { return valueOf(literal) == literal }) {
			continue
		}
		start := len(arena)
		for _, literal := range clause {
			if valueOf(literal) == 0 {
				arena = append(arena, literal)
			}
		}
		rest.Clauses = append(rest.Clauses, slices.Clip(arena[start:]))
	}
	normal := engine.Normalize(rest)
	m := &Move{Rest: normal.Formula, verdict: verdict}
	if len(normal.Names) > 1 && g.depth(normal.Names[1]) == 1 {
		m.unset = name(normal.Names[1])
	}
	return m, nil
}

// outermostValues returns the assignment's literal for each slot of the outermost block, or 0.
func (g *game) outermostValues(assignment []int32) ([]int32, error) {
	value := make([]int32, len(g.depths))
	for _, literal := range assignment {
		v := cnf.Var(literal)
		switch slot := g.index.Slot(v); {
		case g.depth(v) == 1 && value[slot] == -literal:
			return nil, fmt.Errorf("the assignment gives variable %d both values", v)
		case g.depth(v) == 1:
			value[slot] = literal
		case g.goal(v) == opposite(engine.WinFor(g.prefix[0])):
			return nil, fmt.Errorf("the assignment sets variable %d, which is not in the outermost block", v)
		}
	}
	return value, nil
}

// Deep reports whether the rest has more than one block, so that it takes a certificate to check.
func (m *Move) Deep() bool { return len(m.Rest.Prefix) > 1 }

// Check checks a move that is not Deep.
func (m *Move) Check(t *race.Task) error {
	rest := m.Rest
	if len(rest.Clauses) == 0 || len(rest.Prefix) > 0 && !rest.Prefix[0].Universal && giniSatisfiable(t, rest.Clauses) {
		return m.Expect(qbf.Sat)
	}
	return m.Expect(qbf.Unsat)
}

// Expect checks the move, given the verdict on the rest.
func (m *Move) Expect(rest qbf.Verdict) error {
	if rest == m.verdict {
		return nil
	}
	if m.negated {
		rest = opposite(rest)
	}
	if m.unset != "" {
		return fmt.Errorf("variable %s has no value, and the assignment leaves a formula that is %v", m.unset, rest)
	}
	return fmt.Errorf("the assignment leaves a formula that is %v", rest)
}
