package gametest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// CheckAnswer returns an error unless the verdict and the witness are right for a formula without
// free variables, and so is the strategy where the task asks for one.
func CheckAnswer(task *race.Task, f *qbf.Formula, answer engine.Answer) error {
	if err := brute.CheckFormula(f, answer.Verdict, answer.Assignment); err != nil {
		return err
	}
	quantified := slices.ContainsFunc(f.Prefix, func(block qbf.Block) bool { return block.Universal })
	if !task.Settings().Certify || !quantified && answer.Strategy == nil {
		return nil
	}
	if err := CheckStrategy(f, answer.Verdict, answer.Strategy); err != nil {
		return fmt.Errorf("%w, for the verdict %v on %v", err, answer.Verdict, f)
	}
	return nil
}

// CheckStrategy returns an error unless the functions belong to the verdict's winner, read only
// the loser's earlier variables, and win every play. The formula has no free variables.
func CheckStrategy(f *qbf.Formula, verdict qbf.Verdict, s *aig.Strategy) error {
	const mostEnumerated = 12
	if last := len(f.Prefix) - 1; verdict == qbf.Unsat && last >= 0 && !f.Prefix[last].Universal && len(f.Prefix[last].Vars) > mostEnumerated {
		return checkStrategy(f.Prefix[:last], verdict, s, func(values map[int32]uint64) uint64 { return satisfiable(f, values) })
	}
	return checkStrategy(f.Prefix, verdict, s, func(values map[int32]uint64) uint64 {
		all := ^uint64(0)
		for _, clause := range f.Clauses {
			var some uint64
			for _, literal := range clause {
				some |= values[cnf.Var(literal)] ^ -uint64(cnf.Pack(literal).Sign())
			}
			all &= some
		}
		return all
	})
}

// satisfiable returns 1 if one of 64 plays of the outer blocks leaves the last one a model, and else 0.
func satisfiable(f *qbf.Formula, values map[int32]uint64) uint64 {
	var vars []int32
	for _, block := range f.Prefix[:len(f.Prefix)-1] {
		vars = append(vars, block.Vars...)
	}
	tried := map[string]bool{}
	for play := range 64 {
		var units [][]int32
		for _, v := range vars {
			units = append(units, []int32{v * (2*int32(values[v]>>play&1) - 1)})
		}
		if key := fmt.Sprint(units); !tried[key] {
			if tried[key] = true; brute.Satisfiable(append(units, f.Clauses...)) {
				return 1
			}
		}
	}
	return 0
}

// CheckCircuitStrategy is CheckStrategy for a circuit, whose variables are its input nodes.
func CheckCircuitStrategy(f *aig.Formula, verdict qbf.Verdict, s *aig.Strategy) error {
	var prefix []qbf.Block
	for node := int32(1); int(node) < len(f.Levels); node++ {
		if node == 1 || f.Levels[node] != f.Levels[node-1] {
			prefix = append(prefix, qbf.Block{Universal: f.Universal(node)})
		}
		prefix[len(prefix)-1].Vars = append(prefix[len(prefix)-1].Vars, node)
	}
	return checkStrategy(prefix, verdict, s, func(values map[int32]uint64) uint64 {
		return simulate(f.Circuit, values).of(f.Root)
	})
}

// checkStrategy takes the matrix as a function of 64 plays at once.
func checkStrategy(prefix []qbf.Block, verdict qbf.Verdict, s *aig.Strategy, matrix func(map[int32]uint64) uint64) error {
	if s == nil {
		return errors.New("there is no strategy")
	}
	winners, losers := map[int32]int{}, map[int32]int{}
	var free []int32
	for level, block := range prefix {
		for _, v := range block.Vars {
			if engine.WinFor(block) == verdict {
				winners[v] = level
			} else {
				losers[v], free = level, append(free, v)
			}
		}
	}
	if err := checkReads(s, winners, losers); err != nil {
		return err
	}
	for first := uint64(0); first < 1<<len(free); first += 64 {
		values, inputs := map[int32]uint64{}, map[int32]uint64{}
		for bit, v := range free {
			values[v] = column(first, bit)
		}
		for v, input := range s.Inputs {
			inputs[input.Var()] = values[v]
		}
		nodes := simulate(s.Circuit, inputs)
		for v, function := range s.Functions {
			values[v] = nodes.of(function)
		}
		if holds := matrix(values); verdict == qbf.Sat && ^holds != 0 || verdict == qbf.Unsat && holds != 0 {
			return errors.New("the strategy loses a play")
		}
	}
	return nil
}

// column returns one bit of each of the 64 numbers from first on.
func column(first uint64, bit int) (word uint64) {
	for i := range uint64(64) {
		word |= (first + i) >> bit & 1 << i
	}
	return word
}

// checkReads takes the level of each player's variables.
func checkReads(s *aig.Strategy, winners, losers map[int32]int) error {
	const unnamed = 1 << 30
	deepest := make([]int, s.Nodes())
	for node := range deepest {
		if deepest[node] = -1; s.Kind(int32(node)) == aig.Input {
			deepest[node] = unnamed
		}
	}
	for v, input := range s.Inputs {
		level, found := losers[v]
		if !found {
			return fmt.Errorf("input %d is not a variable of the loser", v)
		}
		deepest[input.Var()] = level
	}
	for node := range deepest {
		for _, fanin := range s.Fanins(int32(node)) {
			deepest[node] = max(deepest[node], deepest[fanin.Var()])
		}
	}
	for v, function := range s.Functions {
		if level, found := winners[v]; !found {
			return fmt.Errorf("function %d is not for a variable of the winner", v)
		} else if deepest[function.Var()] > level {
			return fmt.Errorf("function %d reads a later or unnamed variable", v)
		}
	}
	return nil
}

// words holds the value of each node in 64 plays.
type words []uint64

func (w words) of(l aig.Lit) uint64 { return w[l.Var()] ^ -uint64(l.Sign()) }

func simulate(c *aig.Circuit, inputs map[int32]uint64) words {
	w := make(words, c.Nodes())
	for node := range int32(len(w)) {
		switch fanins := c.Fanins(node); c.Kind(node) {
		case aig.Input:
			w[node] = inputs[node]
		case aig.And:
			w[node] = ^uint64(0)
			for _, fanin := range fanins {
				w[node] &= w.of(fanin)
			}
		case aig.Xor:
			w[node] = w.of(fanins[0]) ^ w.of(fanins[1])
		case aig.Ite:
			w[node] = w.of(fanins[0])&w.of(fanins[1]) | ^w.of(fanins[0])&w.of(fanins[2])
		}
	}
	return w
}
