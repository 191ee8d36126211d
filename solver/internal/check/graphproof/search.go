package graphproof

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

const (
	// wordSize bounds the bits and the clauses of a search, so that a set of either is one word.
	wordSize   = 64
	lemmaBytes = 40 // beside the key
	caseBytes  = 16
	leafTicks  = 600
)

// search checks trees over small graphs, whose clauses are sets of bits.
type search struct {
	*checker
	lemmas map[string]struct{} // the keys of graphs that have been shown Sat
	bounds map[string][]level  // by the graph and the numbers that define them

	clauses []uint64 // of the graph whose tree is being read
	path    []fork   // from the root
	scratch []uint64
	key     []byte
}

// fork is a bit on the path, with the case that is being read.
type fork struct {
	bit uint64
	// sides holds the case's group, and the bit's other clauses.
	sides [2]uint64
	// needs holds those clauses of each side that some leaf has had the bit satisfy.
	needs condition
}

// condition holds for the signs of a bit when neither of two sets of clauses has both signs.
type condition [2]uint64

func (c *checker) search(g *graph) {
	left := g.left()
	if len(left) > wordSize {
		c.failf("a search has more than %d clauses", wordSize)
		return
	}
	goal := make([]uint64, len(left))
	for bit := range int32(wordSize) {
		for _, clause := range c.spend(g, bit+1) {
			goal[slices.Index(left, clause)] |= 1 << bit
		}
	}
	defer c.memory.Set(c.memory.Bytes())
	s := &search{checker: c, lemmas: map[string]struct{}{}, bounds: map[string][]level{}}
	for s.readLemma() {
		s.tree()
		key := s.keyOf(s.clauses)
		s.lemmas[string(key)] = struct{}{}
		s.hold(lemmaBytes + int64(len(key)))
	}
	s.clauses = goal
	s.tree()
}

func (s *search) readLemma() bool {
	s.clauses = s.clauses[:0]
	for clause := s.number(); clause != 0; clause = s.number() {
		if len(s.clauses) == wordSize {
			s.failf("a lemma has more than %d clauses", wordSize)
			return false
		}
		s.clauses = append(s.clauses, clause)
	}
	return len(s.clauses) > 0
}

// keyOf sorts the clauses, and spells them out in a buffer that the next call overwrites.
func (s *search) keyOf(clauses []uint64) []byte {
	slices.Sort(clauses)
	s.key = s.key[:0]
	for _, clause := range clauses {
		s.key = binary.AppendUvarint(s.key, clause)
	}
	return s.key
}

// tree checks that the graph is satisfiable under all signs that meet the needs which it leaves on
// the path.
func (s *search) tree() {
	name := s.number()
	switch name {
	case 0:
		s.leaf(s.number())
		return
	case exhaustName:
		s.exhaust()
		return
	}
	bit, depth := uint64(1)<<(name-1), len(s.path)
	if name > wordSize || slices.ContainsFunc(s.path, func(above fork) bool { return above.bit == bit }) {
		s.failf("bit %d is out of range, or on the path already", name)
		return
	}
	cases := make([]condition, 0, wordSize)
	for members := s.number(); members != 0; members = s.number() {
		s.path = append(s.path, fork{bit: bit, sides: s.sides(bit, members-1)})
		s.tree()
		cases = append(cases, s.path[depth].needs)
		s.hold(caseBytes)
		s.path = s.path[:depth]
	}
	if s.err == nil && !s.cover(cases, 0, 0) {
		s.failf("the cases of bit %d leave out some of its signs", name)
	}
	s.hold(-caseBytes * int64(len(cases)))
}

// sides divides the bit's clauses into the members of a group and the rest.
func (s *search) sides(bit, members uint64) (sides [2]uint64) {
	for i, clause := range s.clauses {
		if clause&bit != 0 {
			sides[^members&1] |= 1 << i
			members >>= 1
		}
	}
	if members != 0 {
		s.failf("a group has more members than its bit has clauses")
	}
	return sides
}

// leaf checks that the graph is easy after the player's choices.
func (s *search) leaf(choices uint64) {
	s.task.Tick(leafTicks)
	var satisfied, set uint64
	for i := range s.path {
		if f, choice := &s.path[i], choices%3; choice != 0 {
			f.needs[choice-1] |= f.sides[choice-1] &^ satisfied
			satisfied |= f.sides[choice-1]
			set |= f.bit
		}
		choices /= 3
	}
	if choices != 0 {
		s.failf("a leaf has more choices than forks")
	}
	s.scratch = s.scratch[:0]
	for i, clause := range s.clauses {
		if satisfied>>i&1 == 0 {
			s.scratch = append(s.scratch, clause&^set)
		}
	}
	if !s.easy(reduce(s.scratch)) {
		s.failf("a leaf leaves a graph that is neither light nor a lemma")
	}
}

func (s *search) easy(clauses []uint64) bool {
	var total weight
	for _, clause := range clauses {
		total.add(bits.OnesCount64(clause))
	}
	if total.light() {
		return true
	}
	_, known := s.lemmas[string(s.keyOf(clauses))]
	return known
}

// cover reports whether some case holds for all signs that extend the given ones. It reorders the cases.
func (c *checker) cover(cases []condition, plain, negated uint64) bool {
	c.task.Tick(numberTicks * len(cases))
	possible := 0
	for i, needs := range cases {
		if slices.ContainsFunc(needs[:], func(set uint64) bool { return set&plain != 0 && set&negated != 0 }) {
			continue
		}
		if (needs[0]|needs[1])&^(plain|negated) == 0 {
			return true
		}
		cases[i], cases[possible] = cases[possible], needs
		possible++
	}
	if possible == 0 {
		return false
	}
	open := (cases[0][0] | cases[0][1]) &^ (plain | negated)
	next := open & -open
	return c.cover(cases[:possible], plain|next, negated) && c.cover(cases[:possible], plain, negated|next)
}

// reduce spends bits, in place, until each is in three clauses or more and no clause has just one.
func reduce(clauses []uint64) []uint64 {
	for {
		var once, twice, thrice uint64
		unit := -1
		for i, clause := range clauses {
			thrice |= twice & clause
			twice |= once & clause
			once |= clause
			if bits.OnesCount64(clause) == 1 {
				unit = i
			}
		}
		switch lone, paired := once&^twice, twice&^thrice; {
		case lone != 0:
			clauses = slices.DeleteFunc(clauses, func(clause uint64) bool { return clause&lone != 0 })
		case unit >= 0:
			bit := clauses[unit]
			clauses = slices.Delete(clauses, unit, unit+1)
			for i := range clauses {
				clauses[i] &^= bit
			}
		case paired != 0:
			clauses = resolve(clauses, paired&-paired)
		default:
			return clauses
		}
	}
}

// resolve replaces the two clauses that hold the bit by the union of their other bits.
func resolve(clauses []uint64, bit uint64) []uint64 {
	var union uint64
	others := clauses[:0]
	for _, clause := range clauses {
		if clause&bit == 0 {
			others = append(others, clause)
		} else {
			union |= clause
		}
	}
	return append(others, union&^bit)
}
