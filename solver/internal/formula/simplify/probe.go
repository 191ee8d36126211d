package simplify

import "github.com/adsat-solver/adsat/solver/internal/cnf"

// prober makes literals false, one level each, and propagates units with two watches a clause.
// False literals are the marked ones. It ignores quantifiers, so what it finds follows from the
// matrix alone. It may miss consequences, as when it is cut short, but never invents one.
type prober struct {
	watches    [][]watch // by literal
	pool       []watch
	reasons    []clauseID // by variable
	falsified  []cnf.Lit
	levels     []int // where each level begins in falsified
	propagated int
	ignored    clauseID
	lastStep   int // propagation stops when matrix.steps gets here
}

type watch struct {
	other cnf.Lit // the clause is satisfied when this is true
	id    clauseID
}

const noClause clauseID = -1

// watchClauses prepares for probing. Clauses that are added afterwards are not seen.
func (p *Preprocessor) watchClauses() {
	b := &p.prober
	b.watches = extend(b.watches[:0], len(p.count))
	b.reasons = extend(b.reasons[:0], len(p.level))
	if len(b.pool) < p.liveLiterals {
		b.pool = make([]watch, p.liveLiterals+p.liveLiterals/4)
	}
	pool := b.pool
	for l, count := range p.count {
		b.watches[l], pool = pool[:0:count], pool[count:]
	}
	for _, binary := range [2]bool{true, false} {
		for id := range clauseID(len(p.clauses)) {
			if lits := p.literals(id); len(lits) > 0 && (len(lits) == 2) == binary {
				b.watches[lits[0]] = append(b.watches[lits[0]], watch{lits[1], id})
				b.watches[lits[1]] = append(b.watches[lits[1]], watch{lits[0], id})
			}
		}
	}
	p.steps += 2*len(p.count) + 2*len(p.clauses) + 4*p.liveClauses
}

func (p *Preprocessor) openLevel() {
	p.prober.levels = append(p.prober.levels, len(p.prober.falsified))
}

func (p *Preprocessor) falsify(l cnf.Lit, reason clauseID) {
	p.marked[l] = true
	p.prober.reasons[l.Var()] = reason
	p.prober.falsified = append(p.prober.falsified, l)
}

// keepLevels undoes all but the first n levels.
func (p *Preprocessor) keepLevels(n int) {
	if b := &p.prober; n < len(b.levels) {
		start := b.levels[n]
		p.unmark(b.falsified[start:])
		b.falsified, b.levels, b.propagated = b.falsified[:start], b.levels[:n], min(b.propagated, start)
	}
}

// probe propagates, and reports whether a clause became false.
func (p *Preprocessor) probe() bool {
	for b := &p.prober; b.propagated < len(b.falsified) && p.steps < b.lastStep; b.propagated++ {
		if p.visitWatches(b.falsified[b.propagated]) {
			return true
		}
	}
	return false
}

func (p *Preprocessor) visitWatches(l cnf.Lit) (conflict bool) {
	b, isFalse := &p.prober, p.marked
	watches, kept := b.watches[l], 0
	steps := 4 + len(watches)
	for i, w := range watches {
		if isFalse[w.other.Not()] || w.id == b.ignored {
			watches[kept] = w
			kept++
			continue
		}
		lits := p.literals(w.id)
		if len(lits) == 0 {
			continue
		}
		steps += 6
		other := lits[0] ^ lits[1] ^ l
		if !isFalse[other.Not()] {
			k := 2
			for k < len(lits) && isFalse[lits[k]] {
				k++
			}
			if k < len(lits) {
				lits[0], lits[1], lits[k] = other, lits[k], l
				b.watches[lits[1]] = append(b.watches[lits[1]], watch{other, w.id})
				continue
			}
			if conflict = isFalse[other]; conflict {
				kept += copy(watches[kept:], watches[i:])
				break
			}
			p.falsify(other.Not(), w.id)
		}
		watches[kept] = watch{other, w.id}
		kept++
	}
	b.watches[l] = watches[:kept]
	p.steps += steps
	return conflict
}
