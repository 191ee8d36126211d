package qbf

import (
	"fmt"
	"slices"
)

// Encoding is a way to write "for all negations there are bits that satisfy the clauses" as a
// Formula. Both give each position of each clause a universal that decides its negation.
type Encoding int

const (
	// Direct has one clause for each value of a graph clause's negations.
	Direct Encoding = iota
	// Gates defines each position's value as the exclusive or of its bit and its negation.
	Gates
)

// maxLiteralsLog2 bounds the size of an encoding, at a gigabyte of literals.
const maxLiteralsLog2 = 28

// Encoded is a Graph and a Formula with the same verdict, and the map between their witnesses.
type Encoded struct {
	Graph   *Graph
	Formula *Formula

	positions []position // those of Graph's clauses, in order
}

// position is one occurrence of a bit. Negating a bit everywhere changes nothing, so one position
// of each bit, its anchor, may be fixed as plain.
type position struct {
	selector int32 // the universal literal that negates it; 0 at an anchor
	anchor   int32 // the index of the bit's anchor, or noAnchor
}

const noAnchor = -1

// Encode writes the graph as a forall-exists formula, with the first negation of each bit fixed.
// The bits that occur become variables 1, 2, ... in ascending order. An error means an invalid
// graph or a formula that would be too large.
func (g *Graph) Encode(encoding Encoding) (*Encoded, error) {
	if encoding != Direct && encoding != Gates {
		return nil, fmt.Errorf("unknown encoding %d", encoding)
	}
	if err := g.Validate(); err != nil {
		return nil, err
	}
	e := newEncoder(g)
	if !e.fits(encoding) {
		return nil, fmt.Errorf("the encoding would have more than 2^%d literals; the direct one doubles with each bit of a clause", maxLiteralsLog2)
	}
	for _, clause := range e.clauses {
		if encoding == Direct {
			e.addDirect(clause)
		} else {
			e.addGates(clause)
		}
	}
	prefix := slices.DeleteFunc([]Block{{Universal: true, Vars: e.universals}, {Vars: e.existentials}},
		func(block Block) bool { return len(block.Vars) == 0 })
	return &Encoded{Graph: g, Formula: &Formula{Prefix: prefix, Clauses: e.matrix}, positions: e.positions}, nil
}

// Assignment returns the literals of the formula's universals that place the given negations, so
// that a witness for the graph falsifies the formula. It returns nil unless they fit e.Graph.
func (e *Encoded) Assignment(negations Negations) []int32 {
	if negations.Fits(e.Graph) != nil {
		return nil
	}
	literals := slices.Concat(negations...)
	assignment := make([]int32, 0, len(e.positions))
	for i, p := range e.positions {
		if p.selector != 0 {
			flipped := p.anchor != noAnchor && literals[p.anchor] < 0
			assignment = append(assignment, negateIf((literals[i] < 0) == flipped, p.selector))
		}
	}
	return assignment
}

// Negations returns the negations that literals of the formula's universals place on e.Graph.
// Variables that the assignment leaves out count as false.
func (e *Encoded) Negations(assignment []int32) Negations {
	isTrue := make(map[int32]bool)
	for _, literal := range assignment {
		if literal > 0 {
			isTrue[literal] = true
		}
	}
	literals := slices.Concat(e.Graph.Clauses...)
	for i, p := range e.positions {
		literals[i] = negateIf(p.selector != 0 && isTrue[variable(p.selector)] == (p.selector > 0), literals[i])
	}
	return splitLike(literals, e.Graph.Clauses)
}

type encoder struct {
	clauses   [][]int32 // the graph's, over variables
	anchors   []int32   // by variable
	positions []position

	universals, existentials []int32
	matrix                   [][]int32
}

func newEncoder(g *Graph) *encoder {
	occurrences := slices.Concat(g.Clauses...)
	bits := slices.Compact(slices.Sorted(slices.Values(occurrences)))
	e := &encoder{clauses: splitLike(occurrences, g.Clauses), anchors: slices.Repeat([]int32{noAnchor}, len(bits)+1)}
	for i, bit := range occurrences {
		rank, _ := slices.BinarySearch(bits, bit)
		occurrences[i] = int32(rank + 1)
		if e.anchors[rank+1] == noAnchor {
			e.anchors[rank+1] = int32(i)
		}
	}
	for range bits {
		e.bind(&e.existentials)
	}
	return e
}

// fits reports whether the encoding stays within the limit on literals.
func (e *encoder) fits(encoding Encoding) bool {
	const gateLiterals = 12
	var literals int64
	var at int32
	for _, clause := range e.clauses {
		free := 0
		for _, bit := range clause {
			if e.anchors[bit] != at {
				free++
			}
			at++
		}
		if encoding == Direct {
			literals += int64(len(clause)+free) << min(free, maxLiteralsLog2)
		} else {
			literals += int64(len(clause)) + gateLiterals*int64(free)
		}
		if literals > 1<<maxLiteralsLog2 {
			return false
		}
	}
	return true
}

// bind adds a new variable to a block.
func (e *encoder) bind(block *[]int32) int32 {
	v := int32(len(e.universals) + len(e.existentials) + 1)
	*block = append(*block, v)
	return v
}

// place records the next position and returns its selector.
func (e *encoder) place(bit int32) int32 {
	p := position{anchor: e.anchors[bit]}
	if int(p.anchor) != len(e.positions) {
		p.selector = e.bind(&e.universals)
	}
	e.positions = append(e.positions, p)
	return p.selector
}

func (e *encoder) addDirect(clause []int32) {
	first, earlier := len(e.positions), len(e.universals)
	for _, bit := range clause {
		e.place(bit)
	}
	free := len(e.universals) - earlier
	for values := range 1 << free {
		row, later := make([]int32, 0, len(clause)+free), free
		for i, bit := range clause {
			if selector := e.positions[first+i].selector; selector != 0 {
				later--
				negated := values>>later&1 == 1
				row = append(row, negateIf(negated, selector), negateIf(negated, bit))
			} else {
				row = append(row, bit)
			}
		}
		e.matrix = append(e.matrix, row)
	}
}

func (e *encoder) addGates(clause []int32) {
	row := make([]int32, len(clause))
	for i, bit := range clause {
		row[i] = bit
		if selector := e.place(bit); selector != 0 {
			gate := e.bind(&e.existentials)
			e.matrix = append(e.matrix, []int32{-gate, bit, selector}, []int32{-gate, -bit, -selector},
				[]int32{gate, -bit, selector}, []int32{gate, bit, -selector})
			row[i] = gate
		}
	}
	e.matrix = append(e.matrix, row)
}

// splitLike cuts literals into clauses as long as those of shape.
func splitLike(literals []int32, shape [][]int32) [][]int32 {
	clauses := make([][]int32, len(shape))
	for i, clause := range shape {
		clauses[i], literals = literals[:len(clause):len(clause)], literals[len(clause):]
	}
	return clauses
}

func negateIf(negate bool, literal int32) int32 {
	if negate {
		return -literal
	}
	return literal
}
