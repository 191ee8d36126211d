// Package split cuts a problem into jobs that share nothing while they run, and joins their outcomes.
//
// A graph, given or encoded, is cut into subtrees of the exact search, and any other formula into
// cubes. These pieces are dealt to the jobs in turn, which evens out their sizes.
//
// Invariant: a plan decides nothing. A verdict rests on one decisive finding, or on a finding for
// every piece that it needs.
package split

import (
	"errors"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cube"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/portfolio"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// manyPieces is where a plan, which every job reads, gets too long for many pieces a job.
const manyPieces = 1 << 16

var errOtherPlan = errors.New("the plan does not fit the problem as this version of adsat reduces it: split again")

// Plan says what each job does. It is stored as JSON. Jobs count from 0.
type Plan struct {
	Jobs    int
	Certify bool
	// Tree cuts a formula, and Crowns cut the components of a graph. With neither, each job solves
	// the whole graph.
	Tree   cube.Tree `json:",omitempty"`
	Crowns []crown   `json:",omitempty"`
}

// division is a problem, with the way in which it is cut.
type division interface {
	// cut fills in the plan, and may lower its number of jobs.
	cut(t *race.Task, p *Plan) error
	// run returns no outcome unless it has decided the job.
	run(t *race.Task, p *Plan, job int) (*Outcome, error)
	// join returns the zero Answer if a finding that it needs is missing.
	join(t *race.Task, p *Plan, found findings) (engine.Answer, error)
}

// Problem is a problem that is ready to be cut.
type Problem struct {
	Input qbf.Problem
	// Graph is the clause graph that the problem is or encodes, or nil.
	Graph    *qbf.Graph
	division division
}

// Prepare takes a valid problem, a circuit in prenex form.
func Prepare(t *race.Task, problem qbf.Problem) (Problem, error) {
	if g, back := portfolio.GraphOf(problem); g != nil {
		return Problem{problem, g, newSubtrees(t, g, back)}, nil
	}
	f, err := cube.NewFormula(problem)
	return Problem{Input: problem, division: cubes{f}}, err
}

// Cut returns a plan of at least one job, and at most the given number.
func (s Problem) Cut(t *race.Task, jobs int) (*Plan, error) {
	p := &Plan{Jobs: jobs, Certify: t.Settings().Certify}
	return p, s.division.cut(t, p)
}

// Run does a job, and returns nil if the engines give up. The task must certify if the plan does.
func (s Problem) Run(t *race.Task, p *Plan, job int) (*Outcome, error) {
	return s.division.run(t, p, job)
}

// Join returns the answer that the outcomes of some jobs establish, with its witness unchecked. The
// task may certify only if the plan does.
func (s Problem) Join(t *race.Task, p *Plan, outcomes map[int]*Outcome) (engine.Answer, error) {
	found := findings{}
	for job, outcome := range outcomes {
		for _, f := range outcome.Findings {
			found[place{job, f.Piece}] = f
		}
	}
	return s.division.join(t, p, found)
}

// wanted returns how many pieces to cut.
func (p *Plan) wanted(each int) int {
	if p.Jobs == 1 {
		return 1
	}
	return min(each*p.Jobs, max(p.Jobs, manyPieces))
}

// jobOf deals the pieces.
func (p *Plan) jobOf(piece int) int { return piece % p.Jobs }

// solve is an ordinary run of an engine.
func solve(t *race.Task, name string, problem qbf.Problem) engine.Answer {
	chosen, _ := portfolio.Find(name)
	return (&portfolio.Run{Engine: chosen}).Solve(t, problem)
}
