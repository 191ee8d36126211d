package graphproof_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

type tunable struct {
	name  string
	value float64
}

// With these, small graphs are proved by lemmas, by trees, and by exhaustive searches.
var tunables = []tunable{{"exact.charts", 0}, {"exact.sift", -500}, {"exact.opening", 0}}

// prove returns the certificate of all reductions and the search, or nil for an Unsat graph.
// A tunable is changed first.
func prove(t testing.TB, g *qbf.Graph, change tunable) []byte {
	t.Helper()
	task, settings := race.Unlimited(1), option.Settings{Certify: true}
	settings, err := settings.With(change.name, change.value)
	if err != nil {
		t.Fatal(err)
	}
	task.Configure(settings)
	core := reduce.Whole(g).Core(task)
	var solved []reduce.Solved
	for _, part := range core.Components(task) {
		answer := exact.Solve(task, part.Graph)
		if answer.Verdict != qbf.Sat {
			return nil
		}
		solved = append(solved, reduce.Solved{Part: part, Answer: answer})
	}
	r, err := core.Join(task, solved).Proof.Reader()
	if err != nil {
		t.Fatal(err)
	}
	certificate, _ := io.ReadAll(r)
	return certificate
}

var decoder, _ = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))

func unpack(t testing.TB, certificate []byte) (list []uint64) {
	t.Helper()
	_, frames, _ := bytes.Cut(certificate, []byte("\n"))
	body, err := decoder.DecodeAll(frames, nil)
	if err != nil {
		t.Fatal(err)
	}
	for len(body) > 0 {
		n, size := binary.Uvarint(body)
		list, body = append(list, n), body[size:]
	}
	return list
}

// lastSat adds clauses for as long as the graph stays Sat, and returns it with its certificate.
func lastSat(t testing.TB, r *rand.Rand, bits int) (g *qbf.Graph, certificate []byte) {
	t.Helper()
	change := tunables[r.IntN(len(tunables))]
	for larger := (qbf.Graph{Bits: bits}); ; {
		next := prove(t, &larger, change)
		if next == nil {
			return g, certificate
		}
		g, certificate = &qbf.Graph{Bits: bits, Clauses: larger.Clauses}, next
		larger.Clauses = append(larger.Clauses, brute.UniformGraph(r, bits, 1, 2+min(r.IntN(4), 1)).Clauses...)
	}
}

// harden takes a bit out of a clause, or swaps it for another.
func harden(r *rand.Rand, g *qbf.Graph) *qbf.Graph {
	clauses := cnf.CloneClauses(g.Clauses)
	c := r.IntN(len(clauses))
	if bit := 1 + r.Int32N(int32(g.Bits)); slices.Contains(clauses[c], bit) {
		clauses[c] = clauses[c][1:]
	} else {
		clauses[c][0] = bit
	}
	return &qbf.Graph{Bits: g.Bits, Clauses: clauses}
}

func mutate(r *rand.Rand, list []uint64) []uint64 {
	list = slices.Clone(list)
	at := r.IntN(len(list))
	end := min(len(list), at+1+r.IntN(4))
	switch r.IntN(5) {
	case 0:
		list[at] ^= 1 << r.IntN(6)
	case 1:
		list[at] = r.Uint64() >> r.IntN(64)
	case 2:
		list[at] = list[r.IntN(len(list))]
	case 3:
		return slices.Delete(list, at, end)
	default:
		return slices.Insert(list, at, slices.Clone(list[at:end])...)
	}
	return list
}

// The proof of a Sat graph comes close to one for its Unsat neighbours, and so do its mutants.
func TestNoMutantProvesAnUnsatGraph(t *testing.T) {
	graphs := 75
	if testing.Short() {
		graphs = 4
	}
	r := rand.New(rand.NewPCG(1, 0))
	var rejected int
	for range graphs {
		g, certificate := lastSat(t, r, 4+r.IntN(2))
		if err := check(g, certificate); err != nil || brute.Graph(g) != qbf.Sat {
			t.Fatalf("%v is %v, and its check says %v", g, brute.Graph(g), err)
		}
		proof := unpack(t, certificate)
		for range 8 {
			other := harden(r, g)
			if brute.Graph(other) == qbf.Sat {
				continue
			}
			for i, mutant := 0, proof; i < 60; i, mutant = i+1, mutate(r, proof) {
				if check(other, pack(other, mutant)) == nil {
					t.Fatalf("%v passes as a proof for the Unsat graph %v", mutant, other)
				}
				rejected++
			}
		}
	}
	if rejected < 60*graphs {
		t.Errorf("only %d mutants were tried", rejected)
	}
}

func TestEveryCutIsRejected(t *testing.T) {
	g, certificate := lastSat(t, rand.New(rand.NewPCG(2, 0)), 7)
	for size := range certificate {
		if check(g, certificate[:size]) == nil {
			t.Errorf("the first %d of %d bytes pass", size, len(certificate))
		}
	}
	proof := unpack(t, certificate)
	for size := range proof {
		if check(g, pack(g, proof[:size])) == nil {
			t.Errorf("the first %d of %d numbers pass", size, len(proof))
		}
	}
}

// FuzzCheck offers garbage, both as numbers and as frames, for an Unsat graph.
func FuzzCheck(f *testing.F) {
	g := graph("1 2 0 1 3 0 1 4 0 2 3 0 2 4 0 3 4 0")
	r := rand.New(rand.NewPCG(3, 0))
	for range 10 {
		_, certificate := lastSat(f, r, 4)
		var seed []byte
		for _, n := range unpack(f, certificate) {
			seed = binary.AppendUvarint(seed, n)
		}
		f.Add(seed)
	}
	header, _, _ := bytes.Cut(pack(g, nil), []byte("\n"))
	header = slices.Clip(append(header, '\n'))
	f.Fuzz(func(t *testing.T, body []byte) {
		if check(g, encoder.EncodeAll(body, header)) == nil || check(g, append(header, body...)) == nil {
			t.Error("an Unsat graph passes")
		}
	})
}
