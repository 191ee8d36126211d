package native

import "github.com/adsat-solver/adsat/solver/internal/option"

const (
	// firstAdvance is the search, in collections, that a final solver's first round is credited with.
	firstAdvance = 500
	// eliminationPatience is how much longer an incremental solver waits for what it may have to undo.
	eliminationPatience = 4
)

// inprocessor holds what lasts from one round of inprocessing to the next.
type inprocessor struct {
	running      bool
	final        bool // see Finalize
	patience     int64
	rounds, next int
	ticks        int64 // spent in all rounds
	searchedAt   int64 // the search's ticks at the last round
	eliminatedAt int64 // and at the last elimination

	merged    bool // the last search for congruent gates found some
	nextProbe int
	growth    int // how many clauses the elimination of a variable may add
}

// inprocessingDue reports whether a round is due. An incremental solver needs enough conflicts and
// enough work since the last one, and a final solver either.
func (s *Solver) inprocessingDue() bool {
	p := &s.inprocessor
	if p.final {
		return s.schedule.conflicts >= p.next || s.paysFor(p.searchedAt, int64(p.rounds+1)*int64(p.rounds+1))
	}
	return s.schedule.conflicts >= p.next && s.paysFor(p.searchedAt, 1)
}

// paysFor reports whether the search since some time has cost many collections, times a factor.
func (s *Solver) paysFor(since, factor int64) bool {
	return s.searchTicks()-since > factor*s.inprocessor.patience*s.sweepCost()
}

// inprocess runs a round, unless memory is too short for its tables.
func (s *Solver) inprocess() {
	p, start := &s.inprocessor, s.now()
	searched := s.searchTicks()
	if s.task.Room(s.footprint()) {
		s.backtrack(0)
		p.running = true
		s.simplify(searched)
		s.reorder()
	}
	p.rounds++
	p.next = s.schedule.conflicts + (p.rounds+1)*option.SATInprocessInterval.Get(s.task)
	p.running, p.searchedAt, p.ticks = false, searched, p.ticks+s.now()-start
}

// simplify gives each technique a fraction of the search's work since it last ran.
func (s *Solver) simplify(searched int64) {
	p, advance := &s.inprocessor, int64(0)
	if p.final && p.rounds == 0 {
		advance = firstAdvance * s.sweepCost()
	}
	effort := func(fraction option.Float, since int64) int64 {
		return int64(fraction.Get(s.task) * float64(searched-since))
	}
	eliminating := !s.extension.forbidden && (p.final || s.paysFor(p.eliminatedAt, eliminationPatience))
	if s.collect() {
		s.substitute()
	}
	p.merged = (p.rounds == 0 || p.merged) && s.mergeCongruent(effort(option.SATCongruenceEffort, p.searchedAt-advance))
	if p.merged && s.collect() {
		s.substitute()
	}
	s.probe(effort(option.SATProbeEffort, p.searchedAt))
	s.vivify(effort(option.SATVivifyEffort, p.searchedAt))
	if eliminating {
		s.eliminate(effort(option.SATEliminateEffort, p.eliminatedAt-advance))
		p.eliminatedAt = searched
	}
}
