package split

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/pairs"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/portfolio"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A search takes about growth times as long for each further clause in excess of the bits.
const growth, hopelessExcess = 3, 64

// subtrees is the division of a graph.
type subtrees struct {
	graph *qbf.Graph
	back  engine.Stack // to the input
	core  reduce.Part
	easy  []reduce.Part // the components that pairs decides
	hard  []reduce.Part
}

func newSubtrees(t *race.Task, g *qbf.Graph, back engine.Stack) *subtrees {
	s := &subtrees{graph: g, back: back, core: reduce.Whole(g).Core(t)}
	for _, part := range s.core.Components(t) {
		if pairs.Applies(part.Graph) {
			s.easy = append(s.easy, part)
		} else {
			s.hard = append(s.hard, part)
		}
	}
	return s
}

func (s *subtrees) cut(t *race.Task, p *Plan) error {
	refuted := func(part reduce.Part) bool { return pairs.Solve(t, part.Graph).Verdict == qbf.Unsat }
	if len(s.hard) == 0 || slices.ContainsFunc(s.easy, refuted) {
		p.Jobs = 1
		return nil
	}
	var work float64
	for _, part := range s.hard {
		work += workOn(part.Graph)
	}
	wanted, pieces := float64(p.wanted(option.SplitSubtrees.Get(t))), 0
	for _, part := range slices.Backward(s.hard) { // the largest is the likeliest to be out of reach
		c, err := newCrown(t, part, int(math.Ceil(wanted*workOn(part.Graph)/work)))
		if err != nil || c.Paths == nil {
			p.Crowns = nil
			return err
		}
		p.Crowns, pieces = append(p.Crowns, c), pieces+len(c.Paths)
	}
	slices.Reverse(p.Crowns)
	p.Jobs = min(p.Jobs, pieces)
	return nil
}

// workOn guesses the size of a search, which follows the excess of clauses over bits.
func workOn(g *qbf.Graph) float64 {
	return math.Pow(growth, float64(min(len(g.Clauses)-g.Bits, hopelessExcess)))
}

// deal returns the hard components as the plan has cut them.
func (s *subtrees) deal(t *race.Task, p *Plan) (dealt []component, err error) {
	if p.Tree != nil || p.Crowns != nil && len(p.Crowns) != len(s.hard) {
		return nil, errOtherPlan
	}
	piece := 0
	for i, stored := range p.Crowns {
		c := component{Part: s.hard[i], crown: stored, searched: relaxed(t, s.hard[i].Graph, stored.Bits)}
		if !slices.EqualFunc(stored.Clauses, c.searched.Graph.Clauses, slices.Equal) {
			return nil, errOtherPlan
		}
		for range stored.Paths {
			c.jobs, piece = append(c.jobs, p.jobOf(piece)), piece+1
		}
		dealt = append(dealt, c)
	}
	return dealt, nil
}

func (s *subtrees) run(t *race.Task, p *Plan, job int) (*Outcome, error) {
	dealt, err := s.deal(t, p)
	if err != nil {
		return nil, err
	}
	if dealt == nil {
		return s.runWhole(t)
	}
	outcome := new(Outcome)
	for i, c := range dealt {
		paths := c.pathsOf(job)
		if paths == nil {
			continue
		}
		answer, fragment := c.search(t, paths)
		if answer.Verdict != qbf.Sat {
			// A witness for a relaxation is none for the graph, and leaves only the undivided search.
			if answer = c.Stack.Lift(t, answer); !answer.Decided() || portfolio.CheckWitness(t, s.graph, answer) != nil {
				return s.runWhole(t)
			}
			return settledBy(answer)
		}
		f := &finding{Piece: i, Verdict: qbf.Sat}
		if err := errors.Join(f.attach(fragment.Lemmas), f.attach(fragment.Trees...)); err != nil {
			return nil, err
		}
		outcome.Findings = append(outcome.Findings, f)
	}
	return outcome, nil
}

func (s *subtrees) runWhole(t *race.Task) (*Outcome, error) {
	answer := solve(t, portfolio.Auto, s.graph)
	if !answer.Decided() {
		return nil, nil
	}
	if t.Settings().Certify && answer.Verdict == qbf.Sat && answer.Proof == nil {
		answer.Proof = portfolio.ProveGraph(t, s.graph)
	}
	return settledBy(answer)
}

func settledBy(answer engine.Answer) (*Outcome, error) {
	f := &finding{Piece: wholeGraph, Verdict: answer.Verdict, Negations: answer.Negations}
	return &Outcome{Decisive: true, Findings: []*finding{f}}, f.attach(answer.Proof)
}

func (s *subtrees) join(t *race.Task, p *Plan, found findings) (answer engine.Answer, err error) {
	dealt, err := s.deal(t, p)
	if err != nil {
		return answer, err
	}
	for job := range p.Jobs {
		if f := found[place{job, wholeGraph}]; f != nil {
			return s.lift(t, f)
		}
	}
	if dealt == nil {
		return answer, nil
	}
	for i, c := range dealt {
		if slices.ContainsFunc(c.jobs, func(job int) bool { return found[place{job, i}] == nil }) {
			return answer, nil
		}
	}
	var solved []reduce.Solved
	for _, part := range s.easy { // cut has found them Sat
		solved = append(solved, reduce.Solved{Part: part, Answer: pairs.Solve(t, part.Graph)})
	}
	for i, c := range dealt {
		sat := engine.Answer{Verdict: qbf.Sat}
		if t.Settings().Certify {
			if sat.Proof, err = c.stitch(t, func(job int) []io.Reader { return found[place{job, i}].proofs }); err != nil {
				return answer, err
			}
		}
		solved = append(solved, reduce.Solved{Part: c.Part, Answer: c.searched.Stack.Lift(t, sat)})
	}
	return s.back.Lift(t, s.core.Join(t, solved)), nil
}

// lift returns the input's answer for a finding on the whole graph.
func (s *subtrees) lift(t *race.Task, f *finding) (answer engine.Answer, err error) {
	answer = engine.Answer{Verdict: f.Verdict, Negations: f.Negations}
	if t.Settings().Certify && f.proofs != nil {
		answer.Proof, err = spooled(t, f.proofs)
	}
	return s.back.Lift(t, answer), err
}
