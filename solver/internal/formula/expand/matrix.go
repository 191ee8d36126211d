package expand

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	prepareTicks = 25 // for each literal
	literalBytes = 16
)

// block is a run of variables with one quantifier. Its place in the prefix is its level.
type block struct {
	universal  bool
	first, end int32
}

// size returns the number of variables.
func (b block) size() int { return int(b.end - b.first) }

// slot numbers the block's literals from 0.
func (b block) slot(literal int32) int32 { return int32(cnf.Pack(literal) - cnf.Plain(b.first)) }

// split cuts a sorted clause into its literals before the block, and the others.
func (b block) split(clause []int32) (outer, rest []int32) {
	from := 0
	for from < len(clause) && cnf.Var(clause[from]) < b.first {
		from++
	}
	return clause[:from], clause[from:]
}

// matrix is a normal formula after universal reduction. Its innermost level is existential, and
// every clause is sorted by variable and ends in an existential literal, whose level is the clause's.
type matrix struct {
	blocks  []block
	clauses [][]int32 // by ascending level
	levels  []int32   // by variable
	starts  []int     // the first clause of each level, and the end
}

// newMatrix returns a normal formula's matrix. If a clause has no existential, it returns that clause
// too, and the matrix holds only the prefix.
func newMatrix(t *race.Task, f *qbf.Formula) (m *matrix, universal []int32, found bool) {
	m = &matrix{levels: []int32{0}}
	for level, quantified := range f.Prefix {
		first := int32(len(m.levels))
		m.levels = append(m.levels, slices.Repeat([]int32{int32(level)}, len(quantified.Vars))...)
		m.blocks = append(m.blocks, block{quantified.Universal, first, int32(len(m.levels))})
	}
	clauses := cnf.CloneClauses(f.Clauses)
	t.Hold(literalBytes * int64(cnf.Literals(clauses)))
	for i, clause := range clauses {
		t.Tick(prepareTicks * (len(clause) + 1))
		sortByVariable(clause)
		if clauses[i] = m.reduce(clause); len(clauses[i]) == 0 {
			return m, clause, true
		}
	}
	if len(clauses) > 0 {
		m.sortByLevel(clauses)
	}
	return m, nil, false
}

func sortByVariable(clause []int32) {
	slices.SortFunc(clause, func(a, b int32) int { return cmp.Compare(cnf.Var(a), cnf.Var(b)) })
}

// reduce cuts off the universal literals that end a sorted clause.
func (m *matrix) reduce(clause []int32) []int32 {
	for len(clause) > 0 && m.universal(last(clause)) {
		clause = clause[:len(clause)-1]
	}
	return clause
}

func (m *matrix) falsify(clause []int32) engine.Answer {
	answer := engine.Answer{Verdict: qbf.Unsat}
	for _, literal := range clause {
		if m.level(literal) == 0 {
			answer.Assignment = append(answer.Assignment, -literal)
		}
	}
	return answer
}

// sortByLevel stores the clauses, and drops the levels past the deepest one's.
func (m *matrix) sortByLevel(clauses [][]int32) {
	byLevel := make([][][]int32, len(m.blocks))
	deepest := 0
	for _, clause := range clauses {
		level := m.level(last(clause))
		byLevel[level] = append(byLevel[level], clause)
		deepest = max(deepest, level)
	}
	m.blocks, m.clauses, m.starts = m.blocks[:deepest+1], clauses[:0], []int{0}
	for _, group := range byLevel[:deepest+1] {
		m.clauses = append(m.clauses, group...)
		m.starts = append(m.starts, len(m.clauses))
	}
}

func last(clause []int32) int32 { return clause[len(clause)-1] }

// slots returns the length of an array that variables index.
func (m *matrix) slots() int { return len(m.levels) }

// innermost returns the last level.
func (m *matrix) innermost() int { return len(m.blocks) - 1 }

// level returns the level of a literal.
func (m *matrix) level(literal int32) int { return int(m.levels[cnf.Var(literal)]) }

// universal reports whether a literal is universal.
func (m *matrix) universal(literal int32) bool {
	return m.blocks[0].universal == (m.level(literal)%2 == 0)
}

// firstClause returns the number of clauses before a level's, which may be one past the innermost.
func (m *matrix) firstClause(level int) int { return m.starts[level] }

// clausesAt returns the clauses of a level.
func (m *matrix) clausesAt(level int) [][]int32 {
	return m.clauses[m.starts[level]:m.starts[level+1]]
}

// outcome returns the answer for a game that the outermost player has lost, or has won with the
// move in play.
func (m *matrix) outcome(won bool, play play) engine.Answer {
	outer := m.blocks[0]
	answer := engine.Answer{Verdict: qbf.Unsat}
	if won != outer.universal {
		answer.Verdict = qbf.Sat
	}
	for v := outer.first; won && v < outer.end; v++ {
		answer.Assignment = append(answer.Assignment, play.literal(v))
	}
	return answer
}

// play gives every variable a value.
type play []bool

// holds reports whether a literal is true.
func (p play) holds(literal int32) bool { return p[cnf.Var(literal)] == (literal > 0) }

// falsifies reports whether none of the literals is true.
func (p play) falsifies(literals []int32) bool {
	for _, literal := range literals {
		if p.holds(literal) {
			return false
		}
	}
	return true
}

// literal returns the true literal of a variable.
func (p play) literal(v int32) int32 {
	if p[v] {
		return v
	}
	return -v
}
