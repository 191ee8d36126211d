package reduce

import (
	"cmp"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Trio is a bit with three of its clauses. Two of them give the bit the same sign, so the player
// can satisfy those at once: the graph is Sat if it is so without the bit and any two of the three.
type Trio struct {
	source  *qbf.Graph
	bit     int32
	clauses [3]int32
}

// NewTrio picks the trio that leaves the least weight. Some bit must be in three clauses.
func NewTrio(t *race.Task, g *qbf.Graph) Trio {
	weight := func(c int32) float64 { return math.Ldexp(1, -len(g.Clauses[c])) }
	incidence := NewIncidence(t, g)
	best, least := Trio{}, math.Inf(1)
	for bit := range int32(g.Bits + 1) {
		star := incidence.Of(bit)
		if len(star) < 3 {
			continue
		}
		slices.SortStableFunc(star, func(a, b int32) int { return cmp.Compare(len(g.Clauses[a]), len(g.Clauses[b])) })
		// A clause of the trio goes in two cases and doubles its weight in the third.
		added := -(weight(star[0]) + weight(star[1]) + weight(star[2])) / 3
		for _, c := range star[3:] {
			added += weight(c)
		}
		if added < least {
			best, least = Trio{g, bit, [3]int32(star)}, added
		}
		t.Tick(4 * positionTicks * len(star))
	}
	return best
}

// Prove returns Sat if solve finds all three graphs Sat, and otherwise the zero Answer.
func (o Trio) Prove(t *race.Task, solve func(*qbf.Graph) engine.Answer) engine.Answer {
	struck := &qbf.Graph{Bits: o.source.Bits, Clauses: slices.Clone(o.source.Clauses)}
	for c, clause := range struck.Clauses {
		if at := slices.Index(clause, o.bit); at >= 0 {
			struck.Clauses[c] = slices.Concat(clause[:at], clause[at+1:])
		}
	}
	certify := t.Settings().Certify
	var w certificate.Writer
	w.Trio(o.bit, o.clauses)
	for _, stays := range o.clauses {
		kept := slices.DeleteFunc(allClauses(struck), func(c int32) bool { return c != stays && slices.Contains(o.clauses[:], c) })
		g, s := newSelection(t, struck, kept, make([]int32, struck.Bits+1))
		answer := solve(g)
		if answer.Verdict != qbf.Sat {
			return engine.Answer{}
		}
		if certify {
			w.Part(s.clauses, s.bits)
			w.Embed(answer.Proof)
			w.Light()
		}
	}
	answer := engine.Answer{Verdict: qbf.Sat}
	if certify {
		answer.Proof = w.Finish(t, o.source)
	}
	return answer
}
