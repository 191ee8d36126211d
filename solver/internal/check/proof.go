package check

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/graphproof"
	"github.com/adsat-solver/adsat/solver/internal/check/lrat"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// IsProof reports whether the start of a file looks like a proof.
func IsProof(head []byte) bool { return isGraphProof(head) || lrat.Resembles(head) }

func isGraphProof(head []byte) bool { return bytes.HasPrefix(head, []byte(graphproof.Magic)) }

// Proof returns the verdict that a written proof establishes.
func Proof(t *race.Task, problem qbf.Problem, written io.Reader) (qbf.Verdict, error) {
	r := bufio.NewReader(written)
	head, _ := r.Peek(len(graphproof.Magic)) // a fault comes again at the next read
	if isGraphProof(head) {
		g := graphOf(problem)
		if g == nil {
			return qbf.Unknown, errors.New("the certificate is a clause graph's, and the formula encodes none")
		}
		return qbf.Sat, graphproof.Check(t, g, r)
	}
	f, isFormula := problem.(*qbf.Formula)
	if !isFormula {
		return qbf.Unknown, errors.New("a clausal proof refutes a CNF: check it against the witness, and the witness against the graph")
	}
	// Clauses without a model are false under any prefix.
	return qbf.Unsat, lrat.Check(t, f.Clauses, r)
}

// Written returns a recorded refutation as LRAT text, in which form it is checked.
func Written(t *race.Task, refutation *proof.Spool) (io.Reader, error) {
	text := new(proof.Spool)
	if err := proof.WriteLRAT(t.Metered(text), refutation); err != nil {
		return nil, err
	}
	return text.Reader()
}

// graphOf returns the graph that a problem is or encodes, or nil.
func graphOf(problem qbf.Problem) *qbf.Graph {
	switch p := problem.(type) {
	case *qbf.Graph:
		return p
	case *qbf.Circuit:
		if f, err := p.Formula(); err == nil {
			return graphOf(f)
		}
	case *qbf.Formula:
		if encoded, recognized := qbf.Recognize(engine.Normalize(p).Formula); recognized {
			return encoded.Graph
		}
	}
	return nil
}
