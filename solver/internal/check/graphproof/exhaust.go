package graphproof

import (
	"fmt"
	"math/bits"
	"slices"
)

const (
	exhaustName = wordSize + 1 // stands where a fork has its bit
	widestLevel = 20           // clauses of a bit whose signs are gone through
	readTicks   = 20
	branchBytes = 8
)

// level is a bit of an exhaustive search. A branch is the set of clauses, renumbered, that some values
// of the bits above leave unsatisfied.
type level struct {
	star  uint64
	empty uint64 // clauses that have no bit left before this one is spent
	// Sets of the first few clauses of the star are the digits of a word. The others are the overflow.
	subsets  [64]uint64
	digits   uint64 // that stand for distinct sets
	overflow uint64
	// A digit is 0 only if the branch, with that set for the first few clauses, is Sat on the later bits.
	bound automaton

	branches []uint64
}

// exhaust checks that the graph is satisfiable under all signs that agree with the cases on the path.
func (s *search) exhaust() {
	order, clauses, stages := s.numbers(), s.numbers(), s.numbers()
	var spent uint64
	for i := range s.path {
		s.path[i].needs, spent = s.path[i].sides, spent|s.path[i].bit
	}
	if !isPermutation(clauses, len(s.clauses)) {
		s.failf("an exhaustive search does not list each clause once")
	}
	if s.err != nil {
		return
	}
	graph := make([]uint64, len(clauses))
	for i, number := range clauses {
		graph[i] = s.clauses[number-1]
	}
	key := fmt.Sprint(graph, spent, order, stages)
	if _, known := s.bounds[key]; !known {
		s.bounds[key] = s.levels(graph, spent, order, stages)
		s.hold(int64(len(key)))
	}
	if s.err != nil {
		return
	}
	levels := s.bounds[key]
	branches := []uint64{1<<len(graph) - 1}
	spent = 0
	for _, f := range s.path {
		spent |= f.bit
		var group uint64
		for i, number := range clauses {
			group |= f.sides[0] >> (number - 1) & 1 << i
		}
		branches = s.children(nil, branches, group, holding(graph, f.bit)^group, ^holding(graph, ^spent))
		s.hold(branchBytes * int64(len(branches)))
		defer s.hold(-branchBytes * int64(len(branches)))
	}
	if !s.satisfiable(levels, branches, 0, 0) {
		s.failf("an exhaustive search meets signs that it cannot satisfy")
	}
}

// numbers reads a list up to its closing 0.
func (c *checker) numbers() (list []uint64) {
	for n := c.number(); n != 0; n = c.number() {
		list = append(list, n)
		c.hold(8)
	}
	c.hold(-8 * int64(len(list)))
	return list
}

func isPermutation(list []uint64, size int) bool {
	sorted := slices.Sorted(slices.Values(list))
	for i, n := range sorted {
		if n != uint64(i+1) {
			return false
		}
	}
	return len(list) == size && size > 0
}

// holding returns the clauses that have one of the bits.
func holding(graph []uint64, bits uint64) (clauses uint64) {
	for i, clause := range graph {
		if clause&bits != 0 {
			clauses |= 1 << i
		}
	}
	return clauses
}

// game is a stage's diagram. It says no to a set of clauses only if that set, with all the clauses
// that have no spent bit, is Sat on the free bits.
type game struct {
	*diagrams
	root uint32
}

// play works out a stage. The player wins if there is a bit whose every split leaves a part that an
// earlier stage has said no to. When no clause has a free bit, only the empty set is Sat.
func (c *checker) play(graph []uint64, spent uint64, earlier map[uint64]game) game {
	d, root := c.newDiagrams(), uint32(yes)
	defer d.release()
	if holding(graph, ^spent) == 0 {
		root = no
		for i := range graph {
			root = d.add(vertex{1 << i, root, yes})
		}
	}
	and := d.pointwise(func(a, b uint64) uint64 { return a & b })
	for free := ^spent; free != 0; free &= free - 1 {
		if next, known := earlier[spent|free&-free]; known {
			star := holding(graph, free&-free)
			root = and(root, d.divisible(d.copyFrom(next.diagrams, next.root), star, star&^holding(graph, spent)))
		}
	}
	kept := c.newDiagrams()
	root = kept.copyFrom(d, root)
	kept.seal()
	return game{kept, root}
}

// levels prepares a search of the bits in order, after the spent ones.
func (c *checker) levels(graph []uint64, spent uint64, order, stages []uint64) (levels []level) {
	games := map[uint64]game{}
	for _, stage := range stages {
		if _, known := games[stage]; !known {
			games[stage] = c.play(graph, stage, games)
		}
	}
	for _, name := range order {
		bit := uint64(1) << (name - 1)
		after, known := games[spent|bit]
		l := level{star: holding(graph, bit), empty: ^holding(graph, ^spent)}
		if bit&^spent == 0 || !known || bits.OnesCount64(l.star) > widestLevel {
			c.failf("bit %d is out of range, spent, in over %d clauses, or leads to no stage", name, widestLevel)
			return nil
		}
		l.overflow = l.star
		for i := range wordClauses {
			for subset := range 1 << i {
				l.subsets[subset|1<<i] = l.subsets[subset] | l.overflow&-l.overflow
			}
			l.overflow &= l.overflow - 1
		}
		l.digits = 1<<(1<<bits.OnesCount64(l.star^l.overflow)) - 1
		d := c.newDiagrams()
		l.bound = d.automaton(d.widened(d.copyFrom(after.diagrams, after.root), l.star^l.overflow), len(graph))
		d.release()
		levels, spent = append(levels, l), spent|bit
	}
	for _, g := range games {
		g.release()
	}
	return levels
}

// children appends what is left of the branches when either of two sets is satisfied. It leaves out
// those with an empty clause, and one that holds its sibling, which only costs the player a choice.
func (c *checker) children(list, branches []uint64, first, second, empty uint64) []uint64 {
	c.task.Tick(readTicks * len(branches))
	for _, b := range branches {
		x, y := b&^first, b&^second
		if x&empty == 0 && (x != b || y == b) {
			list = append(list, x)
		}
		if y&empty == 0 && y != b {
			list = append(list, y)
		}
	}
	return list
}

// satisfiable reports whether all signs of the levels' bits leave a way to satisfy one of the
// branches, which are the parents less the first set and the parents less the second.
func (c *checker) satisfiable(levels []level, parents []uint64, first, second uint64) bool {
	if len(levels) == 0 {
		return false
	}
	l := &levels[0]
	var varying uint64
	listed, outer := false, withoutLast(l.overflow)
	for negated := uint64(0); ; {
		open := c.unanswered(l, parents, first, second, negated) & l.digits
		if open != 0 && !listed {
			listed, varying = true, c.listBranches(l, parents, first, second)
		}
		for ; open != 0; open &= open - 1 {
			split := negated | l.subsets[bits.TrailingZeros64(open)]
			if split&^varying == 0 && !c.satisfiable(levels[1:], l.branches, split, l.star^split) {
				return false
			}
		}
		if negated = (negated - outer) & outer; negated == 0 {
			return true
		}
	}
}

func withoutLast(set uint64) uint64 { return set &^ (1 << 63 >> bits.LeadingZeros64(set)) }

// listBranches sets the level's branches, and returns the clauses whose signs matter to them.
// Flipping the bit everywhere changes nothing, so the last such clause stays plain.
func (c *checker) listBranches(l *level, parents []uint64, first, second uint64) (varying uint64) {
	room := cap(l.branches)
	l.branches = c.children(l.branches[:0], parents, first, second, l.empty)
	if cap(l.branches) > room {
		c.hold(branchBytes * int64(cap(l.branches)-room))
	}
	for _, b := range l.branches {
		varying |= b & l.star
	}
	return withoutLast(varying)
}

// digit returns the number of the subset that a set has of the star's first few clauses.
func (l *level) digit(set uint64) (number uint64) {
	for i := range wordClauses {
		has := set & l.subsets[1<<i]
		number |= (has | -has) >> 63 << i
	}
	return number
}

// limited gives each subset the word's digit for its part within the held set. The product copies
// each such part's digit to its unions with the other clauses, and no two copies meet.
func limited(word, held uint64) uint64 { return word & within[held%64] * within[^held%64] }

// unanswered returns the digits of the sets that can be negated, along with the given part of the
// overflow, so that the bound shows no branch Sat under either value of the bit.
func (c *checker) unanswered(l *level, parents []uint64, first, second, negated uint64) uint64 {
	plain := l.overflow ^ negated
	keepNegated, keepPlain := ^uint64(0), ^uint64(0)
	firstDigit, secondDigit := l.digit(first), l.digit(second)
	for i, b := range parents {
		held := l.digit(b)
		x, y := l.bound.read(b&^first&^plain, b&^second&^plain)
		kept := limited(x, held&^firstDigit) & limited(y, held&^secondDigit)
		keepNegated &= kept
		if l.overflow != 0 {
			x, y = l.bound.read(b&^first&^negated, b&^second&^negated)
			kept = limited(x, held&^firstDigit) & limited(y, held&^secondDigit)
		}
		// Reversing a word takes each set's digit to that of its complement.
		if keepPlain &= kept; keepNegated&bits.Reverse64(keepPlain) == 0 {
			parents[i], parents[i/2] = parents[i/2], b // it may well answer the next signs too
			c.task.Tick(readTicks * (i + 1))
			return 0
		}
	}
	c.task.Tick(readTicks * (len(parents) + 1))
	return keepNegated & bits.Reverse64(keepPlain)
}
