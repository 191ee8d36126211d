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
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// IsProof reports whether the start of a file looks like a proof.
func IsProof(head []byte) bool { return isGraphProof(head) || lrat.Resembles(head) }

func isGraphProof(head []byte) bool { return bytes.HasPrefix(head, []byte(graphproof.Magic)) }

// Proof returns the verdict that a written proof establishes.
func Proof(t *race.Task, problem qbf.Problem, proof io.Reader) (qbf.Verdict, error) {
	r := bufio.NewReader(proof)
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

// graphOf returns the graph that a problem is or encodes, or nil.
func graphOf(problem qbf.Problem) *qbf.Graph {
	switch p := problem.(type) {
	case *qbf.Graph:
		return p
	case *qbf.Formula:
		if encoded, recognized := qbf.Recognize(engine.Normalize(p).Formula); recognized {
			return encoded.Graph
		}
	}
	return nil
}
