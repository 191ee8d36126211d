package engine

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Normal is a formula in the form that engines take, with the way back to its source.
//
// Its variables are those that occur in its clauses, numbered from 1 in prefix order. All are
// bound. Blocks are non-empty and alternate; the innermost may be universal. No clause holds a
// variable twice, but clauses may be empty or repeat.
type Normal struct {
	*qbf.Formula
	Renaming
}

// Renaming is the reduction to a formula that differs only in its variables' numbers.
type Renaming struct {
	// Names[v] is the source's name of variable v.
	Names []int32
	// Outer is the source's outermost block after free variables are bound and like neighbours
	// merged. It includes variables that occur nowhere else.
	Outer qbf.Block
}

// Normalize rewrites a valid formula as a Normal one with the same verdict.
func Normalize(f *qbf.Formula) *Normal {
	index := cnf.NewIndex(f.Prefix, f.Clauses)
	clauses, occurs := cleanClauses(f.Clauses, index)
	normal := &Normal{Formula: &qbf.Formula{Clauses: clauses}, Renaming: Renaming{Names: []int32{0}}}
	renamed := make([]int32, len(occurs))
	for depth, block := range closedPrefix(f, index) {
		if depth == 0 {
			normal.Outer = block
		}
		kept := qbf.Block{Universal: block.Universal}
		for _, v := range block.Vars {
			if slot := index.Slot(v); occurs[slot] {
				renamed[slot] = int32(len(normal.Names))
				kept.Vars = append(kept.Vars, renamed[slot])
				normal.Names = append(normal.Names, v)
			}
		}
		normal.Prefix = appendBlock(normal.Prefix, kept)
	}
	for _, clause := range clauses {
		for i, literal := range clause {
			clause[i] = cnf.WithSign(renamed[cnf.Var(literal)], literal)
		}
	}
	return normal
}

// Lift turns an answer for the renamed formula into one for the source. Its assignment covers
// all of n.Outer when that block's player wins, and is nil otherwise.
func (n Renaming) Lift(_ *race.Task, answer Answer) Answer {
	lifted := Answer{Verdict: answer.Verdict, Strategy: answer.Strategy, Proof: answer.Proof}
	if lifted.Strategy != nil {
		lifted.Strategy.Rename(n.Names)
	}
	if len(n.Outer.Vars) == 0 || answer.Verdict != WinFor(n.Outer) {
		return lifted
	}
	isTrue := make(map[int32]bool)
	for _, literal := range answer.Assignment {
		if literal > 0 {
			isTrue[n.Names[literal]] = true
		}
	}
	lifted.Assignment = make([]int32, len(n.Outer.Vars))
	for i, v := range n.Outer.Vars {
		lifted.Assignment[i] = -v
		if isTrue[v] {
			lifted.Assignment[i] = v
		}
	}
	return lifted
}

// cleanClauses copies the clauses over slots, without tautologies and repeated literals, and
// reports which slots occur in the copies.
func cleanClauses(source [][]int32, index *cnf.Index) (clauses [][]int32, occurs []bool) {
	clauses = make([][]int32, 0, len(source))
	occurs = make([]bool, index.Slots())
	arena := make([]int32, 0, cnf.Literals(source))
	inClause := make([]int32, index.Slots())
	for _, clause := range source {
		start, tautology := len(arena), false
		for _, literal := range clause {
			slot := index.Slot(cnf.Var(literal))
			if literal = cnf.WithSign(slot, literal); inClause[slot] == 0 {
				inClause[slot] = literal
				arena = append(arena, literal)
			}
			tautology = tautology || inClause[slot] != literal
		}
		for _, literal := range arena[start:] {
			inClause[cnf.Var(literal)] = 0
			occurs[cnf.Var(literal)] = occurs[cnf.Var(literal)] || !tautology
		}
		if tautology {
			arena = arena[:start]
			continue
		}
		clauses = append(clauses, arena[start:len(arena):len(arena)])
	}
	return clauses, occurs
}

// ClosedPrefix returns f's prefix with its free variables bound outermost, empty blocks dropped
// and like neighbours merged.
func ClosedPrefix(f *qbf.Formula) []qbf.Block {
	return closedPrefix(f, cnf.NewIndex(f.Prefix, f.Clauses))
}

func closedPrefix(f *qbf.Formula, index *cnf.Index) []qbf.Block {
	bound := make([]bool, index.Slots())
	for _, block := range f.Prefix {
		for _, v := range block.Vars {
			bound[index.Slot(v)] = true
		}
	}
	var free qbf.Block
	for _, v := range index.Occurring() {
		if !bound[index.Slot(v)] {
			free.Vars = append(free.Vars, v)
		}
	}
	prefix := appendBlock(nil, free)
	for _, block := range f.Prefix {
		prefix = appendBlock(prefix, block)
	}
	return prefix
}

func appendBlock(prefix []qbf.Block, block qbf.Block) []qbf.Block {
	if len(block.Vars) == 0 {
		return prefix
	}
	if len(prefix) == 0 || prefix[len(prefix)-1].Universal != block.Universal {
		prefix = append(prefix, qbf.Block{Universal: block.Universal})
	}
	last := &prefix[len(prefix)-1]
	last.Vars = append(last.Vars, block.Vars...)
	return prefix
}
