//go:build !purego

package count

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type kernelSet struct {
	name      string
	available bool
	tally     func(rows *uint64, blockBytes int, mask *uint64, base, free, invert uint64) int
	adjust    func(rows *uint64, blockBytes int, mask *uint64, base, free, invert uint64)
	union     func(rows *uint64, size int, cubes *uint64, count int) int
}

var kernelSets = []kernelSet{
	{"AVX2", hasAVX2, tallyAVX2, adjustAVX2, unionAVX2},
	{"AVX512", hasAVX512, tallyAVX512, adjustAVX512, unionAVX512},
}

func randomRows(r *rand.Rand, n int) []row {
	rows := make([]row, n)
	for i := range rows {
		for w := range rowWords {
			rows[i][w] = r.Uint64()
		}
	}
	return rows
}

func randomCubes(r *rand.Rand, n, blocks int) []cube {
	cubes := make([]cube, n)
	for i, mask := range randomRows(r, n) {
		free := r.Uint64N(uint64(blocks)) | r.Uint64N(uint64(blocks))
		cubes[i] = cube{mask, r.Uint64N(uint64(blocks)) &^ free, free}
	}
	return cubes
}

func TestKernelsMatchTwins(t *testing.T) {
	for _, set := range kernelSets {
		t.Run(set.name, func(t *testing.T) {
			if !set.available {
				t.Skip("the processor lacks these instructions")
			}
			r := rand.New(rand.NewPCG(1, 0))
			for range 300 {
				blocks, stride, invert := 1<<r.IntN(6), 3+r.IntN(6), -r.Uint64N(2)
				want := randomRows(r, blocks*stride)
				got := slices.Clone(want)
				cubes, scratch := randomCubes(r, 1+r.IntN(4), blocks), make([]row, blocks)
				size := set.union(&scratch[0][0], blocks, &cubes[0].mask[0], len(cubes))
				if !slices.Equal(scratch, make([]row, blocks)) || size != unionPortable(scratch, cubes) {
					t.Fatalf("unions differ on %+v", cubes)
				}
				c := &cubes[0]
				if set.tally(&got[0][0], stride*rowBytes, &c.mask[0], c.base, c.free, invert) != tallyPortable(want, stride, c, invert) {
					t.Fatalf("tallies differ on %+v", c)
				}
				set.adjust(&got[0][0], stride*rowBytes, &c.mask[0], c.base, c.free, invert)
				if adjustPortable(want, stride, c, invert); !slices.Equal(got, want) {
					t.Fatalf("tables differ after adjusting %+v", c)
				}
			}
		})
	}
}

func BenchmarkKernels(b *testing.B) {
	const blocks, stride = 512, 6
	rows := randomRows(rand.New(rand.NewPCG(1, 0)), blocks*stride)
	c := &cube{mask: rows[0], free: 0b101110111}
	scratch := make([]row, blockCount(maxLeafVars))
	cubes := randomCubes(rand.New(rand.NewPCG(1, 0)), 20, len(scratch))
	run := func(name string, kernel func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel()
			}
		})
	}
	run("tally/portable", func() { tallyPortable(rows, stride, c, violatingOne) })
	run("adjust/portable", func() { adjustPortable(rows, stride, c, increment) })
	run("union/portable", func() { unionPortable(scratch, cubes) })
	for _, set := range kernelSets {
		if set.available {
			run("union/"+set.name, func() { set.union(&scratch[0][0], len(scratch), &cubes[0].mask[0], len(cubes)) })
			run("tally/"+set.name, func() { set.tally(&rows[0][0], stride*rowBytes, &c.mask[0], c.base, c.free, violatingOne) })
			run("adjust/"+set.name, func() { set.adjust(&rows[0][0], stride*rowBytes, &c.mask[0], c.base, c.free, increment) })
		}
	}
}
