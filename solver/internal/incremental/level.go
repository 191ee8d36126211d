package incremental

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// level is one player's choice of move.
type level struct {
	*search
	depth  int
	solver *sat.Solver

	images   map[int32]int32 // from the level's variables to the solver's
	vars     []binding[int32]
	stands   map[*part]int32 // the literal that says that a part is satisfied
	imports  []binding[*part]
	imported map[int32]*part // the inverse of imports

	// switches has for each frame after the first a variable that its pop sets false, or else 0.
	switches []int32
	// duties holds, frame by frame, the level's clauses that an outer level may satisfy.
	duties [][]part
	// waiver is in a universal level's latest lessons, and is assumed false. 0 if there are none.
	waiver int32

	assumptions, clause []int32
}

// binding pairs something with its variable in a solver.
type binding[T any] struct {
	source T
	image  int32
}

func newLevel(s *search, depth int) *level {
	return &level{
		search: s, depth: depth, solver: sat.New(s.own),
		images: map[int32]int32{}, stands: map[*part]int32{}, imported: map[int32]*part{},
	}
}

// image returns the solver's literal for one of the level's.
func (l *level) image(literal int32) int32 {
	v := cnf.Var(literal)
	image, found := l.images[v]
	if !found {
		image = l.solver.NewVar()
		l.images[v], l.vars = image, append(l.vars, binding[int32]{v, image})
	}
	return cnf.WithSign(image, literal)
}

// ways appends the solver's literals that each satisfy a part of this level.
func (l *level) ways(literals []int32, p *part) []int32 {
	for _, literal := range p.literals {
		literals = append(literals, l.image(literal))
	}
	if p.outer != nil {
		literals = append(literals, l.stand(p.outer))
	}
	return literals
}

// stand returns a literal for a part's being satisfied. It errs only against the level's player.
func (l *level) stand(p *part) int32 {
	literal, found := l.stands[p]
	switch {
	case found:
		return literal
	case p.level < l.depth:
		literal = l.solver.NewVar()
		l.imports, l.imported[literal] = append(l.imports, binding[*part]{p, literal}), p
	case len(p.literals) == 1 && p.outer == nil:
		literal = l.image(p.literals[0])
	case isUniversal(l.depth):
		literal = l.solver.NewVar()
		for _, way := range l.ways(nil, p) {
			l.solver.Add(-way, literal)
		}
	default:
		literal = l.solver.NewVar()
		l.solver.Add(l.ways([]int32{-literal}, p)...)
	}
	l.stands[p] = literal
	return literal
}

// switchOf returns the variable of a frame after the first.
func (l *level) switchOf(frame int) int32 {
	for len(l.switches) < frame {
		l.switches = append(l.switches, 0)
	}
	if l.switches[frame-1] == 0 {
		l.switches[frame-1] = l.solver.NewVar()
	}
	return l.switches[frame-1]
}

// addIn adds l.clause to an existential level until a frame is popped.
func (l *level) addIn(frame int) {
	if frame > 0 {
		l.clause = append(l.clause, -l.switchOf(frame))
	}
	l.solver.Add(l.clause...)
}

// require makes an existential level satisfy a clause.
func (l *level) require(clause part, frame int) {
	l.clause = l.ways(l.clause[:0], &clause)
	l.addIn(frame)
	if clause.outer != nil {
		for len(l.duties) <= frame {
			l.duties = append(l.duties, nil)
		}
		l.duties[frame] = append(l.duties[frame], clause)
	}
}

// suspendLessons frees a universal level from its lessons so far, until a frame is popped.
func (l *level) suspendLessons(frame int) {
	old := l.waiver
	switch {
	case old == 0:
	case frame == 0:
		l.waiver = 0
		l.solver.Add(old)
	default:
		l.waiver = l.solver.NewVar()
		l.solver.Add(-old, l.switchOf(frame), l.waiver)
	}
}

func (l *level) dropFramesAfter(frame int) {
	for ; len(l.switches) > frame; l.switches = l.switches[:len(l.switches)-1] {
		if last := l.switches[len(l.switches)-1]; last != 0 {
			l.solver.Add(-last)
		}
	}
	l.duties = l.duties[:min(len(l.duties), frame+1)]
}

// move seeks a move that meets the lessons and the caller's assumptions, and plays it.
func (l *level) move(assumptions []int32) bool {
	l.assume(assumptions)
	verdict := qbf.Unknown
	for began := l.own.Ticks(); verdict == qbf.Unknown; {
		l.pause()
		verdict = l.solver.SolveWithin(min(max((l.own.Ticks()-began)/4, shortestStint), longestStint), l.assumptions...)
	}
	if verdict == qbf.Unsat {
		return false
	}
	for _, b := range l.vars {
		l.play[b.source] = l.solver.Value(b.image)
	}
	return true
}

func (l *level) assume(assumptions []int32) {
	l.assumptions = l.assumptions[:0]
	if l.waiver != 0 {
		l.assumptions = append(l.assumptions, -l.waiver)
	}
	for _, on := range l.switches {
		if on != 0 && !isUniversal(l.depth) {
			l.assumptions = append(l.assumptions, on)
		}
	}
	for _, literal := range assumptions {
		l.assumptions = append(l.assumptions, l.image(literal))
	}
	for _, b := range l.imports {
		if !l.satisfies(b.source) {
			b.image = -b.image
		}
		l.assumptions = append(l.assumptions, b.image)
	}
	l.own.Tick(literalTicks * (len(l.assumptions) + 2*len(l.imports) + len(l.vars)))
}

// failed returns those of the caller's assumptions that left no move.
func (l *level) failed(assumptions []int32) []int32 {
	core := newCube(l.solver.Core())
	return slices.DeleteFunc(slices.Clone(assumptions), func(literal int32) bool { return core.lacks(l.image(literal)) })
}

// explain makes the parts that left no move the reason, and returns the last frame that it rests on.
// A part that favours the level's player is no part of the reason, even if the solver names it.
func (l *level) explain() (frame int) {
	for _, literal := range l.solver.Core() {
		if p := l.imported[cnf.Var(literal)]; p == nil {
			frame = max(frame, 1+slices.Index(l.switches, literal))
		} else if literal > 0 == isUniversal(l.depth) {
			l.reason = append(l.reason, p)
		}
	}
	return frame
}

// justify rewrites the reason in outer parts, given that this level's player wins by its move.
func (l *level) justify() {
	l.reasons++
	inner := l.reason
	l.reason = inner[:0]
	for _, p := range inner {
		l.passOn(p)
	}
	for _, clauses := range l.duties {
		for i := range clauses {
			l.passOn(&clauses[i])
		}
	}
}

// passOn puts in the reason what this level's move leaves of a part.
func (l *level) passOn(p *part) {
	if p.level == l.depth {
		if l.own.Tick(literalTicks * len(p.literals)); !l.violates(p.literals) {
			return
		}
		p = p.outer
	}
	if p != nil && p.seenIn != l.reasons {
		p.seenIn, l.reason = l.reasons, append(l.reason, p)
	}
}

// learn demands that the level's moves change some part of the reason.
func (l *level) learn(frame int) {
	l.clause = l.clause[:0]
	for _, p := range l.reason {
		if invariant.On {
			invariant.Check(l.satisfies(p) == isUniversal(l.depth), "a lesson does not rule out the present play")
		}
		l.clause = append(l.clause, l.stand(p))
	}
	l.grow(1 + len(l.clause))
	if !isUniversal(l.depth) {
		l.addIn(frame)
		return
	}
	if l.waiver == 0 {
		l.waiver = l.solver.NewVar()
	}
	for i := range l.clause {
		l.clause[i] = -l.clause[i]
	}
	l.solver.Add(append(l.clause, l.waiver)...)
}
