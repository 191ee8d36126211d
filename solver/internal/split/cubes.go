package split

import (
	"io"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cube"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/portfolio"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// cubes is the division of a formula that encodes no graph.
type cubes struct{ *cube.Formula }

func (c cubes) cut(t *race.Task, p *Plan) error {
	p.Tree = c.Grow(t, p.wanted(option.SplitCubes.Get(t)))
	p.Jobs = min(p.Jobs, len(p.Tree.Cubes()))
	return nil
}

func (c cubes) run(t *race.Task, p *Plan, job int) (*Outcome, error) {
	if p.Tree == nil {
		return nil, errOtherPlan
	}
	outcome := new(Outcome)
	for i, cube := range p.Tree.Cubes() {
		if p.jobOf(i) != job {
			continue
		}
		f, err := c.decide(t, cube)
		if f == nil || err != nil {
			return nil, err
		}
		if c.Settles(cube.Literals, f.Verdict) {
			return &Outcome{Decisive: true, Findings: []*finding{f}}, nil
		}
		outcome.Findings = append(outcome.Findings, f)
	}
	return outcome, nil
}

// decide returns nil if the engines give up.
func (c cubes) decide(t *race.Task, cube cube.Cube) (*finding, error) {
	problem, certify := c.Under(cube.Literals), t.Settings().Certify
	answer := solve(t, portfolio.Auto, problem)
	if certify && answer.Decided() && answer.Strategy == nil { // what is left encodes a graph, whose proof cannot be joined
		answer = solve(t, "cegar", problem)
	}
	if !answer.Decided() {
		return nil, nil
	}
	f := &finding{Piece: cube.Leaf, Verdict: answer.Verdict, Assignment: answer.Assignment}
	if !certify {
		return f, nil
	}
	answer.Strategy.MoveTo(t)
	defer answer.Strategy.Release()
	if c.refutes(f.Verdict) {
		return f, f.attach(answer.Proof)
	}
	f.Strategy = answer.Strategy.Export(c.Prefix(), f.Verdict)
	return f, nil
}

// refutes reports whether a verdict's certificate is a proof rather than a strategy.
func (c cubes) refutes(verdict qbf.Verdict) bool { return c.Plain() && verdict == qbf.Unsat }

func (c cubes) join(t *race.Task, p *Plan, found findings) (answer engine.Answer, err error) {
	if p.Tree == nil {
		return answer, errOtherPlan
	}
	leaves := make([]finding, len(p.Tree))
	for i, cube := range p.Tree.Cubes() {
		if f := found[place{p.jobOf(i), cube.Leaf}]; f != nil {
			leaves[cube.Leaf] = *f
		}
	}
	verdicts := c.Verdicts(p.Tree, func(leaf int) qbf.Verdict { return leaves[leaf].Verdict })
	if answer.Verdict = verdicts[0]; !answer.Decided() {
		return answer, nil
	}
	answer.Assignment = c.Move(p.Tree, verdicts, func(leaf int) []int32 { return leaves[leaf].Assignment })
	switch {
	case !t.Settings().Certify:
	case c.refutes(answer.Verdict):
		answer.Strategy = aig.NewStrategy(t) // the winner has no variable
		answer.Proof, err = c.Refutation(t, p.Tree, func(leaf int) io.Reader { return io.MultiReader(leaves[leaf].proofs...) })
	default:
		answer.Strategy = c.Strategy(t, p.Tree, verdicts, func(leaf int) *qbf.Strategy { return leaves[leaf].Strategy })
	}
	return answer, err
}
