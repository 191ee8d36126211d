package cube

import (
	"errors"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const stepTicks = 500

// Refutation joins the recorded refutations of all the leaves of a Plain formula. Each becomes a
// derivation of its cube's negation, and those resolve up the tree to the empty clause.
func (f *Formula) Refutation(t *race.Task, tree Tree, ofLeaf func(leaf int) io.Reader) (*proof.Spool, error) {
	w := &weakener{task: t, to: proof.Recorder{Spool: new(proof.Spool)}, latest: int64(len(f.clauses.Clauses))}
	var err error
	var refute func(at int, cube []int32) proof.ID
	refute = func(at int, cube []int32) proof.ID {
		n := tree[at]
		if n.Var == 0 {
			w.begin(cube, f.unsatisfied(cube))
			if err == nil {
				err = proof.Replay(ofLeaf(at), w)
			}
			return w.end()
		}
		return w.add(negation(cube), []proof.ID{refute(n.Then, append(cube, n.Var)), refute(n.Then+1, append(cube, -n.Var))})
	}
	if refute(0, nil); err == nil && w.latest > math.MaxUint32 {
		err = errors.New("the proof has too many steps to number")
	}
	return w.to.Spool, err
}

func negation(cube []int32) (clause []cnf.Lit) {
	for _, literal := range cube {
		clause = append(clause, cnf.Pack(-literal))
	}
	return clause
}

// weakener is the tracer that adds a cube's negation to each clause of the cube's refutation. A step
// then follows from the same hints, whose false literals are back in.
type weakener struct {
	task   *race.Task
	to     proof.Recorder
	latest int64 // of the new ids

	negation []cnf.Lit
	inputs   []proof.ID          // the new ids of the clauses under the cube
	derived  map[proof.ID]*lemma // by old id, until they are deleted
	hints    []proof.ID
}

type lemma struct {
	id     proof.ID
	clause []cnf.Lit
}

func (w *weakener) begin(cube []int32, inputs []proof.ID) {
	w.negation, w.inputs, w.derived = negation(cube), inputs, map[proof.ID]*lemma{}
}

// end deletes the cube's lemmas, which would slow a DRAT checker, but for the last. It returns that.
func (w *weakener) end() proof.ID {
	for _, old := range slices.Sorted(maps.Keys(w.derived)) {
		if w.derived[old].id != proof.ID(w.latest) {
			w.Delete(old, nil)
		}
	}
	return proof.ID(w.latest)
}

func (w *weakener) add(clause []cnf.Lit, hints []proof.ID) proof.ID {
	w.task.Tick(stepTicks)
	w.latest++
	w.to.Derive(proof.ID(w.latest), clause, hints)
	return proof.ID(w.latest)
}

func (*weakener) Input(proof.ID, []int32) {}

func (w *weakener) Derive(id proof.ID, clause []cnf.Lit, hints []proof.ID) {
	w.hints = w.hints[:0]
	for _, hint := range hints {
		if int(hint) <= len(w.inputs) {
			w.hints = append(w.hints, w.inputs[hint-1])
		} else {
			w.hints = append(w.hints, w.derived[hint].id)
		}
	}
	clause = slices.Concat(clause, w.negation)
	w.derived[id] = &lemma{w.add(clause, w.hints), clause}
}

// Delete keeps the input's clauses, which other cubes need.
func (w *weakener) Delete(id proof.ID, _ []cnf.Lit) {
	if l := w.derived[id]; l != nil {
		w.to.Delete(l.id, l.clause)
		delete(w.derived, id)
	}
}
