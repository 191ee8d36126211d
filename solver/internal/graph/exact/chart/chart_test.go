package chart

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func position(g *qbf.Graph) *online.Position {
	p := &online.Position{Size: len(g.Clauses)}
	for i, clause := range g.Clauses {
		for _, bit := range clause {
			p.Clauses[i] |= 1 << (bit - 1)
		}
	}
	return p
}

// referee plays the online game on a chart's stages, one set of clauses at a time.
type referee struct {
	graph  *online.Position
	layers [][]uint32
	known  map[[2]uint64]bool
}

func (r *referee) adversaryWins(spent uint32, clauses uint64) bool {
	count := bits.OnesCount32(spent)
	if clauses == 0 || clauses&^r.graph.Star(^spent) != 0 {
		return clauses != 0
	}
	wins, known := r.known[[2]uint64{uint64(spent), clauses}]
	if !known {
		wins = !slices.ContainsFunc(r.layers[count+1], func(next uint32) bool {
			return spent&^next == 0 && r.leadsOn(next) && !r.hasSplit(next, clauses, clauses&r.graph.Star(next^spent))
		})
		r.known[[2]uint64{uint64(spent), clauses}] = wins
	}
	return wins
}

// leadsOn reports whether the game can be played to its end from a stage.
func (r *referee) leadsOn(spent uint32) bool {
	count := bits.OnesCount32(spent)
	return count+1 == len(r.layers) || slices.ContainsFunc(r.layers[count+1], func(next uint32) bool {
		return spent&^next == 0 && r.leadsOn(next)
	})
}

func (r *referee) hasSplit(next uint32, clauses, star uint64) bool {
	for side := star; ; side = (side - 1) & star {
		if r.adversaryWins(next, clauses&^side) && r.adversaryWins(next, clauses&^(star^side)) {
			return true
		} else if side == 0 {
			return false
		}
	}
}

// subset returns the star's clauses that a member of a family stands for.
func subset(star uint64, member uint) (clauses uint64) {
	for ; member != 0; member, star = member>>1, star&(star-1) {
		clauses |= star & -star * uint64(member&1)
	}
	return clauses
}

func TestTablesAgreeWithPlay(t *testing.T) {
	r, task := rand.New(rand.NewPCG(1, 0)), race.Unlimited(1)
	outcomes, depths := map[bool]int{}, map[int]int{}
	for round := range 12 {
		bitCount := 4 + round
		course := NewCourse(task, position(brute.UniformGraph(r, bitCount, min(bitCount*8/5, 1<<(bitCount-2)), 3)))
		c, first := course.Sketch(task), min(round/4, 2)
		if round%2 == 0 {
			c, first = course.Refine(task, c, 2), keptTables
		}
		graph, play := course.Graph, referee{course.Graph, c.Layers, map[[2]uint64]bool{}}
		for bit := first; bit < len(course.Bits); bit++ {
			layout, spent := &course.Layouts[bit], uint32(2<<bit-1)
			depths[c.Tables[bit].depth]++
			for range 6 {
				branch := (r.Uint64() | ^graph.Star(spent>>1)) & graph.All() &^ layout.gone
				sides := c.Tables[bit].Sides([]Key{layout.Key(branch)}, ^Key(0), ^Key(0))
				for member := range uint(64) {
					left := branch &^ (layout.inner ^ subset(layout.inner, member))
					wins := play.adversaryWins(spent, left)
					if outcomes[wins]++; wins != (sides>>member&1 != 0) {
						t.Fatalf("%v after bit %d: the adversary's win of %b is %v, but not in the table", graph, bit, left, wins)
					}
				}
			}
		}
	}
	if outcomes[true] < 1000 || outcomes[false] < 1000 || len(depths) < 2 {
		t.Errorf("too one-sided: outcomes %v, depths %v", outcomes, depths)
	}
}

func TestShortMemoryGivesNoChart(t *testing.T) {
	task := race.Unlimited(1)
	settings, _ := option.Settings{}.With("exact.charts", 1)
	task.Configure(settings)
	course := NewCourse(task, position(brute.UniformGraph(rand.New(rand.NewPCG(2, 0)), 26, 42, 3)))
	if course.Sketch(task) != nil {
		t.Error("a chart of 26 bits fits a megabyte")
	}
}

func TestWideStarGivesNoCourse(t *testing.T) {
	for copies, want := range map[int]bool{WidestStar: true, WidestStar + 1: false} {
		g := &qbf.Graph{Bits: 5, Clauses: slices.Repeat([][]int32{{1, 2, 3, 4, 5}}, copies)}
		if got := NewCourse(race.Unlimited(1), position(g)) != nil; got != want {
			t.Errorf("%d clauses a bit: got a course %v, want %v", copies, got, want)
		}
	}
}
