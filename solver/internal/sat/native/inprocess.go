package native

import "github.com/adsat-solver/adsat/solver/internal/option"

// inprocessor holds what lasts from one round of inprocessing to the next.
type inprocessor struct {
	running      bool
	final        bool // see Finalize
	rounds, next int
	ticks        int64 // spent in all rounds
	searchedAt   int64 // the search's ticks at the last round
	eliminatedAt int64 // and at the last elimination

	nextProbe int
	growth    int // how many clauses the elimination of a variable may add
}

// Finalize promises that no clause is added after the first call, and that only the given literals are
// ever assumed. Simplifying pays sooner then, as nothing will have to be undone.
func (s *Solver) Finalize(assumable ...int32) {
	s.inprocessor.final = true
	for _, literal := range assumable {
		v := s.pack(literal).Var()
		s.states[v].frozen = true
	}
}

// inprocessingDue reports whether the search since the last round has cost enough to pay for another.
func (s *Solver) inprocessingDue() bool {
	p := &s.inprocessor
	return s.schedule.conflicts >= p.next && (p.final || s.paysFor(p.searchedAt, 1))
}

// paysFor reports whether the search since some time has earned work of a few collections, times a factor.
func (s *Solver) paysFor(since, factor int64) bool {
	return s.searchTicks()-since >= factor*int64(option.SATPatience.Get(s.task))*s.sweepCost()
}

// inprocess simplifies the clauses. Each technique gets a fraction of the search's work.
func (s *Solver) inprocess() {
	const eliminationFactor = 4
	p, start := &s.inprocessor, s.now()
	searched := s.searchTicks()
	effort := func(fraction option.Float, since int64) int64 {
		return int64(fraction.Get(s.task) * float64(searched-since))
	}
	eliminating := !s.extension.forbidden && (p.final || s.paysFor(p.eliminatedAt, eliminationFactor))
	s.backtrack(0)
	p.running = true
	if s.collect() {
		s.substitute()
	}
	s.probe(effort(option.SATProbeEffort, p.searchedAt))
	s.vivify(effort(option.SATVivifyEffort, p.searchedAt))
	if eliminating {
		budget := effort(option.SATEliminateEffort, p.eliminatedAt)
		if p.final && p.rounds == 0 {
			budget += effort(option.SATEliminateEffort, searched-firstElimination*s.sweepCost())
		}
		s.eliminate(budget)
		p.eliminatedAt = searched
	}
	s.reorder()
	p.rounds++
	p.next = s.schedule.conflicts + (p.rounds+1)*option.SATInprocessInterval.Get(s.task)
	p.running, p.searchedAt, p.ticks = false, searched, p.ticks+s.now()-start
}

// firstElimination is the search, in collections, that a final solver's first elimination is credited with.
const firstElimination = 500
