package lanes

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// shortSize is the number of words in the entry of a clause with no more bits than that.
const shortSize = 3

const compileTicks = 20 // for each literal

// program is a formula as the kernels read it, with an entry for each bit of each clause.
//
// The words run bit after bit: a count and that many short entries, then a count and that many
// wide ones, each after its length. An entry has a word for each bit of its clause, and a short
// one is padded with the offset of always. What the words mean is up to the kernel.
type program struct {
	words   []uint32
	entries [][]uint32 // for each clause and position, where the entry begins
}

// programBytes returns about the memory of f's program.
func programBytes(f *aim.Formula) (bytes int64) {
	const wordBytes, sliceBytes, extraWords = 4, 24, 3
	for _, clause := range f.Clauses {
		bytes += int64(sliceBytes + wordBytes*len(clause)*(len(clause)+extraWords))
	}
	return bytes
}

// compile lays out a program whose entries are all padding.
func compile(t *race.Task, f *aim.Formula) program {
	p := program{entries: make([][]uint32, len(f.Clauses))}
	arena := make([]uint32, f.Literals)
	for a, clause := range f.Clauses {
		p.entries[a], arena = arena[:len(clause)], arena[len(clause):]
	}
	for x, holders := range f.Holders {
		for _, wide := range [...]bool{false, true} {
			counter := len(p.words)
			p.words = append(p.words, 0)
			for _, a := range holders {
				if len(f.Clauses[a]) > shortSize == wide {
					p.words[counter]++
					p.reserve(f, int(a), int32(x))
				}
			}
		}
		t.Tick(compileTicks * len(holders))
	}
	return p
}

// reserve appends the entry for bit x of clause a.
func (p *program) reserve(f *aim.Formula, a int, x int32) {
	clause := f.Clauses[a]
	if len(clause) > shortSize {
		p.words = append(p.words, uint32(len(clause)))
	}
	p.entries[a][slices.Index(clause, x)] = uint32(len(p.words))
	for range max(len(clause), shortSize) {
		p.words = append(p.words, offset(always(f)))
	}
}

// readBit visits the entries of the first bit in some words, and returns the words after them.
func readBit(words []uint32, visit func(entry []uint32)) []uint32 {
	count, words := words[0], words[1:]
	for range count {
		visit(words[:shortSize])
		words = words[shortSize:]
	}
	count, words = words[0], words[1:]
	for range count {
		length := words[0]
		visit(words[1 : 1+length])
		words = words[1+length:]
	}
	return words
}
