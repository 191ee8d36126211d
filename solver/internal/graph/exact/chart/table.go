package chart

import (
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
)

const (
	stride     = 4  // clauses that a row decides: its entries fill a cache line
	widestHead = 13 // clauses that the first row decides, at most
	entryTicks = 4
	entryBytes = 4
)

// Table is the diagram of the stage after a bit, unrolled into rows. Its leaves answer for all sets
// of the bit's inner clauses at once.
type Table struct {
	head   []uint32 // each entry is the start of a row or, in the last rows, the place of a leaf
	rows   []uint32
	leaves []online.Family
	depth  int // rows on the way to a leaf, after the head
}

// Sides returns the sets of inner clauses that the adversary can afford to be left with in every
// branch k&a and k&b, for k among the keys. A clause that a branch lacks counts for nothing in a set.
func (tb *Table) Sides(keys []Key, a, b Key) online.Family {
	sides := ^online.Family(0)
	head, rows, leaves := tb.head, tb.rows, tb.leaves
	for _, k := range keys { // Pair, which is too long to be inlined
		x, y := k&a, k&b
		i, j := head[x>>headShift%(1<<widestHead)], head[y>>headShift%(1<<widestHead)]
		p, q := uint32(x>>rowShift), uint32(y>>rowShift)
		for range tb.depth {
			i, j = rows[i+p%(1<<stride)], rows[j+q%(1<<stride)]
			p, q = p>>stride, q>>stride
		}
		sides &= spread(leaves[i], x) & spread(leaves[j], y)
	}
	return sides
}

// Pair returns the sides of two branches. Their loads overlap, so they take little longer than one.
func (tb *Table) Pair(x, y Key) (online.Family, online.Family) {
	mask, rows := Key(len(tb.head)-1), tb.rows
	i, j := tb.head[x>>headShift&mask], tb.head[y>>headShift&mask]
	p, q := uint32(x>>rowShift), uint32(y>>rowShift)
	for range tb.depth {
		i, j = rows[i+p%(1<<stride)], rows[j+q%(1<<stride)]
		p, q = p>>stride, q>>stride
	}
	return spread(tb.leaves[i], x), spread(tb.leaves[j], y)
}

// spread gives each set the answer for its part in the branch. No two terms of the product meet.
func spread(leaf online.Family, k Key) online.Family {
	return leaf & online.Subsets(uint(k)) * online.Subsets(^uint(k))
}

// table unrolls a stage's diagram.
func (w *workshop) table(d diagram, l *Layout) (tb Table) {
	w.reset(4 * len(d.nodes))
	root := w.load(d)
	w.take(l.inner, l.gone)
	starts := []ref{w.sides(root)}
	w.places = append(w.places[:0], make([]ref, len(w.nodes))...)

	tb.depth = (len(l.ranks) - l.headWidth) / stride
	var layers [][]uint32
	ranks, width, end := l.ranks, l.headWidth, 0
	for ; len(layers) <= tb.depth; ranks, width = ranks[width:], stride {
		if w.full = w.full || !w.budget.take(int64(len(starts))<<width*entryBytes); w.full {
			return tb
		}
		entries := make([]uint32, len(starts)<<width)
		for i, start := range starts {
			w.task.Tick(entryTicks << width)
			w.unroll(entries[i<<width:][:1<<width], start, ranks[:width])
		}
		if len(layers) > 0 {
			end += len(entries)
		}
		if layers = append(layers, entries); len(layers) <= tb.depth {
			starts = w.number(entries, uint32(end), 1<<stride)
		} else {
			starts = w.number(entries, 0, 1)
		}
	}
	tb.head, tb.rows, tb.leaves = layers[0], make([]uint32, 0, end), make([]online.Family, len(starts))
	for _, entries := range layers[1:] {
		tb.rows = append(tb.rows, entries...)
	}
	for i, leaf := range starts {
		tb.leaves[i] = w.nodes[leaf].family()
	}
	return tb
}

// unroll fills a row with the nodes to which f leads. The first rank is the lowest digit of the index.
func (w *workshop) unroll(row []uint32, f ref, ranks []uint32) {
	row[0] = f
	for digit, rank := range ranks {
		for at, target := range row[:1<<digit] {
			n := w.nodes[target]
			if n.rank != rank {
				n.without, n.with = target, target
			}
			row[at], row[at+1<<digit] = n.without, n.with
		}
	}
}

// number lists the distinct nodes among the entries, and rewrites each entry as a place in that list.
func (w *workshop) number(entries []uint32, base, step uint32) (distinct []ref) {
	for i, target := range entries {
		if w.places[target] == 0 {
			distinct = append(distinct, target)
			w.places[target] = ref(len(distinct))
		}
		entries[i] = base + (w.places[target]-1)*step
	}
	for _, target := range distinct {
		w.places[target] = 0
	}
	return distinct
}
