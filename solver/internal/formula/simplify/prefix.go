package simplify

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// Levels number the blocks from outside in: even ones are existential and odd ones universal.
// The outermost block keeps its level, 0 or 1, even when it is empty.

func (p *Preprocessor) depth(l cnf.Lit) int32    { return p.level[l.Var()] }
func (p *Preprocessor) universal(l cnf.Lit) bool { return p.depth(l)&1 == 1 }
func (p *Preprocessor) variables() int32         { return int32(len(p.level) - 1) }

// within reports whether none of the literals is bound inside the given level.
func (p *Preprocessor) within(lits []cnf.Lit, level int32) bool {
	for _, l := range lits {
		if p.depth(l) > level {
			return false
		}
	}
	return true
}

// addVariables makes room for n more variables, at level 0.
func (p *Preprocessor) addVariables(n int) {
	p.level = extend(p.level, n)
	p.anchors = extend(p.anchors, n)
	p.touched.Extend(n)
	p.eliminable.current = extend(p.eliminable.current, n)
	p.occurs = extend(p.occurs, 2*n)
	p.count = extend(p.count, 2*n)
	p.isTrue = extend(p.isTrue, 2*n)
	p.marked = extend(p.marked, 2*n)
	p.blocking.Extend(2 * n)
	p.lostPartner = extend(p.lostPartner, 2*n)
}

func extend[T any](s []T, n int) []T { return append(s, make([]T, n)...) }

// mergeBlocks closes the gaps that emptied blocks have left in the prefix. It returns the level of
// the innermost universals, or 0 when there are none.
func (p *Preprocessor) mergeBlocks() (innermostUniversal int32) {
	used := make([]bool, slices.Max(p.level)+1)
	for v, level := range p.level {
		used[level] = used[level] || p.frequency(cnf.Plain(int32(v))) > 0
	}
	merged, next := make([]int32, len(used)), p.outerLevel
	deepest := make([]int32, len(used)) // by merged level: the last that went into it
	for level := p.outerLevel; int(level) < len(used); level++ {
		if used[level] {
			next += (level ^ next) & 1
			deepest[next] = level
			if next&1 == 1 {
				innermostUniversal = next
			}
		}
		merged[level] = next
	}
	for v := int32(1); v <= p.variables(); v++ {
		if level := p.level[v]; used[level] {
			if p.level[v] = merged[level]; level < deepest[merged[level]] { // it sees more than before
				p.revisit(v)
			}
		}
	}
	p.steps += 2 * len(p.level)
	return innermostUniversal
}

// revisit has every technique look at a variable again.
func (p *Preprocessor) revisit(v int32) {
	if l := cnf.Plain(v); p.frequency(l) > 0 {
		p.touched.Push(v)
		p.blocking.Push(l)
		p.blocking.Push(l.Not())
		p.lostPartner[l], p.lostPartner[l.Not()] = true, true
	}
}

// reduce drops the universal literals that no existential one in the clause is bound inside of.
// It returns false, leaving the clause as it was, when there is no existential literal.
func (p *Preprocessor) reduce(lits []cnf.Lit) ([]cnf.Lit, bool) {
	deepest := [2]int32{-1, -1} // existential and universal
	for _, l := range lits {
		level := p.depth(l)
		deepest[level&1] = max(deepest[level&1], level)
	}
	if deepest[0] < 0 || deepest[1] < deepest[0] {
		return lits, deepest[0] >= 0
	}
	isInner := func(l cnf.Lit) bool { return p.depth(l) > deepest[0] }
	if p.certify {
		kept := slices.DeleteFunc(slices.Clone(lits), isInner)
		for _, l := range lits {
			if isInner(l) {
				p.setUnless(l.Not(), kept)
			}
		}
	}
	return slices.DeleteFunc(lits, isInner), true
}
