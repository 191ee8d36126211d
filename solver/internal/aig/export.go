package aig

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
)

// Export returns the strategy that proves a verdict under a closed prefix, with two-input ANDs
// alone. It has an input or an output for each variable, in the order of the prefix.
func (s *Strategy) Export(prefix []qbf.Block, verdict qbf.Verdict) *qbf.Strategy {
	e := exporter{Strategy: &qbf.Strategy{}, images: make([]Lit, s.Nodes()), known: map[[2]uint32]Lit{}}
	var functions []Lit
	for _, block := range prefix {
		for _, v := range block.Vars {
			if block.Universal == (verdict == qbf.Unsat) {
				e.Outputs, functions = append(e.Outputs, qbf.Output{Var: v}), append(functions, s.Functions[v])
				continue
			}
			e.Inputs = append(e.Inputs, v)
			if input, read := s.Inputs[v]; read {
				e.images[input.Var()] = cnf.Plain(int32(len(e.Inputs)))
			}
		}
	}
	for _, node := range s.Cone(functions...) {
		s.task.Tick(lookupTicks * len(s.Fanins(node)))
		if s.kinds[node] == Input {
			invariant.Check(e.images[node] != False, "a strategy reads a variable that is not the loser's")
		} else {
			e.images[node] = e.gate(s.kinds[node], s.Fanins(node))
		}
	}
	for i, function := range functions {
		e.Outputs[i].Literal = uint32(e.image(function))
	}
	return e.Strategy
}

type exporter struct {
	*qbf.Strategy
	images []Lit // by node
	known  map[[2]uint32]Lit
}

func (e *exporter) image(l Lit) Lit { return e.images[l.Var()] ^ l.Sign() }

func (e *exporter) gate(kind Kind, fanins []Lit) Lit {
	first := e.image(fanins[0])
	switch kind {
	case Xor:
		return e.choose(first, e.image(fanins[1]).Not(), e.image(fanins[1]))
	case Ite:
		return e.choose(first, e.image(fanins[1]), e.image(fanins[2]))
	}
	for _, fanin := range fanins[1:] {
		first = e.and(first, e.image(fanin))
	}
	return first
}

func (e *exporter) choose(condition, then, otherwise Lit) Lit {
	return e.and(e.and(condition, then.Not()).Not(), e.and(condition.Not(), otherwise.Not()).Not())
}

func (e *exporter) and(a, b Lit) Lit {
	switch a, b = max(a, b), min(a, b); {
	case b == False || a == b.Not():
		return False
	case b == True || a == b:
		return a
	}
	pair := [2]uint32{uint32(a), uint32(b)}
	if _, found := e.known[pair]; !found {
		e.Gates = append(e.Gates, pair)
		e.known[pair] = cnf.Plain(int32(len(e.Inputs) + len(e.Gates)))
	}
	return e.known[pair]
}
