package graphproof

import "math/bits"

const (
	vertexTicks = 60
	vertexBytes = 100 // with its share of the maps
	sealedBytes = 16
)

// vertex is a step in a decision diagram on sets of clauses. It leads one way for the sets that
// lack its clause, and another for those that have it; lower clauses come later. An end has no
// clause, and holds a word in its two halves.
type vertex struct {
	clause  uint64 // as a set
	off, on uint32
}

// The ends that hold no ones and all ones, which stand for no and yes.
const no, yes = 0, 1

func (v vertex) word() uint64 { return uint64(v.on)<<32 | uint64(v.off) }

// diagrams is a store of vertices, no two of which are equal.
type diagrams struct {
	*checker
	vertices []vertex
	numbers  map[vertex]uint32
	held     int64
}

func (c *checker) newDiagrams() *diagrams {
	d := &diagrams{checker: c, numbers: map[vertex]uint32{}}
	d.end(0)
	d.end(^uint64(0))
	return d
}

func (d *diagrams) release() { d.account(0) }

func (d *diagrams) account(bytes int64) {
	d.hold(bytes - d.held)
	d.held = bytes
}

// seal ends the adding of vertices, to save memory.
func (d *diagrams) seal() {
	d.numbers = nil
	d.account(int64(cap(d.vertices)) * sealedBytes)
}

func (d *diagrams) add(v vertex) uint32 {
	d.task.Tick(vertexTicks)
	if v.clause != 0 && v.off == v.on {
		return v.on
	}
	number, known := d.numbers[v]
	if !known {
		number = uint32(len(d.vertices))
		d.vertices, d.numbers[v] = append(d.vertices, v), number
		if number%1024 == 0 {
			d.account(int64(number) * vertexBytes)
		}
	}
	return number
}

func (d *diagrams) end(word uint64) uint32 { return d.add(vertex{0, uint32(word), uint32(word >> 32)}) }

// follow returns where a vertex leads without and with a clause, which is not below its own.
func (d *diagrams) follow(f uint32, clause uint64) (off, on uint32) {
	if v := d.vertices[f]; v.clause == clause {
		return v.off, v.on
	}
	return f, f
}

// operation takes two diagrams to a third.
type operation = func(f, g uint32) uint32

func remembered(op operation) operation {
	results := map[uint64]uint32{}
	return func(f, g uint32) uint32 {
		result, known := results[uint64(f)<<32|uint64(g)]
		if !known {
			result = op(f, g)
			results[uint64(f)<<32|uint64(g)] = result
		}
		return result
	}
}

// pointwise returns the operation that combines the words at the ends. Equal words must combine to
// themselves.
func (d *diagrams) pointwise(combine func(a, b uint64) uint64) (op operation) {
	unequal := remembered(func(f, g uint32) uint32 {
		clause := max(d.vertices[f].clause, d.vertices[g].clause)
		if clause == 0 {
			return d.end(combine(d.vertices[f].word(), d.vertices[g].word()))
		}
		fOff, fOn := d.follow(f, clause)
		gOff, gOn := d.follow(g, clause)
		return d.add(vertex{clause, op(fOff, gOff), op(fOn, gOn)})
	})
	op = func(f, g uint32) uint32 {
		if f == g {
			return f
		}
		return unequal(f, g)
	}
	return op
}

// divisible returns the sets which, with the added clauses of a star, can be divided so that f says
// yes to both parts. Each clause of the star goes to one part, and each other clause to both.
func (d *diagrams) divisible(f uint32, star, added uint64) uint32 {
	or := d.pointwise(func(a, b uint64) uint64 { return a | b })
	var parts operation
	ordered := remembered(func(f, g uint32) uint32 {
		clause := max(d.vertices[f].clause, d.vertices[g].clause)
		if f == no || clause == 0 {
			return f
		}
		fOff, fOn := d.follow(f, clause)
		gOff, gOn := d.follow(g, clause)
		if clause&star == 0 {
			return d.add(vertex{clause, parts(fOff, gOff), parts(fOn, gOn)})
		}
		on := or(parts(fOn, gOff), parts(fOff, gOn))
		if clause&added != 0 {
			return on
		}
		return d.add(vertex{clause, parts(fOff, gOff), on})
	})
	parts = func(f, g uint32) uint32 { return ordered(min(f, g), max(f, g)) }
	return parts(f, f)
}

// wordClauses is the number of clauses whose subsets are the digits of a word.
const wordClauses = 6

// within[set] is the word whose digits are 1 for the subsets of a set.
var within = func() (words [1 << wordClauses]uint64) {
	for set := range words {
		for subset := range words {
			if subset&^set == 0 {
				words[set] |= 1 << subset
			}
		}
	}
	return words
}()

// widened returns a diagram that does not ask about the listed clauses. Each digit of its words is
// f's answer if the set has just that digit's subset of them.
func (d *diagrams) widened(f uint32, listed uint64) uint32 {
	var blends [wordClauses]operation
	for i := range blends {
		lacking := within[len(within)-1-1<<i]
		blends[i] = d.pointwise(func(off, on uint64) uint64 { return off&lacking | on&^lacking })
	}
	var widen operation
	widen = remembered(func(f, _ uint32) uint32 {
		v := d.vertices[f]
		if v.clause == 0 {
			return f
		}
		off, on := widen(v.off, 0), widen(v.on, 0)
		if v.clause&listed != 0 {
			return blends[bits.OnesCount64(listed&(v.clause-1))](off, on)
		}
		return d.add(vertex{v.clause, off, on})
	})
	return widen(f, 0)
}

// copyFrom copies a diagram from another store.
func (d *diagrams) copyFrom(from *diagrams, f uint32) uint32 {
	copies := make([]uint32, len(from.vertices))
	var duplicate func(uint32) uint32
	duplicate = func(f uint32) uint32 {
		if v := from.vertices[f]; copies[f] == no && f != no {
			if v.clause != 0 {
				v.off, v.on = duplicate(v.off), duplicate(v.on)
			}
			copies[f] = d.add(v)
		}
		return copies[f]
	}
	return duplicate(f)
}

// automaton reads a set four clauses at a time, from the highest, and ends in a diagram's word.
type automaton struct {
	moves [][16]uint32
	words []uint64
	start uint // the shift that brings down the highest clauses
}

func (d *diagrams) automaton(f uint32, clauses int) (a automaton) {
	a.start = uint(clauses-1) &^ 3
	states := []uint32{f}
	for shift := int(a.start); shift >= 0; shift -= 4 {
		var next []uint32
		numbers, first := map[uint32]int{}, len(a.moves)+len(states)
		if shift == 0 {
			first = 0
		}
		for _, state := range states {
			var moves [16]uint32
			for set := range moves {
				target := state
				for v := d.vertices[target]; v.clause>>shift != 0; v = d.vertices[target] {
					if target = v.off; v.clause>>shift&uint64(set) != 0 {
						target = v.on
					}
				}
				number, known := numbers[target]
				if !known {
					number = first + len(next)
					numbers[target], next = number, append(next, target)
				}
				moves[set] = uint32(number)
			}
			a.moves = append(a.moves, moves)
			d.task.Tick(8 * vertexTicks)
		}
		states = next
	}
	for _, state := range states {
		a.words = append(a.words, d.vertices[state].word())
	}
	d.hold(int64(64*len(a.moves) + 8*len(a.words)))
	return a
}

// read returns the words for two sets, which takes little longer than for one.
func (a *automaton) read(first, second uint64) (uint64, uint64) {
	var p, q uint32
	for shift := int(a.start); shift >= 0; shift -= 4 {
		p, q = a.moves[p][first>>(shift&63)&15], a.moves[q][second>>(shift&63)&15]
	}
	return a.words[p], a.words[q]
}
