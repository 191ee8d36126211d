package split

import (
	"bytes"
	"errors"
	"io"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// duelShare is the time that a job gives to the duel, which finds most witnesses far sooner.
	duelShare = 0.05
	// A relaxation is first attacked for glanceTicks, doubled for each bit up to glanceBits.
	glanceTicks, glanceBits = 100, 24
)

// crown is the stored top of one component's search.
type crown struct {
	Bits      int       // that the component is relaxed to
	Clauses   [][]int32 // of the graph that is searched, to notice reductions that have changed
	Paths     []exact.Path
	Lemmas    []byte   `json:",omitempty"`
	Stretches [][]byte `json:",omitempty"`
}

// component is one that the jobs share.
type component struct {
	reduce.Part
	crown
	searched reduce.Part // the component or a relaxation, with the way back to the component
	jobs     []int       // by path
}

// newCrown cuts the quickest relaxation that seems Sat, or else the component itself. If there is
// none to cut, the crown has no paths.
func newCrown(t *race.Task, part reduce.Part, wanted int) (c crown, err error) {
	for _, bits := range exact.Cuttable(t, part.Graph) {
		g := relaxed(t, part.Graph, bits).Graph
		if bits < part.Graph.Bits && seemsUnsat(t, g) {
			continue
		}
		top := exact.Cut(t, g, wanted)
		c = crown{Bits: bits, Clauses: g.Clauses, Paths: top.Paths}
		if top.Proof.Lemmas != nil {
			c.Lemmas, err = bytesOf(top.Proof.Lemmas)
		}
		for _, tree := range top.Proof.Trees {
			stretch, fault := bytesOf(tree)
			c.Stretches, err = append(c.Stretches, stretch), errors.Join(err, fault)
		}
		break
	}
	return c, err
}

func relaxed(t *race.Task, g *qbf.Graph, bits int) reduce.Part {
	if bits >= g.Bits {
		return reduce.Part{Graph: g}
	}
	return reduce.Part{Graph: g}.Relax(t, bits)
}

func seemsUnsat(t *race.Task, g *qbf.Graph) bool {
	if g.Bits == 0 {
		return len(g.Clauses) > 0
	}
	answer, _ := race.Budgeted(t, glanceTicks<<min(g.Bits, glanceBits), func(t *race.Task) engine.Answer { return duel.Solve(t, g) })
	return answer.Verdict == qbf.Unsat
}

func (c component) pathsOf(job int) (paths []exact.Path) {
	for k, path := range c.Paths {
		if c.jobs[k] == job {
			paths = append(paths, path)
		}
	}
	return paths
}

// search returns Sat if the subtrees hold no witness, or else a witness for the component, if any.
func (c component) search(t *race.Task, paths []exact.Path) (answer engine.Answer, fragment exact.Fragment) {
	answer, _ = race.Race(t,
		race.Job[engine.Answer]{Name: "exact", Run: func(t *race.Task) (answer engine.Answer, ends bool) {
			if answer, fragment = exact.Search(t, c.searched.Graph, paths); answer.Verdict == qbf.Unsat {
				answer = c.searched.Stack.Lift(t, answer)
			}
			return answer, true
		}},
		race.Job[engine.Answer]{Name: "duel", Share: duelShare, Run: func(t *race.Task) (engine.Answer, bool) {
			answer := duel.Solve(t, c.Graph)
			return answer, answer.Verdict == qbf.Unsat
		}})
	return answer, fragment
}

func bytesOf(spool *proof.Spool) ([]byte, error) {
	r, err := spool.Reader()
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

// stitch returns the certificate of the graph that was searched. A job's proofs are its lemmas and
// then its trees.
func (c component) stitch(t *race.Task, proofsOf func(job int) []io.Reader) (*proof.Spool, error) {
	lemmas, trees := []io.Reader{bytes.NewReader(c.Lemmas)}, []io.Reader{bytes.NewReader(c.Stretches[0])}
	taken := map[int]int{}
	for k, job := range c.jobs {
		if taken[job]++; taken[job] == 1 {
			lemmas = append(lemmas, proofsOf(job)[0])
		}
		trees = append(trees, proofsOf(job)[taken[job]], bytes.NewReader(c.Stretches[k+1]))
	}
	listed, err := spooled(t, lemmas)
	if err != nil {
		return nil, err
	}
	tree, err := spooled(t, trees)
	if err != nil {
		return nil, err
	}
	return exact.Stitch(t, c.searched.Graph, listed, tree), nil
}

func spooled(t *race.Task, stretches []io.Reader) (*proof.Spool, error) {
	spool := new(proof.Spool)
	_, err := io.Copy(t.Metered(spool), io.MultiReader(stretches...))
	return spool, err
}
