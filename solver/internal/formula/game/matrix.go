// Package game sees a prenex CNF as a game in which the players assign one block, or level, after
// another. It holds the clauses by level, the play, and the improvement of a move.
package game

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

// Block is a run of variables with one quantifier.
type Block struct {
	Universal  bool
	First, End int32
}

// Size returns the number of variables.
func (b Block) Size() int { return int(b.End - b.First) }

// Slot numbers the block's literals from 0.
func (b Block) Slot(literal int32) int32 { return max(2*literal, 1-2*literal) - 2*b.First }

// Matrix is a normal formula after universal reduction. Its innermost level is existential, and
// every clause is sorted by variable and ends in an existential literal, whose level is the clause's.
type Matrix struct {
	Blocks  []Block
	Clauses [][]int32 // by ascending level
	levels  []int32   // by variable
	starts  []int     // the first clause of each level, and the end
}

// Prepare returns the matrix of a normal formula, or nil and the answer when it has no clause or
// one without existentials.
func Prepare(t *race.Task, f *qbf.Formula) (*Matrix, engine.Answer) {
	m := &Matrix{levels: []int32{0}}
	for level, block := range f.Prefix {
		first := int32(len(m.levels))
		m.levels = append(m.levels, slices.Repeat([]int32{int32(level)}, len(block.Vars))...)
		m.Blocks = append(m.Blocks, Block{block.Universal, first, int32(len(m.levels))})
	}
	if len(f.Clauses) == 0 {
		return nil, engine.Answer{Verdict: qbf.Sat}
	}
	clauses := cnf.CloneClauses(f.Clauses)
	t.Hold(literalBytes * int64(cnf.Literals(clauses)))
	for i, clause := range clauses {
		t.Tick(prepareTicks * (len(clause) + 1))
		slices.SortFunc(clause, func(a, b int32) int { return cmp.Compare(cnf.Var(a), cnf.Var(b)) })
		for len(clauses[i]) > 0 && m.Universal(last(clauses[i])) {
			clauses[i] = clauses[i][:len(clauses[i])-1]
		}
		if len(clauses[i]) == 0 {
			return nil, m.falsify(clause)
		}
	}
	m.sortByLevel(clauses)
	return m, engine.Answer{}
}

func (m *Matrix) falsify(clause []int32) engine.Answer {
	answer := engine.Answer{Verdict: qbf.Unsat}
	for _, literal := range clause {
		if m.Level(literal) == 0 {
			answer.Assignment = append(answer.Assignment, -literal)
		}
	}
	return answer
}

// sortByLevel stores the clauses, and drops the levels past the deepest one's.
func (m *Matrix) sortByLevel(clauses [][]int32) {
	byLevel := make([][][]int32, len(m.Blocks))
	deepest := 0
	for _, clause := range clauses {
		level := m.Level(last(clause))
		byLevel[level] = append(byLevel[level], clause)
		deepest = max(deepest, level)
	}
	m.Blocks, m.Clauses, m.starts = m.Blocks[:deepest+1], clauses[:0], []int{0}
	for _, group := range byLevel[:deepest+1] {
		m.Clauses = append(m.Clauses, group...)
		m.starts = append(m.starts, len(m.Clauses))
	}
}

func last(clause []int32) int32 { return clause[len(clause)-1] }

// Slots returns the length of an array that variables index.
func (m *Matrix) Slots() int { return len(m.levels) }

// Innermost returns the last level.
func (m *Matrix) Innermost() int { return len(m.Blocks) - 1 }

// Level returns the level of a literal.
func (m *Matrix) Level(literal int32) int { return int(m.levels[cnf.Var(literal)]) }

// Universal reports whether a literal is universal.
func (m *Matrix) Universal(literal int32) bool {
	return m.Blocks[0].Universal == (m.Level(literal)%2 == 0)
}

// FirstClause returns the number of clauses before a level's, which may be one past the innermost.
func (m *Matrix) FirstClause(level int) int { return m.starts[level] }

// ClausesAt returns the clauses of a level.
func (m *Matrix) ClausesAt(level int) [][]int32 {
	return m.Clauses[m.starts[level]:m.starts[level+1]]
}

// Split cuts a clause into its literals before a level, at it and after it.
func (m *Matrix) Split(clause []int32, level int) (outer, own, inner []int32) {
	block, from := m.Blocks[level], 0
	for from < len(clause) && cnf.Var(clause[from]) < block.First {
		from++
	}
	to := from
	for to < len(clause) && cnf.Var(clause[to]) < block.End {
		to++
	}
	return clause[:from], clause[from:to], clause[to:]
}

// Outcome returns the answer for a game that the outermost player has lost, or has won with the
// move in play.
func (m *Matrix) Outcome(won bool, play Play) engine.Answer {
	outer := m.Blocks[0]
	answer := engine.Answer{Verdict: qbf.Unsat}
	if won != outer.Universal {
		answer.Verdict = qbf.Sat
	}
	for v := outer.First; won && v < outer.End; v++ {
		answer.Assignment = append(answer.Assignment, play.Literal(v))
	}
	return answer
}

// Play gives every variable a value.
type Play []bool

// Holds reports whether a literal is true.
func (p Play) Holds(literal int32) bool { return p[cnf.Var(literal)] == (literal > 0) }

// Satisfies reports whether any of the literals is true.
func (p Play) Satisfies(literals []int32) bool {
	for _, literal := range literals {
		if p.Holds(literal) {
			return true
		}
	}
	return false
}

// Literal returns the true literal of a variable.
func (p Play) Literal(v int32) int32 {
	if p[v] {
		return v
	}
	return -v
}

// Signed returns image if the literal is positive, and otherwise its negation.
func Signed(image, literal int32) int32 {
	if literal < 0 {
		return -image
	}
	return image
}
