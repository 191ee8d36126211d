package sat

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/lrat"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

type proofWriter func(io.Writer, *proof.Spool) error

func written(t *testing.T, write proofWriter, refutation *proof.Spool) []byte {
	var text bytes.Buffer
	if err := write(&text, refutation); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

// awkwardClauses has units, repeated literals, tautologies and now and then the empty clause.
func awkwardClauses(r *rand.Rand, vars int) (clauses [][]int32) {
	for range 4 * vars {
		clauses = append(clauses, randomLiterals(r, vars, min(1+r.IntN(12), 3, r.IntN(400))))
	}
	return clauses
}

func scaled(literals []int32, factor int32) []int32 {
	literals = slices.Clone(literals)
	for i := range literals {
		literals[i] *= factor
	}
	return literals
}

func TestDecideAgreesWithBruteForce(t *testing.T) {
	for seed := range cases(120) {
		r := rand.New(rand.NewPCG(seed, 0))
		vars, factor := 2+r.IntN(10), []int32{1, 7, 150_000_000}[r.IntN(3)]
		clauses := awkwardClauses(r, vars)
		want := brute.Satisfiable(clauses)
		for i := range clauses {
			clauses[i] = scaled(clauses[i], factor)
		}
		task := configured(option.Settings{Backend: option.Backend(r.IntN(3)), Certify: r.IntN(3) > 0})
		model, refutation, verdict := Decide(task, clauses, scaled(randomLiterals(r, vars+1, r.IntN(4)), factor)...)
		if (verdict == qbf.Sat) != want || (refutation != nil) != (!want && task.Settings().Certify) {
			t.Fatalf("%v: got %v and the proof %v", clauses, verdict, refutation)
		}
		for _, clause := range clauses {
			if want && !slices.ContainsFunc(clause, func(l int32) bool { return slices.Contains(model, l) }) {
				t.Fatalf("%v falsifies %v", model, clause)
			}
		}
		if refutation == nil {
			continue
		}
		for _, write := range []proofWriter{proof.WriteLRAT, proof.WriteDRAT} {
			if err := lrat.Check(task, clauses, bytes.NewReader(written(t, write, refutation))); err != nil {
				t.Fatalf("%v: %v", clauses, err)
			}
		}
	}
}

// One literal less or another makes a formula satisfiable, and then no change to its proof may hold.
func TestProofsOfNearbyFormulasAreRefused(t *testing.T) {
	clauses, r := brute.Pigeonhole(3), rand.New(rand.NewPCG(0, 0))
	_, refutation, _ := Decide(configured(option.Settings{Certify: true}), clauses)
	for _, write := range []proofWriter{proof.WriteLRAT, proof.WriteDRAT} {
		for range cases(150) {
			other, i := slices.Clone(clauses), r.IntN(len(clauses))
			if other[i] = append(slices.Clone(other[i][1:]), randomLiterals(r, 12, 1)...); !brute.Satisfiable(other) {
				continue
			}
			words := strings.Split(string(written(t, write, refutation)), " ")
			for range r.IntN(3) {
				words[r.IntN(len(words))] = []string{"", "-1", "d", words[r.IntN(len(words))]}[r.IntN(4)]
			}
			if text := strings.Join(words, " "); lrat.Check(race.Unlimited(0), other, strings.NewReader(text)) == nil {
				t.Fatalf("%q refutes %v", text, other)
			}
		}
	}
}

func TestOtherCheckersAcceptTheProofs(t *testing.T) {
	for checker, write := range map[string]proofWriter{"lrat-check": proof.WriteLRAT, "drat-trim": proof.WriteDRAT} {
		if _, err := exec.LookPath(checker); err != nil {
			t.Skip(err)
		}
		formula, evidence := filepath.Join(t.TempDir(), "formula"), filepath.Join(t.TempDir(), "proof")
		for seed := range cases(40) {
			clauses := awkwardClauses(rand.New(rand.NewPCG(seed, 0)), 20)
			if seed == 39 {
				clauses = brute.Pigeonhole(7)
			}
			_, refutation, verdict := Decide(configured(option.Settings{Certify: true}), clauses)
			if verdict == qbf.Sat {
				continue
			}
			text := fmt.Appendf(nil, "p cnf 56 %d\n", len(clauses))
			for _, clause := range clauses {
				text = fmt.Appendln(text, strings.Trim(fmt.Sprint(clause), "[]"), 0)
			}
			if os.WriteFile(formula, text, 0o600) != nil || os.WriteFile(evidence, written(t, write, refutation), 0o600) != nil {
				t.Fatal("cannot write the files")
			}
			if said, _ := exec.Command(checker, formula, evidence).Output(); !bytes.Contains(said, []byte("VERIFIED")) || bytes.Contains(said, []byte("NOT VERIFIED")) {
				t.Errorf("seed %d: %s says %s", seed, checker, said)
			}
		}
	}
}
