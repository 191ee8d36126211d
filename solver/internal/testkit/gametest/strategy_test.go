package gametest

import (
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

func TestOnlyRightStrategiesPass(t *testing.T) {
	f := &qbf.Formula{
		Prefix:  []qbf.Block{{Universal: true, Vars: []int32{1}}, {Vars: []int32{2, 3}}, {Universal: true, Vars: []int32{4}}},
		Clauses: [][]int32{{1, -2}, {-1, 2}},
	}
	for name, c := range map[string]struct {
		copies map[int32]int32
		right  bool
	}{
		"a copy":               {map[int32]int32{2: 1}, true},
		"a constant":           {nil, false},
		"a later input":        {map[int32]int32{2: 1, 3: 4}, false},
		"the winner's input":   {map[int32]int32{2: 1, 3: 2}, false},
		"the loser's function": {map[int32]int32{2: 1, 4: 1}, false},
	} {
		s := aig.NewStrategy(race.Unlimited(1))
		for v, read := range c.copies {
			s.Functions[v] = s.Input(read)
		}
		if err := CheckStrategy(f, qbf.Sat, s); (err == nil) != c.right {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
