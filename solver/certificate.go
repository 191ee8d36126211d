package solver

import (
	"errors"
	"fmt"
	"io"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/sweep"
	"github.com/adsat-solver/adsat/solver/internal/portfolio"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Proof is a certificate that may be too large for memory: the refutation of a CNF, or the proof
// that a graph is Sat. What does not fit waits in a temporary file, which goes when the Proof does.
type Proof struct {
	spool   *proof.Spool
	ofGraph bool
}

// OfGraph reports whether the proof is that a graph is Sat.
func (p *Proof) OfGraph() bool { return p.ofGraph }

// Write writes a refutation as DRAT, and a graph's proof in the format of docs/graph-certificate.md.
func (p *Proof) Write(w io.Writer) error {
	if !p.ofGraph {
		return proof.WriteDRAT(w, p.spool)
	}
	r, err := p.spool.Reader()
	if err == nil {
		_, err = io.Copy(w, r)
	}
	return err
}

// WriteLRAT writes a refutation as textual LRAT, which is larger than DRAT and far quicker to check.
func (p *Proof) WriteLRAT(w io.Writer) error {
	if p.ofGraph {
		return errors.New("the proof that a graph is SAT has no LRAT form")
	}
	return proof.WriteLRAT(w, p.spool)
}

// certify adds an answer's certificate, or the reason that it has none. The graph is the one that
// the problem is or encodes, or nil.
func (r *Result) certify(t *race.Task, problem qbf.Problem, graph *qbf.Graph, answer engine.Answer) {
	ofGraph := graph != nil && answer.Verdict == qbf.Sat
	if ofGraph && answer.Proof == nil {
		if answer.Proof = portfolio.ProveGraph(t, graph); answer.Proof == nil {
			r.Reason = "the graph is beyond the engines that write proofs"
		}
	}
	if answer.Proof != nil {
		r.Proof = &Proof{answer.Proof, ofGraph}
	}
	if _, isGraph := problem.(*qbf.Graph); isGraph || ofGraph {
		return
	}
	if answer.Strategy == nil {
		r.Reason = fmt.Sprintf("engine %s gave no strategy", answer.Engine)
		return
	}
	prefix := prefixOf(problem)
	answer.Strategy.MoveTo(t)
	r.adopt(answer.Strategy.Export(prefix, answer.Verdict))
	if len(r.Strategy.Gates) > 0 { // a stop from here on leaves the larger circuit
		sweep.Shrink(t, answer.Strategy, prefix)
		r.adopt(answer.Strategy.Export(prefix, answer.Verdict))
	}
}

// adopt sets the strategy, and makes the assignment its first move, which is the one that it proves.
func (r *Result) adopt(s *qbf.Strategy) {
	if r.Strategy = s; r.Assignment != nil {
		copy(r.Assignment, s.Reply(nil))
	}
}

// prefixOf returns the closed prefix of a formula or a prenex circuit.
func prefixOf(problem qbf.Problem) []qbf.Block {
	if f, isFormula := problem.(*qbf.Formula); isFormula {
		return engine.ClosedPrefix(f)
	}
	return problem.(*qbf.Circuit).Prefix
}

// checkCertificates checks the proof and the strategy, whichever there are.
func (r *Result) checkCertificates(t *race.Task, problem qbf.Problem) error {
	agree := func(proved qbf.Verdict, err error) error {
		if err == nil && proved != r.Verdict {
			return fmt.Errorf("the certificate proves %v", proved)
		}
		return err
	}
	if r.Proof != nil {
		if err := agree(r.Proof.check(t, problem)); err != nil {
			return err
		}
	}
	switch f, isFormula := problem.(*qbf.Formula); {
	case r.Strategy == nil:
		return nil
	case r.Proof != nil && !r.Proof.ofGraph && isFormula:
		return check.StrategyOfRefuted(f, r.Strategy)
	default:
		return agree(check.Strategy(t, problem, r.Strategy))
	}
}

// check reads the proof as a user would: in its written form.
func (p *Proof) check(t *race.Task, problem qbf.Problem) (qbf.Verdict, error) {
	r, err := p.spool.Reader()
	if !p.ofGraph {
		r, err = check.Written(t, p.spool)
	}
	if err != nil {
		return qbf.Unknown, fmt.Errorf("%w: %w", ErrUndecided, err)
	}
	return check.Proof(t, problem, r)
}
