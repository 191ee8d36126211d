package count

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
)

// maxLeafVars is the size up to which a component is counted on a truth table, which then fits
// the first-level cache.
const maxLeafVars = 17

// Weights of a variable's occurrences, when choosing the one to branch on.
const (
	binaryWeight = 3
	longerWeight = 1
)

// component is a connected set of unassigned variables and unsatisfied clauses.
type component struct {
	vars   []int32 // a range of splitter.order
	branch int32
	key    key
}

type variableState struct {
	seen  uint64
	score int32
	place int32 // in its component
}

// splitter finds components. Each owns a range of order and splits within it, so the memory of
// a search is linear however deep it goes.
type splitter struct {
	order      []int32
	variables  []variableState
	round      uint64 // what was seen in the current split carries this number
	found      []int32
	members    []int32 // the clauses of the component just found
	components []component
	leafVars   int
	cubes      []cube
	scratch    []row // for truth tables
}

func newSplitter(vars int) splitter {
	s := splitter{order: make([]int32, vars), variables: make([]variableState, vars+1), found: make([]int32, 0, vars)}
	s.leafVars = min(vars, maxLeafVars)
	s.scratch = make([]row, blockCount(s.leafVars))
	for v := range s.order {
		s.order[v] = int32(v + 1)
	}
	return s
}

// measure is what a search counts: all models, or their projections.
type measure interface {
	// counts reports whether models that differ in the variable are different.
	counts(v int32) bool
	// countAtOnce counts the component just found, unless that takes a search.
	countAtOnce(vars []int32, id key) (Number, bool)
	chooseBranch(vars []int32) int32
}

// split divides the unassigned ones among vars into components. It pushes those that need a
// search, and returns the product of the others' counts.
func (s *search) split(vars []int32, m measure) Number {
	s.round++
	s.found = s.found[:0]
	models, free := Number{word: 1}, 0
	for _, v := range vars {
		if s.assigned[v] || s.variables[v].seen == s.round {
			continue
		}
		start := len(s.found)
		id := s.explore(v)
		found := s.found[start:]
		if len(found) == 1 {
			if invariant.On {
				invariant.Check(len(s.members) == 0, "a unit clause was not propagated")
			}
			if m.counts(v) {
				free++
			}
		} else if known, ok := m.countAtOnce(found, id); ok {
			models = s.multiply(models, known)
		} else {
			s.components = append(s.components, component{vars[start:len(s.found)], m.chooseBranch(found), id})
		}
	}
	for _, v := range vars {
		if s.assigned[v] {
			s.found = append(s.found, v)
		}
	}
	copy(vars, s.found)
	s.task.Tick(visitTicks * len(vars))
	return s.multiply(models, powerOfTwo(free))
}

// explore appends the component of a variable to s.found, lists its clauses in s.members, and
// returns its key.
func (s *search) explore(root int32) (id key) {
	found, members, round, visits := s.found, s.members[:0], s.round, 0
	start := len(found)
	found = append(found, root)
	s.variables[root] = variableState{seen: round}
	for next := start; next < len(found); next++ {
		for _, list := range s.occurs[cnf.Plain(found[next]):][:2] {
			visits += len(list)
			for _, i := range list {
				c := &s.clauses[i]
				if c.satisfied > 0 || c.seen == round {
					continue
				}
				c.seen, members = round, append(members, i)
				weight := int32(longerWeight)
				if c.open == 2 {
					weight = binaryWeight
				}
				for at := c.start; at < c.end; at++ {
					v := s.literals[at].Var()
					if s.assigned[v] {
						continue
					}
					state := &s.variables[v]
					if state.seen != round {
						*state = variableState{seen: round, place: int32(len(found) - start)}
						found = append(found, v)
					}
					state.score += weight
					id = id.with(s.keys[at])
				}
			}
		}
	}
	s.found, s.members = found, members
	s.task.Tick(visitTicks * visits)
	return id
}

// chooseBranch takes the most constrained variable. Ties go to the middle of the breadth-first
// order, which tends to cut chains in half.
func (s *search) chooseBranch(vars []int32) int32 {
	best := vars[len(vars)/2]
	for _, v := range vars {
		if s.variables[v].score > s.variables[best].score {
			best = v
		}
	}
	return best
}

func (*search) counts(int32) bool { return true }

func (s *search) countAtOnce(vars []int32, id key) (Number, bool) {
	switch {
	case len(s.members) == 1:
		return powerOfTwo(len(vars)).minus(Number{word: 1}), true
	case len(vars) <= s.leafVars:
		return s.countOnTable(vars), true
	default:
		return s.cache.find(id)
	}
}

// countOnTable counts a component that is small enough for a truth table.
func (s *search) countOnTable(vars []int32) Number {
	rows := s.aimCubes(len(vars))
	return Number{word: 1<<len(vars) - uint64(union(rows, s.cubes))>>max(rowVars-len(vars), 0)}
}

// aimCubes sets s.cubes to what the clauses of the component just found forbid, and returns the
// rows of its table. The variable in place 0 is the highest bit of an assignment's index.
func (s *search) aimCubes(vars int) []row {
	s.cubes = slices.Grow(s.cubes[:0], len(s.members))[:len(s.members)]
	rows, work := s.scratch[:blockCount(vars)], 0
	for n, i := range s.members {
		c := &s.cubes[n]
		c.fill(vars)
		for _, l := range s.literalsOf(i) {
			if !s.assigned[l.Var()] {
				// The search finds well connected variables first, and those skip most blocks.
				c.falsify(vars-1-int(s.variables[l.Var()].place), l.Sign())
			}
		}
		work += cubeTicks + c.blocks()
	}
	s.task.Tick(work + len(rows))
	return rows
}

func (s *search) literalsOf(clause int32) []cnf.Lit {
	return s.literals[s.clauses[clause].start:s.clauses[clause].end]
}
