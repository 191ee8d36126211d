package aim

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
)

func TestNegationsForbidThePatterns(t *testing.T) {
	f := New(&qbf.Graph{Bits: 9, Clauses: [][]int32{{2, 9}, {}, {9, 4, 2}, {9}}})
	if want := [][]int32{{1, 0}, {0, 2, 1}, {0}}; f.Bits != 3 || !reflect.DeepEqual(f.Clauses, want) {
		t.Errorf("got %d bits in %v, want 3 in %v", f.Bits, f.Clauses, want)
	}
	copy(f.Patterns, []Pattern{0b01, 0b110, 0b0})
	if got, want := f.Negations(), (qbf.Negations{{-2, 9}, {}, {9, -4, -2}, {9}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSearchStepsAsideWhenClausesAreTooFew(t *testing.T) {
	g := &qbf.Graph{Bits: 2, Clauses: [][]int32{{1}, {1, 2}}}
	if answer := Search(g, func(*Formula) bool { return true }); answer.Decided() {
		t.Errorf("got %v", answer.Verdict)
	}
}

func TestFrameChangesOnlyItsOwnPositions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, MaxSize).Draw(t, "size")
		frame := Frame{Start: rapid.IntRange(0, size-1).Draw(t, "start"), Size: size}
		before := Pattern(rapid.Uint32().Draw(t, "pattern") >> (MaxSize - size))
		choice := rapid.IntRange(0, 1<<frame.Width()-1).Draw(t, "choice")
		want := before
		for i := range frame.Width() {
			j := frame.Position(i)
			want = want&^(1<<j) | Pattern(choice>>i&1)<<j
		}
		if got := frame.Write(before, choice); got != want || frame.Read(got) != choice {
			t.Errorf("wrote %b and read %b, want %b and %b", got, frame.Read(got), want, choice)
		}
	})
}
