package aig

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

func TestResolveComposesALongChain(t *testing.T) {
	const length = 200_000
	s := NewStrategy(race.Unlimited(1))
	s.Functions[length] = s.Input(length + 1)
	for v := int32(1); v < length; v++ {
		s.Functions[v] = s.Xor(s.Input(v+1), s.Input(length+2))
	}
	s.Resolve()
	if want := s.Xor(s.Input(length+1), s.Input(length+2)); len(s.Inputs) != 2 || s.Nodes() != 4 || s.Functions[1] != want {
		t.Errorf("got %d inputs, %d nodes and the function %v, want %v", len(s.Inputs), s.Nodes(), s.Functions[1], want)
	}
}

func TestMergeSharesInputs(t *testing.T) {
	s, other := NewStrategy(race.Unlimited(1)), NewStrategy(race.Unlimited(1))
	s.Functions[3] = s.And(s.Input(1), s.Input(2).Not())
	other.Functions[4] = other.Or(other.Input(2), other.Input(1).Not())
	if s.Merge(other); s.Functions[4] != s.Functions[3].Not() {
		t.Errorf("got %v, want the negation of %v", s.Functions[4], s.Functions[3])
	}
}
