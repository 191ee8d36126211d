package gametest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// CircuitEngine decides a circuit, which it may change.
type CircuitEngine = func(*race.Task, *aig.Formula) engine.Answer

// OnCircuits checks verdicts, witnesses and strategies on seeded random circuits of up to mostBlocks
// blocks, which no simplification has touched.
func OnCircuits(t *testing.T, mostBlocks int, solve CircuitEngine) {
	t.Helper()
	wins := 0
	for seed := range cases() {
		r := rand.New(rand.NewPCG(seed, 3))
		task := Task(seed, true)
		f := drawCircuit(task, r, 1+max(r.IntN(mostBlocks), r.IntN(mostBlocks)))
		answer := solve(task, f.Clone(task))
		if err := CheckCircuitAnswer(task, f, answer); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if answer.Verdict == qbf.Sat {
			wins++
		}
	}
	if share := float64(wins) / float64(cases()); share < 0.15 || share > 0.85 {
		t.Errorf("%d of %d circuits are true, which tests little", wins, cases())
	}
}

// drawCircuit returns clauses over random gates.
func drawCircuit(task *race.Task, r *rand.Rand, blocks int) *aig.Formula {
	f := &aig.Formula{Circuit: aig.New(task), Levels: []int32{0}}
	var pool []aig.Lit
	inputs, first := max(blocks, 4+r.IntN(9)), r.IntN(2)
	for i := range inputs {
		pool, f.Levels = append(pool, f.NewInput()), append(f.Levels, int32(first+i*blocks/inputs))
	}
	pick := func() aig.Lit { return pool[r.IntN(len(pool))] ^ aig.Lit(r.IntN(2)) }
	for range r.IntN(2 * inputs) {
		a, b, c := pick(), pick(), pick()
		pool = append(pool, []aig.Lit{f.And(a, b), f.And(a, b, c), f.Xor(a, b), f.Ite(a, b, c)}[r.IntN(4)])
	}
	var clauses []aig.Lit
	for range 1 + r.IntN(2*inputs) {
		clauses = append(clauses, f.And([]aig.Lit{pick(), pick(), pick(), pick()}[:3+r.IntN(2)]...).Not())
	}
	// The last player gets the harder goal.
	f.Root = f.And(clauses...) ^ aig.Constant(f.Universal(int32(inputs)))
	return f
}

// CheckCircuitAnswer is CheckAnswer for a circuit of up to about twenty inputs.
func CheckCircuitAnswer(task *race.Task, f *aig.Formula, answer engine.Answer) error {
	var winning []int32
	if len(f.Levels) > 1 && f.Universal(1) == (answer.Verdict == qbf.Unsat) {
		for node := int32(1); int(node) < len(f.Levels) && f.Levels[node] == f.Levels[1]; node++ {
			winning = append(winning, (cnf.Plain(node) ^ aig.Constant(!slices.Contains(answer.Assignment, node))).Signed())
		}
	}
	if !answer.Decided() || isTrue(f, winning) != (answer.Verdict == qbf.Sat) {
		return fmt.Errorf("the verdict %v with the move %v is wrong", answer.Verdict, winning)
	}
	if task.Settings().Certify {
		return CheckCircuitStrategy(f, answer.Verdict, answer.Strategy)
	}
	return nil
}

// isTrue decides a circuit after the given values of its first inputs.
func isTrue(f *aig.Formula, given []int32) bool {
	inputs := len(f.Levels) - 1
	values := make([]bool, max(64, 1<<inputs)) // the first input is the lowest bit of a play
	for first := 0; first < len(values); first += 64 {
		columns := map[int32]uint64{}
		for bit := range inputs {
			columns[int32(bit+1)] = column(uint64(first), bit)
		}
		word := simulate(f.Circuit, columns).of(f.Root)
		for i := range 64 {
			values[first+i] = word>>i&1 == 1
		}
	}
	for input := inputs; input > 0; input-- {
		half := 1 << (input - 1)
		for play := range half {
			low, high := values[play], values[play+half]
			switch {
			case input <= len(given):
				values[play] = values[play+half*int(aig.Constant(given[input-1] > 0))]
			case f.Universal(int32(input)):
				values[play] = low && high
			default:
				values[play] = low || high
			}
		}
	}
	return values[0]
}
