package duel

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/aimtest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func TestAgreesWithBruteForce(t *testing.T) { aimtest.AgreesWithBruteForce(t, Solve) }

func TestTakesAnyShape(t *testing.T) { aimtest.TakesAnyShape(t, Solve) }

func TestSeedRepeats(t *testing.T) { aimtest.SeedRepeats(t, Solve) }

// Each of these needs its wide clauses, which move at random while the temperature suits the others.
func TestSettlesWideClauses(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a long search")
	}
	for _, g := range []*qbf.Graph{
		{Bits: 11, Clauses: [][]int32{
			{3, 2, 4}, {10, 1, 3}, {8, 11, 5, 6}, {6, 9, 8, 5, 11}, {1, 3, 6, 11, 2, 10}, {9, 4, 7, 6}, {6, 11, 1, 3, 2, 10},
			{4, 9, 2, 6}, {5, 3, 11, 8}, {5, 4, 11, 10, 1}, {1, 3, 7, 4, 6}, {11, 9, 4, 6, 10}, {5, 7, 3, 8}, {6, 7, 5, 11},
			{6, 3, 2}, {4, 8, 2, 11}, {1, 7, 5, 2, 6, 4}, {2, 8}, {10, 8, 7, 5, 2}, {11, 4, 8, 5, 1, 2}, {11}, {6, 2, 10, 7, 8, 1},
		}},
		{Bits: 11, Clauses: [][]int32{
			{2, 4, 6, 7, 8, 10}, {11, 4, 3, 6, 1}, {1, 4, 10, 6}, {11, 6, 3}, {9, 2, 8, 5, 7, 11}, {7, 2, 11, 10, 3}, {6, 9, 7, 4},
			{6, 5, 1, 11}, {9, 11, 4, 7, 8, 10}, {4, 11, 1, 8}, {9, 4, 1, 11, 2}, {9, 1}, {7, 6, 4}, {2, 5}, {1, 6, 11, 2},
			{11, 8, 9}, {10, 8, 11}, {8, 10, 1, 11}, {4, 9, 1}, {6, 2, 3, 4, 10, 11}, {6, 4, 2, 5, 8, 1}, {6, 10, 4, 1},
		}},
	} {
		aimtest.WantWitness(t, Solve, g, 5e8)
	}
}

// focused makes runs at full focus, with no squeeze.
func focused(t *race.Task, g *qbf.Graph) engine.Answer {
	return aim.Search(g, func(f *aim.Formula) bool {
		d, p := newDuel(t, f, roundSweeps), newPlan(t, f, roundSweeps)
		for p.focus = mostFocus; !d.run(p); {
			p.rounds++
		}
		return true
	})
}

func TestFocusedRunsAgreeWithBruteForce(t *testing.T) { aimtest.AgreesWithBruteForce(t, focused) }

func TestCoresFollowTheFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := aimtest.SmallFormula(aimtest.Random(t))
		task := race.Unlimited(1)
		d, p := newDuel(task, f, 3), newPlan(task, f, 3)
		p.focus = mostFocus
		d.run(p)
		if len(d.aimer.views) != len(cores)+1 {
			t.Fatalf("got %d views", len(d.aimer.views))
		}
		for _, v := range d.aimer.views {
			if !v.follows(f.Patterns) {
				t.Fatal("a view has missed a move")
			}
		}
	})
}

func TestFocusShortensRefutations(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a long search")
	}
	f := aim.New(brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 180, 580, 3))
	steps := func(focus float64) int {
		task := race.Unlimited(1)
		d := newDuel(task, f, roundSweeps)
		// With no sweeps to its name, the plan allows no listing that would end the run early.
		d.run(&plan{task: task, stepTicks: 1, rounds: 1500, focus: focus})
		if !d.refute(1e6) {
			t.Fatalf("focus %v: solutions are left", focus)
		}
		return d.lister.Steps()
	}
	if without, with := steps(0), steps(mostFocus); 3*with > 2*without {
		t.Errorf("%d steps with focus, and %d without", with, without)
	}
}

func TestListingsStayShortEnoughForOtherSolvers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for k, most := range map[int]int{3: 50_000, 4: 7000} {
		p := newPlan(race.Unlimited(1), aim.New(brute.UniformGraph(r, 300, 900, k)), roundSweeps)
		for range 30 {
			p.learn(tooDeep)
		}
		if steps := p.steps(); steps > most || steps < most/2 || p.focus != mostFocus {
			t.Errorf("K=%d: %d steps at focus %v", k, steps, p.focus)
		}
	}
}

func TestRoundsAndListingsDoNotAllocate(t *testing.T) {
	f := aim.New(brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 60, 125, 3))
	task := race.Unlimited(1)
	d, p := newDuel(task, f, roundSweeps), newPlan(task, f, roundSweeps)
	p.focus = mostFocus
	d.run(p)
	if n := testing.AllocsPerRun(100, func() { d.round(); d.refute(50) }); n > 0 {
		t.Errorf("%v allocations a round", n)
	}
}
