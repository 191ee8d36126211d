package lrat

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

var square = [][]int32{{1, 2}, {1, -2, 1}, {-1, 2}, {-1, -2}}

func check(clauses [][]int32, proof string) error {
	return Check(race.Unlimited(0), clauses, strings.NewReader(proof))
}

// inBinary converts textual DRAT.
func inBinary(text string) string {
	var b []byte
	for line := range strings.Lines(text) {
		rest, deletes := strings.CutPrefix(line, "d")
		b = append(b, map[bool]byte{false: 'a', true: 'd'}[deletes])
		for _, word := range strings.Fields(rest) {
			n, _ := strconv.ParseInt(word, 10, 64)
			b = binary.AppendUvarint(b, uint64(max(2*n, 1-2*n)*min(n*n, 1)))
		}
	}
	return string(b)
}

func TestProofsHoldAndTheirCutsDoNot(t *testing.T) {
	const definition = "d 16 5 0\n2000000000 -1 0\n-2000000000 1 0\n2000000000 0\nd 1 2 0\n0"
	for _, proof := range []string{
		"1 0\n0",
		"c a comment\r\n1 0\r\nd 2 1 0\r\nd 1 0\r\n0",
		definition,
		inBinary(definition),
		"5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0",
		"4 d 0\n5 3 -1 0 0\n6 -3 1 0 -5 0\n7 3 0 5 1 2 0\n8 0 7 6 3 4 0",
		"5 1 0 -3 1 -4 2 0\n6 0 5 3 4 0",
	} {
		if err := check(square, proof); err != nil || !Resembles([]byte(proof)) {
			t.Errorf("%q: %v", proof, err)
		}
		for end := range len(proof) {
			if check(square, proof[:end]) == nil {
				t.Errorf("%q holds", proof[:end])
			}
		}
		if check(square[:3], proof) == nil {
			t.Errorf("%q refutes a satisfiable formula", proof)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for proof, want := range map[string]string{
		"":                              "ends before the empty clause",
		"0\n":                           "step 1 of the proof: the clause does not follow",
		"1 0\n2":                        "step 2 of the proof: it is cut short",
		"1 x 0\n":                       "unexpected character 'x'",
		"1 - 0\n":                       "unexpected character ' '",
		"4294967297 0\n":                "out of range",
		"1234567890123456789012 0\n":    "too long",
		"a\x02\x00z":                    "unexpected byte 0x7a",
		"4 1 0 1 2 0\n":                 "cannot have the number 4",
		"5 0 1 0\n":                     "the hint 1 is not a unit",
		"4 d 2 0\n5 1 0 1 2 0\n":        "there is no clause 2",
		"5 1 0 -3 1 -3 1 0\n":           "does not follow",
		"5 1 0 -1 0\n":                  "no clause 1 to resolve with",
		"d 1 2 0\nd -1 -2 0\n1 0\n0\n0": "step 3 of the proof: the clause does not follow",
	} {
		if err := check(square, proof); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", proof, err, want)
		}
	}
	broken := io.MultiReader(strings.NewReader("1 0\n"), iotest.ErrReader(io.ErrClosedPipe))
	if err := Check(race.Unlimited(0), square, broken); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v for a read that fails", err)
	}
}

func TestOtherEvidenceIsToldApart(t *testing.T) {
	for _, head := range []string{"", "c only\n", "s UNSATISFIABLE\n", "v 1 0\n", "p cnf 1 1\n", "UNSAT\n", "aag 0 0 0 0 0\n", "aig 1 1 0 0 0\n\x00", "adsat graph certificate 1\n\x00"} {
		if Resembles([]byte(head)) {
			t.Errorf("%q resembles a proof", head)
		}
	}
}

func TestFirstLineMayBeLong(t *testing.T) {
	wide := strings.Repeat("1 ", bufferBytes)
	if err := errors.Join(check(square, "5 "+wide+"0 1 2 0\n6 0 5 3 4 0\n"), check(square, wide+"0\n0\n")); err != nil {
		t.Error(err)
	}
}

// Random steps are kept for as long as they are accepted, so RAT steps and deletions pile up.
func TestNoStepsRefuteASatisfiableFormula(t *testing.T) {
	accepted := 0
	seeds := uint64(60)
	if testing.Short() {
		seeds = 4
	}
	for seed := range seeds {
		r := rand.New(rand.NewPCG(seed, 0))
		numbers := func(count int, most int32) (list []int32) {
			for range count {
				list = append(list, (1+r.Int32N(most))*(1-2*r.Int32N(2)))
			}
			return list
		}
		text := func(list []int32) string { return strings.Trim(fmt.Sprint(append(list, 0)), "[]") }
		var clauses [][]int32
		for len(clauses) < 6 {
			if clauses = append(clauses, numbers(1+r.IntN(3), 3)); !brute.Satisfiable(clauses) {
				clauses = clauses[:len(clauses)-1]
			}
		}
		proof, id := "", int32(7)
		for range 100 {
			line := []string{"", "", "d "}[r.IntN(3)] + text(numbers(r.IntN(3), 4)) + "\n"
			if seed%2 == 1 {
				line = fmt.Sprintln(id, text(numbers(r.IntN(3), 4)), text(numbers(r.IntN(4), id-1)))
			}
			if err := check(clauses, proof+line); err == nil {
				t.Fatalf("%q refutes %v", proof+line, clauses)
			} else if strings.Contains(err.Error(), "ends before") {
				proof, id, accepted = proof+line, id+1, accepted+1
			}
		}
	}
	if accepted < 10*int(seeds) {
		t.Errorf("only %d steps were accepted", accepted)
	}
}

func TestLimitsApply(t *testing.T) {
	endless := bytes.Repeat([]byte("1 2 0\nd 1 2 0\n"), 100_000)
	if err, finished := race.Within(1_000_000, 0, func(t *race.Task) error { return Check(t, square, bytes.NewReader(endless)) }); finished {
		t.Errorf("ran to the end: %v", err)
	}
}

func FuzzCheck(f *testing.F) {
	for _, proof := range []string{"1 0\n0\n", "5 1 0 -3 1 -4 2 0\n6 0 5 3 4 0", "a\x02\x00a\x00", "a\xff\xff\xff\xff\xff\xff\xff\xff\xff\x7f"} {
		f.Add(proof)
	}
	f.Fuzz(func(t *testing.T, proof string) {
		if check(square[:3], proof) == nil {
			t.Error("refuted a satisfiable formula")
		}
	})
}
