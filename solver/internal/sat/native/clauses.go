package native

import "slices"

// ref is a clause's offset in the arena. Binary clauses live in the watch lists alone: their ref
// is binaryRef, and as a reason it also holds the other literal.
type ref uint32

const (
	noRef     ref = 0
	binaryRef ref = 1 << 31
)

// A clause in the arena is a header and then its literals, the two watched ones first.
const (
	sizeWord = iota
	infoWord
	searchWord // where the last search for a watch ended
	headerWords
)

// The info word holds these flags, and above them the glue, which is 0 in an original clause.
const (
	usedFlag = 1 << iota
	sparedFlag
	garbageFlag
	glueShift = iota
)

func (s *Solver) clause(r ref) []lit {
	start := r + headerWords
	return s.arena[start : start+ref(s.arena[r+sizeWord])]
}

func (s *Solver) glue(r ref) int { return int(s.arena[r+infoWord] >> glueShift) }

// watch names a clause, and a literal of it whose truth makes a visit needless.
type watch struct {
	blocker lit
	clause  ref
}

type span struct{ start, size, capacity uint32 }

// watchLists keeps all lists in one slice, which the garbage collector need not scan.
type watchLists struct {
	lists []span // by literal
	pool  []watch
}

func (w *watchLists) of(l lit) []watch {
	list := w.lists[l]
	return w.pool[list.start : list.start+list.size]
}

func (w *watchLists) push(l lit, entry watch) {
	list := &w.lists[l]
	if list.size == list.capacity {
		w.enlarge(list)
	}
	w.pool[list.start+list.size] = entry
	list.size++
}

func (w *watchLists) enlarge(list *span) {
	start, capacity := len(w.pool), max(4, 2*int(list.capacity))
	if start+capacity > cap(w.pool) {
		w.pool = slices.Grow(w.pool, max(capacity, start))
	}
	w.pool = w.pool[:start+capacity]
	copy(w.pool[start:], w.pool[list.start:list.start+list.size])
	list.start, list.capacity = uint32(start), uint32(capacity)
}

// attach stores a clause of two or more literals, and returns it as a reason for the first.
func (s *Solver) attach(clause []lit, glue int) ref {
	if len(clause) == 2 {
		s.watchPair(clause[0], clause[1], binaryRef)
		return binaryRef | ref(clause[1])
	}
	r := ref(len(s.arena))
	if need := headerWords + len(clause); len(s.arena)+need > cap(s.arena) {
		s.arena = slices.Grow(s.arena, max(need, len(s.arena)))
	}
	s.arena = append(s.arena, lit(len(clause)), lit(glue<<glueShift|usedFlag), 2)
	s.watchPair(clause[0], clause[1], r)
	s.arena = append(s.arena, clause...) // last: during compaction this overwrites clause
	if glue > 0 {
		s.learnts = append(s.learnts, r)
	}
	return r
}

func (s *Solver) watchPair(a, b lit, r ref) {
	s.watches.push(a, watch{b, r})
	s.watches.push(b, watch{a, r})
}

// openLiterals drops a clause's repeated and fixed literals, and reports whether it can still be false.
func (s *Solver) openLiterals(clause []int32) (open []lit, needed bool) {
	open, needed = s.added[:0], true
	for _, literal := range clause {
		l := s.convert(literal)
		mark, sign := &s.analysis.marks[l.variable()], uint8(1+l&1)
		switch {
		case s.values[l] != 0 && s.levelOf(l) == 0:
			needed = needed && s.values[l] == isFalse
		case *mark == 0:
			*mark, open = sign, append(open, l)
		case *mark != sign:
			needed = false
		}
	}
	for _, l := range open {
		s.analysis.marks[l.variable()] = 0
	}
	s.added = open
	return open, needed
}

// insert adds an original clause, and backtracks to where it would first have had an effect.
func (s *Solver) insert(clause []lit) {
	if len(clause) < 2 {
		s.backtrack(0)
		if s.refuted = len(clause) == 0; !s.refuted {
			s.assign(clause[0], noRef)
		}
		return
	}
	s.bringBestWatch(clause)
	s.bringBestWatch(clause[1:])
	first, second := clause[0], clause[1]
	reason, level := s.attach(clause, 0), s.levelOf(second)
	switch {
	case s.values[second] != isFalse, s.values[first] == isTrue && s.levelOf(first) <= level:
	case s.values[first] == isFalse && s.levelOf(first) == level:
		s.backtrack(level - 1)
	default:
		s.backtrack(level)
		s.assign(first, reason)
	}
}

// bringBestWatch moves to the front a literal that is not false, or else the last to become so.
func (s *Solver) bringBestWatch(clause []lit) {
	best := 0
	for i, l := range clause {
		if s.values[l] != isFalse {
			best = i
			break
		}
		if s.levelOf(l) > s.levelOf(clause[best]) {
			best = i
		}
	}
	clause[0], clause[best] = clause[best], clause[0]
}
