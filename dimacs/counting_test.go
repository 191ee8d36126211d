package dimacs

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"
)

func TestCountingComments(t *testing.T) {
	const none, weighted = "none", "weighted"
	for _, c := range []struct{ before, after, want string }{
		{"c plain", "c", none},
		{"c ind 3 1 0", "", "[1 3]"},
		{"c ind 3 0|c ind 2 3 0", "c p show 4 0", "[2 3 4]"},
		{"c t pmc", "C\tP  SHOW 1\t2", "[1 2]"},
		{"", "c p show 0", "[]"},
		{"c ind" + strings.Repeat(" 2", bufferSize) + " 1 0", "", "[1 2]"},
		{"c ind 1 0 c the inputs", "", "[1]"},
		{"c ind is short for independent|c index 1 0|c p|c ind|c w is a variable", "c p optshow 1 0", none},
		{"", "c ind 1 x 0", `f:4: expected a variable of the projection, found "x"`},
		{"c p show -1 0", "", `f:1: expected a variable of the projection, found "-1"`},
		{"c ind 1,2 0", "", `f:1: expected a variable of the projection, found "1,2"`},
		{"c ind 1 0 2 0", "", `f:1: expected the projection's line to end after its 0, found "2"`},
		{"c ind 5 0", "c ind 1 0", "f:1: the projection names variable 5, but there are only 4"},
		{"c t wmc", "", weighted},
		{"c t pwmc", "", weighted},
		{"", "c p weight -1 0.75 0", weighted},
		{"c w 1 0.3", "", weighted},
		{"c weights 0.5 0.5 1e-3 1", "", weighted},
	} {
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			text := strings.ReplaceAll(c.before+"|p cnf 4 1|1 2 0|"+c.after, "|", ending)
			file, err := Read(iotest.OneByteReader(strings.NewReader(text)), Options{Name: "f", Strict: true})
			if err != nil {
				t.Fatalf("%.40q: %v", text, err)
			}
			vars, err := file.Projection()
			got := fmt.Sprint(vars)
			switch {
			case err != nil:
				got = err.Error()
			case file.Weighted():
				got = weighted
			case vars == nil:
				got = none
			}
			if got != c.want {
				t.Errorf("%.60q: got %s, want %s", text, got, c.want)
			}
		}
	}
}
