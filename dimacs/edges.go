package dimacs

import "slices"

// edgeLines reads the body of a "p edge" file.
func (p *parser) edgeLines() error {
	var edges []uint64
	for ; p.kind != endToken; p.next() {
		switch p.letter() {
		case 'e':
			line := p.line
			if err := p.nodes(line); err != nil {
				return err
			}
			edges = append(edges, packEdge(p.store.open()[0], p.store.open()[1]))
			if err := p.endClause(line); err != nil {
				return err
			}
		case 'n', 'd', 'v', 'x':
			// Nodes' weights, and the geometry and parameters of the generator: none bears on the question.
			p.skipLine()
		default:
			return p.unexpected(`an edge: "e", then two nodes`)
		}
	}
	if err := p.trailer(); err != nil {
		return err
	}
	return p.compareDirections(edges)
}

// nodes reads an edge's two nodes into the open clause.
func (p *parser) nodes(line int) error {
	for range 2 {
		if p.next(); p.line != line || p.kind == endToken {
			return p.errorAt(line, "an edge needs two nodes")
		}
		if p.kind != numberToken || p.value <= 0 {
			return p.unexpected("a node, numbered from 1")
		}
		if err := p.addLiteral(); err != nil {
			return err
		}
	}
	return nil
}

// packEdge returns the lower node, the higher one, and in the last bit the direction.
func packEdge(from, to int32) uint64 {
	return uint64(min(from, to))<<32 | uint64(max(from, to))<<1 | uint64(oneIf(from > to))
}

// compareDirections warns of edges that are listed both ways, as many colouring files list all.
func (p *parser) compareDirections(edges []uint64) error {
	slices.Sort(edges)
	doubled, example := 0, uint64(0)
	for i := len(edges) - 1; i > 0; i-- {
		if edges[i]^edges[i-1] == 1 {
			doubled, example = doubled+1, edges[i]
		}
	}
	if doubled == 0 {
		return nil
	}
	return p.warn(p.headerLine, "edges are listed in both directions (%d of them, such as %d %d): each listing is a clause with negations of its own, "+
		"which changes the question", doubled, example>>32, uint32(example)>>1)
}
