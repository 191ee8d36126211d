package native

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
)

// mostBreaks is where the weights of literals stop falling.
const mostBreaks = 31

// walker is local search on the given clauses (Balint and Schöning's probSAT). It flips a literal of
// a false clause, the more likely the fewer clauses that makes false. Assigned variables stay.
type walker struct {
	*Solver
	walked      []ref
	occurrences lists[int32] // indexes of walked
	supports    []int32      // by walked clause: its true literals
	broken      []int32      // the false clauses, and some that no longer are
	listed      []bool       // by walked clause: it is in broken
	falseCount  int
	holding     []bool // by literal

	weights [mostBreaks + 1]float64
	sums    []float64
}

// walk changes the saved phases to the best assignment that local search finds from them.
func (s *Solver) walk() {
	c := &s.schedule
	budget := int64(option.SATWalkEffort.Get(s.task) * float64(s.searchTicks()-c.walkedAt))
	if budget < s.sweepCost() {
		return
	}
	w, end := newWalker(s), s.now()+budget
	var flipped []cnf.Lit // since the best assignment
	for fewest := w.falseCount; fewest > 0 && s.now() < end; {
		l := w.choose(w.falseClause())
		w.flip(l)
		if flipped = append(flipped, l); w.falseCount < fewest {
			for _, l := range flipped {
				s.phases[l.Var()].saved = valueOf(l)
			}
			fewest, flipped = w.falseCount, flipped[:0]
		} else if len(flipped) > 2*len(s.values) {
			flipped = w.changes(flipped[:0])
		}
	}
	c.walkedAt = s.searchTicks()
}

// changes appends the true literals that differ from the saved phases.
func (w *walker) changes(literals []cnf.Lit) []cnf.Lit {
	for v, p := range w.phases {
		if l := literalOf(int32(v), -p.saved); w.holding[l] {
			literals = append(literals, l)
		}
	}
	return literals
}

func newWalker(s *Solver) *walker {
	w := &walker{Solver: s, occurrences: newLists[int32](len(s.values)), holding: make([]bool, len(s.values))}
	for v, p := range s.phases {
		l := literalOf(int32(v), p.saved)
		w.holding[l] = !s.assigned(l)
	}
	literals := 0
	for r := range s.clauses() {
		if !s.header(r).learnt() && !s.satisfied(s.clause(r)) {
			w.walked, literals = append(w.walked, r), literals+len(s.clause(r))
			for _, l := range s.clause(r) {
				w.occurrences.expect(l)
			}
		}
	}
	w.occurrences.layOut()
	w.supports, w.listed = make([]int32, len(w.walked)), make([]bool, len(w.walked))
	for i, r := range w.walked {
		for _, l := range s.clause(r) {
			if w.occurrences.push(l, int32(i)); w.holding[l] {
				w.supports[i]++
			}
		}
		if w.supports[i] == 0 {
			w.noteFalse(int32(i))
		}
	}
	s.work += sweepTicks * literals
	// The base that suits random formulas grows with the clauses' size.
	size := float64(literals) / float64(max(len(w.walked), 1))
	base := min(max(2.5+0.6*(size-3), 2), 7)
	for breaks := range w.weights {
		w.weights[breaks] = math.Pow(base, -float64(breaks))
	}
	return w
}

func (w *walker) noteFalse(i int32) {
	if w.falseCount++; !w.listed[i] {
		w.listed[i], w.broken = true, append(w.broken, i)
	}
}

// falseClause draws one, and returns its open literals.
func (w *walker) falseClause() []cnf.Lit {
	for {
		place, last := w.task.Rand().IntN(len(w.broken)), len(w.broken)-1
		i := w.broken[place]
		if w.work += clauseTicks; w.supports[i] == 0 {
			return w.unassigned(w.clause(w.walked[i]))
		}
		w.listed[i], w.broken[place] = false, w.broken[last]
		w.broken = w.broken[:last]
	}
}

func (w *walker) choose(clause []cnf.Lit) cnf.Lit {
	total := 0.0
	w.sums = w.sums[:0]
	for _, l := range clause {
		breaks, list := 0, w.occurrences.of(l.Not())
		for _, i := range list {
			if *at(w.supports, i) == 1 {
				breaks++
			}
		}
		total += w.weights[min(breaks, mostBreaks)]
		w.sums = append(w.sums, total)
		w.work += literalTicks + len(list)
	}
	i, _ := slices.BinarySearch(w.sums, total*w.task.Rand().Float64())
	return clause[i]
}

func (w *walker) flip(l cnf.Lit) {
	w.holding[l], w.holding[l.Not()] = true, false
	made, lost := w.occurrences.of(l), w.occurrences.of(l.Not())
	for _, i := range made {
		if w.supports[i]++; w.supports[i] == 1 {
			w.falseCount--
		}
	}
	for _, i := range lost {
		if w.supports[i]--; w.supports[i] == 0 {
			w.noteFalse(i)
		}
	}
	w.work += watchTicks * (len(made) + len(lost))
}
