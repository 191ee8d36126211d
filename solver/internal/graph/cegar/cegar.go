// Package cegar decides any clause graph with two incremental SAT solvers.
//
// The adversary's solver proposes negations that forbid every assignment seen so far, and the
// player's solver looks for an assignment that survives them. Each round adds a new assignment,
// so one side runs out: the adversary on a Sat graph, the player at a witness.
package cegar

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// Solve decides the graph.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer {
	l := newLoop(t, g)
	defer l.adversary.Release()
	defer l.player.Release()
	for l.adversary.Solve() {
		signs := l.adversary.Model(l.signs)
		if !l.player.Solve(signs...) {
			return engine.Answer{Verdict: qbf.Unsat, Negations: l.negations()}
		}
		if invariant.On {
			invariant.Check(l.playerSurvives(), "the player's assignment violates a clause")
		}
		l.forbidPlayersModel()
	}
	return engine.Answer{Verdict: qbf.Sat}
}

// loop holds both solvers. They share variables 1 to len(signs), each true when its position is
// negated. The first position of each bit is plain, and has no variable.
type loop struct {
	graph             *qbf.Graph
	signs             []int32
	signsOf           [][]int32 // by clause and position; 0 for a plain one
	adversary, player *sat.Solver
	// aims[c] maps the values of clause c's bits to a variable of the adversary's that makes the
	// clause forbid them.
	aims []map[string]int32
}

func newLoop(t *race.Task, g *qbf.Graph) *loop {
	l := &loop{
		graph: g, signsOf: cnf.CloneClauses(g.Clauses), aims: make([]map[string]int32, len(g.Clauses)),
		adversary: sat.New(t), player: sat.New(t),
	}
	seen := make([]bool, g.Bits+1)
	for c, clause := range g.Clauses {
		for i, bit := range clause {
			l.signsOf[c][i] = 0
			if seen[bit] {
				l.signsOf[c][i] = l.adversary.NewVar()
				l.signs = append(l.signs, l.signsOf[c][i])
			}
			seen[bit] = true
		}
	}
	l.player.Reserve(len(l.signs) + g.Bits)
	for c := range g.Clauses {
		l.tellPlayer(c)
	}
	return l
}

func (l *loop) playersVar(bit int32) int32 { return int32(len(l.signs)) + bit }

// tellPlayer adds a clause as a choice of one position, whose bit must differ from its sign.
func (l *loop) tellPlayer(c int) {
	choices := make([]int32, len(l.signsOf[c]))
	for i, sign := range l.signsOf[c] {
		value := l.playersVar(l.graph.Clauses[c][i])
		if choices[i] = value; sign != 0 {
			choices[i] = l.player.NewVar()
			l.player.Add(-choices[i], sign, value)
			l.player.Add(-choices[i], -sign, -value)
		}
	}
	l.player.Add(choices...)
}

// playerSurvives reports whether the player's last assignment satisfies the adversary's negations.
func (l *loop) playerSurvives() bool {
	holds := func(literal int32) bool { return l.player.Value(cnf.WithSign(l.playersVar(cnf.Var(literal)), literal)) }
	return !slices.ContainsFunc(l.negations(), func(clause []int32) bool { return !slices.ContainsFunc(clause, holds) })
}

// forbidPlayersModel makes the adversary aim some clause at the player's last assignment.
func (l *loop) forbidPlayersModel() {
	var choices []int32
	var values []byte
clauses:
	for c, clause := range l.graph.Clauses {
		values = values[:0]
		for i, bit := range clause {
			var value byte
			if l.player.Value(l.playersVar(bit)) {
				if l.signsOf[c][i] == 0 {
					continue clauses
				}
				value = 1
			}
			values = append(values, value)
		}
		choices = append(choices, l.aim(c, values))
	}
	l.adversary.Add(choices...)
}

func (l *loop) aim(c int, values []byte) int32 {
	if aim, known := l.aims[c][string(values)]; known {
		return aim
	}
	if l.aims[c] == nil {
		l.aims[c] = map[string]int32{}
	}
	aim := l.adversary.NewVar()
	l.aims[c][string(values)] = aim
	for i, sign := range l.signsOf[c] {
		if sign != 0 {
			l.adversary.Add(-aim, sign*(2*int32(values[i])-1))
		}
	}
	return aim
}

// negations reads the adversary's last model.
func (l *loop) negations() qbf.Negations {
	negations := cnf.CloneClauses(l.graph.Clauses)
	for c, clause := range negations {
		for i, sign := range l.signsOf[c] {
			if sign != 0 && l.adversary.Value(sign) {
				clause[i] = -clause[i]
			}
		}
	}
	return negations
}
