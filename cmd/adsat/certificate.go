package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// These bound the search for functions where a graph's proof is at hand: by default, and when the
// file's suffix asks for functions.
const (
	strategyGlance   = time.Second
	strategyPatience = 10 * time.Second
)

// certifier picks a result's certificate, in the format that the input and the file's suffix ask for.
type certifier struct {
	file    *dimacs.File
	suffix  string
	options solver.Options
}

func newCertifier(file *dimacs.File, path string, options solver.Options) certifier {
	options.Log, options.Engine = nil, ""
	return certifier{file, strings.ToLower(filepath.Ext(path)), options}
}

func (c certifier) wantsProof() bool { return c.suffix == ".lrat" || c.suffix == ".drat" }

func (c certifier) wantsFunctions() bool { return c.suffix == ".aag" || c.suffix == ".aig" }

// pick returns the writer of a verdict's certificate, or why there is none.
func (c certifier) pick(ctx context.Context, result solver.Result) (writer, error) {
	_, isGraph := c.file.Problem.(*qbf.Graph)
	formula, isFormula := c.file.Problem.(*qbf.Formula)
	asCNF := isFormula && len(formula.Prefix) == 0 && !c.wantsFunctions()
	if !isGraph && result.Strategy == nil && result.Proof != nil && result.Proof.OfGraph() {
		result.Strategy = c.strategyOfGraph(ctx)
	}
	switch {
	case result.Negations != nil && c.wantsProof():
		refuted, err := solver.Solve(ctx, &qbf.Formula{Clauses: result.Negations}, c.options)
		if refuted.Proof == nil {
			return nil, cmp.Or(err, errors.New(refuted.Reason))
		}
		return c.proof(refuted.Proof), nil
	case result.Negations != nil || asCNF && result.Verdict == qbf.Sat:
		return func(w io.Writer) error { return dimacs.WriteWitness(w, c.file, printable(result)) }, nil
	case result.Proof != nil && (result.Strategy == nil || asCNF || c.wantsProof()):
		return c.proof(result.Proof), nil
	case result.Strategy != nil && !asCNF:
		return func(w io.Writer) error {
			return dimacs.WriteAIGER(w, c.file.Problem, result.Strategy, c.suffix == ".aag")
		}, nil
	default:
		return nil, errors.New(cmp.Or(result.Reason, "the engine gave none"))
	}
}

func (c certifier) proof(p *solver.Proof) writer {
	if c.suffix == ".lrat" && !p.OfGraph() {
		return p.WriteLRAT
	}
	return p.Write
}

// strategyOfGraph looks for the functions of a formula that the graph engines have proved. They
// can be far larger than that proof, so it may return nil.
func (c certifier) strategyOfGraph(ctx context.Context) *qbf.Strategy {
	patience := strategyGlance
	if c.wantsFunctions() {
		patience = strategyPatience
	}
	if deadline, limited := ctx.Deadline(); limited {
		patience = min(patience, time.Until(deadline)/2)
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	c.options.Engine, c.options.Backend = "cegar", "native"
	second, err := solver.Solve(ctx, c.file.Problem, c.options)
	if err != nil || second.Verdict != qbf.Sat || second.Strategy == nil {
		c.options.Warn("found no functions in time: the certificate is the proof for the graph that the formula encodes, not AIGER")
		return nil
	}
	return second.Strategy
}
