package lanes

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/aimtest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

var unlimited = Limits{Cubes: math.MaxInt, Steps: math.MaxInt32}

// cube is a partial assignment of up to 64 bits.
type cube struct{ fixed, values uint64 }

func unpack(c *Cubes) (cubes []cube) {
	for _, p := range c.pages {
		for lane := range Width {
			if p.used[lane/64]>>(lane%64)&1 == 0 {
				continue
			}
			var one cube
			for f, r := range p.rows {
				holds := r[lane/64] >> (lane % 64) & 1
				one.fixed |= holds << (f / 2)
				one.values |= holds & uint64(f) << (f / 2)
			}
			cubes = append(cubes, one)
		}
	}
	return cubes
}

// checkListing wants each point that violates just the given clauses in one cube. Other points may
// lie in one too, unless the listing is exact.
func checkListing(t *rapid.T, f *aim.Formula, listed *Cubes, violated []int, exact bool) {
	cubes := unpack(listed)
	if len(cubes) != listed.Len() {
		t.Fatalf("Len is %d for %d cubes", listed.Len(), len(cubes))
	}
	for point := range 1 << f.Bits {
		homes := 0
		for _, c := range cubes {
			if uint64(point)&c.fixed == c.values {
				homes++
			}
		}
		if wanted := slices.Equal(aimtest.Violated(f, point), violated); homes > 1 || wanted && homes == 0 || exact && !wanted && homes > 0 {
			t.Fatalf("point %b violates %v and lies in %d cubes", point, aimtest.Violated(f, point), homes)
		}
	}
}

func TestListingsAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := aimtest.Random(t)
		f, limits := aimtest.SmallFormula(r), unlimited
		limits.Open = r.IntN(2) * r.IntN(5)
		l, a := NewLister(race.Unlimited(1), f), r.IntN(len(f.Clauses))
		var out Cubes
		l.Aim(r.IntN(len(f.Clauses)), 1)
		if !l.Freed(a, &out, limits) {
			t.Fatal("Freed gave up")
		}
		checkListing(t, f, &out, []int{a}, limits.Open == 0)
		if !l.Solutions(&out, limits) {
			t.Fatal("Solutions gave up")
		}
		checkListing(t, f, &out, nil, limits.Open == 0)
	})
}

func randomLister(seed uint64, bits, clauses int, k kernels) *Lister {
	r := rand.New(rand.NewPCG(seed, 0))
	g := brute.UniformGraph(r, bits, clauses, 3)
	g.Clauses = append(g.Clauses, aimtest.Mixed(r, bits, int(seed%4)*5, 8).Clauses...)
	f := aim.New(g)
	f.Scatter(r)
	l := NewLister(race.Unlimited(1), f)
	l.kernels = k
	return l
}

// The small formulas of the brute-force test never fill the lanes. Clauses that share no bit have
// seven solutions each.
func TestNoNodeIsLostWhileWaiting(t *testing.T) {
	const clauses = 8
	g, want := &qbf.Graph{Bits: 3 * clauses}, 1
	for a := range int32(clauses) {
		g.Clauses, want = append(g.Clauses, []int32{3*a + 1, 3*a + 2, 3*a + 3}), 7*want
	}
	var out Cubes
	NewLister(race.Unlimited(1), aim.New(g)).Solutions(&out, unlimited)
	got := 0
	for _, c := range unpack(&out) {
		got += 1 << (g.Bits - bits.OnesCount64(c.fixed))
	}
	if got != want || out.Len() < 10*Width {
		t.Errorf("%d cubes hold %d solutions, want %d in many pages", out.Len(), got, want)
	}
}

func TestListingsGiveUpAtTheirLimits(t *testing.T) {
	l := randomLister(0, 30, 60, available()[0])
	var out Cubes
	if l.Solutions(&out, Limits{Cubes: 5, Steps: unlimited.Steps}) || l.Solutions(&out, Limits{Cubes: unlimited.Cubes, Steps: 2}) {
		t.Error("a listing past its limit counts as complete")
	}
}

func TestListerKernelsMatchTheirTwins(t *testing.T) {
	for _, k := range available() {
		for seed := range uint64(12) {
			bits := 10 + 9*int(seed)
			got, want := randomLister(seed, bits, 3*bits, k), randomLister(seed, bits, 3*bits, portable)
			var x, y Cubes
			limits := Limits{Open: bits / 4, Cubes: unlimited.Cubes, Steps: 30}
			got.Solutions(&x, limits)
			want.Solutions(&y, limits)
			samePage := func(a, b *page) bool { return a.used == b.used && slices.Equal(a.rows, b.rows) }
			if !samePage(&got.nodes, &want.nodes) || !slices.EqualFunc(x.pages, y.pages, samePage) ||
				!slices.Equal(got.records, want.records) || got.open != want.open || got.report != want.report {
				t.Errorf("%s, seed %d: the listings differ", k.name, seed)
			}
		}
	}
}

func TestTallyAndSiftAgreeWithTheCubes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := aimtest.Random(t)
		f := aimtest.SmallFormula(r)
		var out Cubes
		NewLister(race.Unlimited(1), f).Solutions(&out, unlimited)
		a := r.IntN(len(f.Clauses))
		clause := f.Clauses[a]
		f.Scatter(r)
		var byOpen [aim.MaxSize + 1]int // the cubes that meet the pattern, by the bits that they leave open
	cubes:
		for _, c := range unpack(&out) {
			open := 0
			for j, bit := range clause {
				if c.fixed>>bit&1 == 0 {
					open++
				} else if (aim.Pattern(c.values>>bit)^f.Patterns[a]>>j)&1 != 0 {
					continue cubes
				}
			}
			byOpen[open]++
		}
		frame := aim.Frame{Start: r.IntN(len(clause)), Size: len(clause)}
		if got, want := out.Tally(clause, frame, f.Patterns[a])[frame.Read(f.Patterns[a])], float64(byOpen[0])+nearWeight*float64(byOpen[1]); got != want {
			t.Errorf("the tally is %v, want %v", got, want)
		}
		if out.Sift(f, a, true); out.Len() != byOpen[0] {
			t.Errorf("%d cubes are forbidden, want %d", out.Len(), byOpen[0])
		}
	})
}

func BenchmarkListerKernels(b *testing.B) {
	for _, k := range available() {
		l := randomLister(0, 100, 250, k)
		l.Solutions(new(Cubes), Limits{Cubes: unlimited.Cubes, Steps: 10})
		// A usual trip: half of the lanes wait, and half are free.
		rows, other, r := l.nodes.rows, l.newPage(), rand.New(rand.NewPCG(1, 0))
		var waiting row
		for i := range waiting {
			waiting[i], other.used[i] = r.Uint64(), r.Uint64()
		}
		l.move(other, rows, &waiting)
		for name, kernel := range map[string]func(){
			"propagate": func() { k.propagate(rows, l.program.words, &l.open) },
			"survey":    func() { k.survey(rows, l.program.words, l.records, &l.report) },
			"split":     func() { k.split(rows, other.rows, l.records, &fullRow) },
			"transfer":  func() { k.transfer(other.rows, rows, &l.route) },
		} {
			b.Run(name+"/"+k.name, func(b *testing.B) {
				for b.Loop() {
					kernel()
				}
			})
		}
	}
}
