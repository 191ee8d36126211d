// Package gates recovers the circuit that a prenex CNF encodes.
//
// A definition sets a literal to the conjunction of some clauses that hold its negation, each
// without that negation. Those clauses then hold by construction. Three passes find definitions,
// and all keep them acyclic and let no variable depend on a deeper block:
//
//   - peel works from the outputs down, on variables whose remaining clauses are just one gate;
//   - grow works from the inputs up, on variables that their clauses fix once the rest is known;
//   - sweep finds one-sided definitions (Plaisted and Greenbaum) among the clauses left over.
//
// Where guards may hide the gates, the passes run again without them. No pass looks for a
// particular kind of gate. The circuit's constructors recognise XOR and ITE.
package gates

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks, and sizes in bytes.
const (
	literalTicks = 10
	literalBytes = 40
)

// definition sets output to the conjunction of the clauses without output's negation.
type definition struct {
	output  int32 // 0 for an undefined variable
	clauses []int32
}

type recovery struct {
	task        *race.Task
	clauses     [][]int32
	levels      []int32   // by variable; odd for universals
	depths      []int32   // by clause: its deepest level
	occurrences [][]int32 // by packed literal; may list closed clauses
	open        []int32   // by packed literal: how many of its clauses are open
	deeper      []int32   // by packed literal: how many of those hold a variable that its player does not see
	closed      []bool    // by clause: it has been given a role
	constraints []int32   // the clauses that the root is the conjunction of
	definitions []definition
	excuses     [][]int32 // by variable; nil for none
	implied     []int32   // by packed literal: one more than a binary clause that implies it; scratch for findAnd
	local       localSolver
	order       []int32      // of the variables, each before those that it depends on
	back        engine.Stack // from the clauses to the formula
}

// Recover returns a circuit formula with the same verdict as the normal formula f, and the way back.
func Recover(task *race.Task, f *qbf.Formula) (*aig.Formula, engine.Reduction) {
	memory := task.NewAccount()
	defer memory.Set(0)
	var outer qbf.Block
	if len(f.Prefix) > 0 {
		outer = f.Prefix[0]
	}
	var r *recovery
	for _, reading := range readings(task, f, outer, &memory) {
		if reading.order = reading.sweep(); r == nil || reading.inputs() < r.inputs() {
			r = reading
		}
	}
	if invariant.On {
		invariant.Check(len(r.order) == int(r.vars()), "the definitions form a cycle")
		invariant.Check(!slices.Contains(r.closed, false), "a clause has no role")
	}
	circuit, defined := r.build(r.order, outer)
	return circuit, r.back.Push(defined)
}

// readings returns the whole gates of f as it is, and of each form without guards that seems worth it.
func readings(task *race.Task, f *qbf.Formula, outer qbf.Block, memory *race.Account) (all []*recovery) {
	read := func(clauses, excuses [][]int32) *recovery {
		memory.Set(memory.Bytes() + literalBytes*int64(cnf.Literals(clauses)))
		all = append(all, findGates(task, &qbf.Formula{Prefix: f.Prefix, Clauses: clauses}, excuses))
		return all[len(all)-1]
	}
	plain := read(f.Clauses, nil)
	inGate := plain.inGates()
	if excuses := plain.findExcuses(inGate); excuses != nil {
		read(slices.Clone(f.Clauses), excuses)
	}
	if clauses, labels := plain.unguard(inGate); clauses != nil {
		read(clauses, nil).back = engine.Stack{&unguarding{labels, plain.levels, outer}}
	}
	return all
}

// findGates runs the passes that find whole gates. With excuses, it replaces some of f's clauses.
func findGates(task *race.Task, f *qbf.Formula, excuses [][]int32) *recovery {
	r := newRecovery(task, f)
	r.excuses = excuses
	for id, clause := range f.Clauses {
		if len(clause) <= 1 {
			r.constrain(int32(id))
		}
	}
	r.peel()
	r.grow()
	return r
}

func newRecovery(task *race.Task, f *qbf.Formula) *recovery {
	vars := f.MaxVar() + 1
	r := &recovery{
		task: task, clauses: f.Clauses,
		levels: make([]int32, vars), depths: make([]int32, len(f.Clauses)),
		occurrences: make([][]int32, 2*vars), open: make([]int32, 2*vars), deeper: make([]int32, 2*vars),
		closed: make([]bool, len(f.Clauses)), definitions: make([]definition, vars),
		implied: make([]int32, 2*vars),
		local:   localSolver{task: task, bits: make([]uint8, vars)},
	}
	for depth, block := range f.Prefix {
		if f.Prefix[0].Universal {
			depth++
		}
		for _, v := range block.Vars {
			r.levels[v] = int32(depth)
		}
	}
	for id, clause := range f.Clauses {
		for _, literal := range clause {
			r.depths[id] = max(r.depths[id], r.levels[cnf.Var(literal)])
		}
		r.count(int32(id), 1)
	}
	arena := make([]int32, cnf.Literals(f.Clauses))
	for s, count := range r.open {
		r.occurrences[s], arena = arena[:0:count], arena[count:]
	}
	for id, clause := range f.Clauses {
		for _, literal := range clause {
			r.occurrences[cnf.Pack(literal)] = append(r.occurrences[cnf.Pack(literal)], int32(id))
		}
		task.Tick(2 * literalTicks * len(clause))
	}
	return r
}

func (r *recovery) vars() int32 { return int32(len(r.levels) - 1) }

// inputs counts the variables without a definition.
func (r *recovery) inputs() (count int) {
	for _, d := range r.definitions[1:] {
		if d.output == 0 {
			count++
		}
	}
	return count
}

// undefined reports whether v is an existential without a definition.
func (r *recovery) undefined(v int32) bool {
	return r.levels[v]%2 == 0 && r.definitions[v].output == 0
}

// openClauses returns the open clauses that hold a literal. The next call for it may change them.
func (r *recovery) openClauses(literal int32) []int32 {
	list := &r.occurrences[cnf.Pack(literal)]
	r.task.Tick(literalTicks + len(*list))
	if len(*list) != int(r.open[cnf.Pack(literal)]) {
		*list = slices.DeleteFunc(*list, func(id int32) bool { return r.closed[id] })
	}
	return *list
}

// visible reports whether a literal's player sees all variables of its open clauses.
func (r *recovery) visible(l cnf.Lit) bool { return r.deeper[l] == 0 }

// count adds a clause to the counts of open ones, or takes it off them.
func (r *recovery) count(id, change int32) {
	for _, literal := range r.clauses[id] {
		if r.open[cnf.Pack(literal)] += change; r.depths[id] > r.levels[cnf.Var(literal)] {
			r.deeper[cnf.Pack(literal)] += change
		}
	}
	r.task.Tick(literalTicks * len(r.clauses[id]))
}

func (r *recovery) close(ids ...int32) {
	for _, id := range ids {
		r.closed[id] = true
		r.count(id, -1)
	}
}

func (r *recovery) constrain(ids ...int32) {
	r.close(ids...)
	r.constraints = append(r.constraints, ids...)
}

func (r *recovery) define(output int32, ids []int32) {
	r.definitions[cnf.Var(output)] = definition{output, slices.Clone(ids)}
	r.close(ids...)
}

func (r *recovery) eachInput(d definition, visit func(literal int32)) {
	for _, id := range d.clauses {
		for _, literal := range r.clauses[id] {
			if literal != -d.output {
				visit(literal)
			}
		}
		r.task.Tick(literalTicks * len(r.clauses[id]))
	}
}
