package lanes

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// MaxOpen is the most open bits that Limits can allow.
const MaxOpen = 1<<openDigits - 1

// Limits says how far a listing goes.
type Limits struct {
	Open  int // a node with no more open bits than this is listed whole, though it may have no solution
	Cubes int // the listing gives up when it has more
	Steps int // or has taken more steps
}

const (
	// rootBits is the number of bits whose assignments a listing starts from.
	rootBits = 7
	// fill is the number of lanes in use past which a page counts as full.
	fill = 416
	// maxPageBytes bounds the memory of all pages. A listing that needs more gives up.
	maxPageBytes = 256 << 20
)

// Costs in ticks, beside nearly one for each word of the program at each step.
const (
	aimTicks     = 30
	stepTicks    = 150
	tripTicks    = 80
	tripRowTicks = 2
)

// Lister is a DPLL search with a node in each lane. A step propagates all nodes, drops those with a
// conflict, lists the finished ones and splits the rest, each on its own best bit. The twins wait
// on a stack of pages until lanes fall free.
//
// Invariant: every solution lies in exactly one listed cube or unfinished node.
type Lister struct {
	task    *race.Task
	formula *aim.Formula
	program program
	mover

	nodes   page
	waiting []*page
	records []row
	open    openCounter
	report  report
	paged   race.Account
	steps   int
}

// NewLister returns a lister for f's present patterns.
func NewLister(t *race.Task, f *aim.Formula) *Lister {
	l := &Lister{
		task: t, formula: f, program: compile(t, f), mover: mover{kernels: available()[0], facts: 2 * f.Bits},
		nodes: page{rows: workingRows(f)}, records: alignedRows(f.Bits), paged: t.NewAccount(),
	}
	t.Hold(programBytes(f) + 3*int64(f.Bits)*rowBytes)
	l.Reload()
	return l
}

// Reload catches up with any changes to the formula's patterns.
func (l *Lister) Reload() {
	for a, pattern := range l.formula.Patterns {
		l.Aim(a, pattern)
		l.task.Tick(aimTicks)
	}
}

// Aim changes the pattern of clause a.
func (l *Lister) Aim(a int, pattern aim.Pattern) {
	f := l.formula
	f.Patterns[a] = pattern
	for own, at := range l.program.entries[a] {
		entry := l.program.words[at:]
		entry[0] = uint32(pattern>>own&1) - 1
		entry[1] = offset(always(f))
		for j := range f.Clauses[a] {
			if j != own {
				entry = entry[1:]
				entry[0] = offset(violating(f, a, j))
			}
		}
	}
}

// Solutions fills out with disjoint cubes, and reports whether they hold all solutions.
func (l *Lister) Solutions(out *Cubes, limits Limits) bool {
	clear(l.nodes.rows[:l.facts])
	complete := l.list(out, limits)
	if invariant.On {
		invariant.Check(!out.anyForbidden(l.formula), "a listed cube violates a clause")
	}
	return complete
}

// Freed is Solutions for the assignments that violate clause a and no other.
func (l *Lister) Freed(a int, out *Cubes, limits Limits) bool {
	f := l.formula
	clear(l.nodes.rows[:l.facts])
	for j, at := range l.program.entries[a] {
		l.nodes.rows[violating(f, a, j)] = fullRow
		l.program.words[at+1] = offset(always(f) ^ 1)
	}
	complete := l.list(out, limits)
	l.Aim(a, f.Patterns[a])
	return complete
}

// Steps returns the number of steps in all listings so far.
func (l *Lister) Steps() int { return l.steps }

// Clear empties a set, and takes its memory back.
func (l *Lister) Clear(c *Cubes) {
	l.spare = append(l.spare, c.pages...)
	c.pages, c.count = c.pages[:0], 0
}

func (l *Lister) list(out *Cubes, limits Limits) bool {
	l.Clear(out)
	l.seed()
	for last := l.steps + limits.Steps; l.nodes.used != (row{}) && out.count <= limits.Cubes && l.steps < last && l.hasRoom(); l.steps++ {
		trips := l.trips
		l.step(out, limits.Open)
		l.refill()
		l.task.Tick(stepTicks + len(l.program.words)*7/8 + int(l.trips-trips)*(tripTicks+tripRowTicks*l.facts))
	}
	complete := l.nodes.used == (row{}) && out.count <= limits.Cubes
	l.spare, l.waiting = append(l.spare, l.waiting...), l.waiting[:0]
	return complete
}

// hasRoom reports whether the next step may take a page.
func (l *Lister) hasRoom() bool {
	pageBytes := int64(l.facts) * rowBytes
	l.paged.Set(int64(l.pages) * pageBytes)
	return len(l.spare) > 0 || l.paged.Bytes() < maxPageBytes && l.task.Room(pageBytes)
}

// seed starts with a node for each assignment of the first few open bits. The first steps of a
// search from a single node would leave nearly all lanes idle.
func (l *Lister) seed() {
	// Lanes are numbered across the words first, so that each word gets its share.
	digits := [...]uint64{0, 0, 0, 0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000}
	rows, f := l.nodes.rows, 0
	l.nodes.used = fullRow
	for d, digit := range digits {
		for f < l.facts && rows[f][0]|rows[f+1][0] != 0 {
			f += 2
		}
		for i := range l.nodes.used {
			lanes := digit | -uint64(i>>d&1)
			if d < rootBits && f < l.facts {
				rows[f][i], rows[f+1][i] = ^lanes, lanes
			} else {
				l.nodes.used[i] &^= lanes
			}
		}
	}
}

func (l *Lister) step(out *Cubes, maxOpen int) {
	rows, used := l.nodes.rows, &l.nodes.used
	l.kernels.propagate(rows, l.program.words, &l.open)
	l.kernels.survey(rows, l.program.words, l.records, &l.report)
	var finished, splitting row
	for i := range used {
		used[i] &^= l.report[conflicted][i]
		splitting[i] = used[i] & l.report[constrained][i] & l.moreOpen(i, maxOpen)
		finished[i] = used[i] &^ splitting[i] &^ l.report[changed][i]
		used[i] &^= finished[i]
	}
	l.emit(out, &finished)
	if splitting != (row{}) {
		twins := l.newPage()
		twins.used = splitting
		l.kernels.split(rows, twins.rows, l.records, &twins.used)
		l.waiting = append(l.waiting, twins)
	}
}

// moreOpen returns the lanes of a word that have more than n open bits.
func (l *Lister) moreOpen(word, n int) uint64 {
	var more uint64
	for digit := range openDigits {
		if n>>digit&1 == 0 {
			more |= l.open[digit][word]
		} else {
			more &= l.open[digit][word]
		}
	}
	return more | l.open[openDigits][word]
}

// emit moves some lanes of the nodes to out.
func (l *Lister) emit(out *Cubes, lanes *row) {
	out.count += size(lanes)
	for *lanes != (row{}) {
		if last := len(out.pages) - 1; last < 0 || size(&out.pages[last].used) > fill {
			out.pages = append(out.pages, l.newPage())
		}
		l.move(out.pages[len(out.pages)-1], l.nodes.rows, lanes)
	}
}

// refill moves waiting nodes into free lanes, the latest first.
func (l *Lister) refill() {
	for i := len(l.waiting) - 1; i >= 0 && size(&l.nodes.used) < fill; i-- {
		p := l.waiting[i]
		if l.move(&l.nodes, p.rows, &p.used); p.used == (row{}) {
			l.waiting, l.spare = slices.Delete(l.waiting, i, i+1), append(l.spare, p)
		}
	}
}
