//go:build !purego

package online

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type kernel struct {
	name      string
	available bool
	reduce    func(*Batch, *Position, Odds)
	hash      func(*lanes, *reduction, uint32, *keyFactors)
}

var kernels = []kernel{
	{"Go", true, reduceLanesGo, hashLanesGo},
	{"AVX2", hasAVX2, reduceHalves, hashHalves},
	{"AVX512", hasAVX512, reduceWhole, hashWhole},
}

var testFactors = drawKeyFactors(rand.New(rand.NewPCG(1, 0)))

func (k kernel) run(b *Batch, source *Position, safe Odds) {
	k.reduce(b, source, safe)
	b.lost &= 1<<b.size - 1
	k.hash(&b.lanes, &b.reduction, b.doubtful, &testFactors)
}

// randomBatch fills a batch with parts of source, which each lack a few clauses and the same few bits.
func randomBatch(r *rand.Rand, source *Position, count int) *Batch {
	b := new(Batch)
	free := r.Uint32() | r.Uint32()
	for range count {
		b.Add(source.All()&(r.Uint64()|r.Uint64()), free)
	}
	return b
}

func TestKernelsMatchTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var lost, doubtful uint32
	for range 1500 {
		bitCount := 2 + r.IntN(MaxBits-1)
		source := randomPosition(r, bitCount, 1+r.IntN(min(MaxClauses, 3*bitCount)), 1+r.IntN(4), 4+r.IntN(6))
		input, safe := randomBatch(r, source, 1+r.IntN(Lanes)), r.Int32N(10_000)
		want := *input
		kernels[0].run(&want, source, safe)
		lost, doubtful = lost|want.lost, doubtful|want.doubtful
		for _, k := range kernels[1:] {
			if got := *input; k.available {
				k.run(&got, source, safe)
				compareBatches(t, k.name, &got, &want)
			}
		}
	}
	if lost&doubtful != 1<<Lanes-1 {
		t.Errorf("some lane was never lost (%x) or never doubtful (%x)", lost, doubtful)
	}
}

func compareBatches(t *testing.T, name string, got, want *Batch) {
	t.Helper()
	if got.lost != want.lost || got.doubtful != want.doubtful {
		t.Fatalf("%s: lost %x and doubtful %x, want %x and %x", name, got.lost, got.doubtful, want.lost, want.doubtful)
	}
	clauses := func(b *Batch, lane int) []uint32 {
		var p Position
		b.extract(lane, &b.reduction, &p)
		return slices.Sorted(slices.Values(p.Clauses[:p.Size]))
	}
	for lane := range Lanes {
		if want.doubtful>>lane&1 == 0 {
			continue
		}
		if a, b := clauses(got, lane), clauses(want, lane); !slices.Equal(a, b) {
			t.Fatalf("%s: lane %d holds %x, want %x", name, lane, a, b)
		}
		if got.key(lane) != want.key(lane) || got.Odds(lane) != want.Odds(lane) {
			t.Fatalf("%s: lane %d has another key or other odds than its twin", name, lane)
		}
	}
}

// benchmarkKernels times each kernel on the children of branches of a 20-bit graph.
func benchmarkKernels(b *testing.B, step func(kernel, *Batch, *Position)) {
	r := rand.New(rand.NewPCG(1, 0))
	source := randomPosition(r, 18, 29, 3, 3)
	batches := make([]Batch, 64)
	for i := range batches {
		clause, other := source.Clauses[i%source.Size], source.Clauses[(i+1)%source.Size]
		bit := other & -other
		branch := source.All() &^ (source.Star(clause) & r.Uint64())
		for range Lanes {
			batches[i].Add(branch&^(source.Star(bit)&r.Uint64()), ^(clause | bit))
		}
	}
	for _, k := range kernels {
		b.Run(k.name, func(b *testing.B) {
			if !k.available {
				b.Skip("not on this processor")
			}
			for i := range batches {
				k.run(&batches[i], source, math.MaxInt16)
			}
			for i := 0; b.Loop(); i++ {
				step(k, &batches[i%len(batches)], source)
			}
		})
	}
}

func BenchmarkReduceLanes(b *testing.B) {
	benchmarkKernels(b, func(k kernel, batch *Batch, source *Position) {
		k.reduce(batch, source, 0)
	})
}

func BenchmarkHashLanes(b *testing.B) {
	benchmarkKernels(b, func(k kernel, batch *Batch, _ *Position) {
		k.hash(&batch.lanes, &batch.reduction, batch.doubtful, &testFactors)
	})
}
