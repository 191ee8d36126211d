package differential

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"slices"
	"time"

	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

const (
	bruteForceVars   = 16
	bruteForceBits   = 5
	bruteForceInputs = 5 // of a strategy
	referenceLimit   = 100 * time.Millisecond
)

// reference decides a problem independently where it can, and says by what.
func reference(problem qbf.Problem) (verdict qbf.Verdict, source string) {
	const bruteForce = "brute force"
	switch p := problem.(type) {
	case *qbf.Graph:
		if p.Bits <= bruteForceBits {
			return brute.Graph(p), bruteForce
		}
	case *qbf.Circuit:
		return brute.Circuit(p), bruteForce
	case *qbf.Formula:
		if p.MaxVar() <= bruteForceVars {
			return brute.Formula(p), bruteForce
		}
		if *peers {
			return askPeer(p)
		}
	}
	return qbf.Unknown, ""
}

func askPeer(f *qbf.Formula) (qbf.Verdict, string) {
	normal := engine.Normalize(f).Formula
	peer := "depqbf"
	if !slices.ContainsFunc(normal.Prefix, func(b qbf.Block) bool { return b.Universal }) {
		peer, normal.Prefix = "cadical", nil
	}
	if _, err := exec.LookPath(peer); err != nil || normal.MaxVar() == 0 {
		return qbf.Unknown, ""
	}
	return runPeer(peer, normal), peer
}

func runPeer(name string, f *qbf.Formula) qbf.Verdict {
	ctx, cancel := context.WithTimeout(context.Background(), referenceLimit)
	defer cancel()
	command := exec.CommandContext(ctx, name)
	command.Stdin = bytes.NewBufferString(text(f))
	_ = command.Run() // the verdict is in the exit code
	return map[int]qbf.Verdict{10: qbf.Sat, 20: qbf.Unsat}[command.ProcessState.ExitCode()]
}

// checkWitness checks a result's witness, if one is due, without the solver's own checks.
func checkWitness(problem qbf.Problem, result solver.Result) error {
	if g, isGraph := problem.(*qbf.Graph); isGraph {
		if result.Verdict != qbf.Unsat {
			return nil
		}
		return brute.CheckNegations(g, result.Negations)
	}
	f, isFormula := problem.(*qbf.Formula)
	if !isFormula {
		if result.Assignment == nil {
			return nil
		}
		return solver.Options{Threads: 1}.Verify(context.Background(), problem, solver.Result{Verdict: result.Verdict, Assignment: result.Assignment})
	}
	prefix := engine.ClosedPrefix(f)
	if len(prefix) == 0 || engine.WinFor(prefix[0]) != result.Verdict {
		if len(result.Assignment) > 0 {
			return fmt.Errorf("assignment %v where none is due", result.Assignment)
		}
		return nil
	}
	if !slices.EqualFunc(result.Assignment, prefix[0].Vars, func(literal, v int32) bool { return cnf.Var(literal) == v }) {
		return fmt.Errorf("assignment %v is not of the outermost block", result.Assignment)
	}
	played := &qbf.Formula{Prefix: prefix[1:], Clauses: slices.AppendSeq(slices.Clone(f.Clauses), slices.Chunk(result.Assignment, 1))}
	if rest, source := reference(played); rest != qbf.Unknown && rest != result.Verdict {
		return fmt.Errorf("assignment %v loses, says %s", result.Assignment, source)
	}
	return nil
}

func text(problem qbf.Problem) string {
	var out bytes.Buffer
	_ = dimacs.Write(&out, problem) // a buffer takes everything
	return out.String()
}
