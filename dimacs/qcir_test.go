package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/adsat-solver/adsat/qbf"
)

var readableQCIR = []struct{ name, text, want, warning string }{
	{"names", "#QCIR-G14|forall(x)|exists(y)|output(-g)|g = xor(x, y)", "#QCIR-G14|forall(x)|exists(y)|output(-3)|3 = xor(x, y)|", ""},
	{"numbers", "#QCIR-14 9|exists(3,1)|output(9)|2=or(1,-3)|9=and(2)", "#QCIR-G14 5|exists(3, 1)|output(5)|4 = or(1, -3)|5 = and(4)|", ""},
	{"high and padded numbers", "exists(900000000, 7, 07, 99999999999999999999)|output(07)", "#QCIR-G14|exists(900000000, 7, 07, 99999999999999999999)|output(07)|", ""},
	{"any order and case", "top = AND(a, pick)|Exists(a)|pick = Ite(u, A, yes)|FORALL(u, A)|yes = and()|OUTPUT(top)",
		"#QCIR-G14|exists(a)|forall(u, A)|output(6)|4 = and()|5 = ite(u, A, 4)|6 = and(a, 5)|", ""},
	{"layout", "c by a tool|exists ( c1 ,|\tb, ) # all|exists()exists(d)||output( - c1 )#", "#QCIR-G14|exists(c1, b, d)|output(-c1)|", ""},
	{"keywords as names", "exists(or, p)|output(output)|output = or(or, p)", "#QCIR-G14|exists(or, p)|output(3)|3 = or(or, p)|", ""},
	{"a long name", "free(" + strings.Repeat("x", 9000) + ")|output(g)|g=or()", "#QCIR-G14|exists(" + strings.Repeat("x", 9000) + ")|output(2)|2 = or()|", ""},
	{"quantifier gates", "#|forall(u)|free(z)|output(all)|d = xor(x, y)|some = exists(y, u; d)|all = forall(x; -some)",
		"#QCIR-G14|exists(z)|forall(u)|output(7)|5 = xor(x, y)|6 = exists(y, u; 5)|7 = forall(x; -6)|", ""},
	{"twice in a block", "exists(1)|exists(1)|output(1)", "#QCIR-G14 1|exists(1)|output(1)|", "f:2: variable 1 is twice in its block"},
	{"one definition twice", "exists(1, 2)|output(3)|3 = or(1, -2)|3 = or(-2, 1)", "#QCIR-G14 3|exists(1, 2)|output(3)|3 = or(1, -2)|", "f:4: gate 3 is defined twice"},
}

var unreadableQCIR = []struct{ text, want string }{
	{"#QCIR-G14|exists(1)", `f:2: no "output" line`},
	{"exists(1)|output(2)|2 = and(1, 3)|3 = or(-1, 2)", "f:4: a cycle: gate 3 depends on itself, through its input 2"},
	{"exists(1)|output(1)|g = exists(1; -g)", "f:3: a cycle"},
	{"exists(1)|output(2)|2 = and(1,|x)", "f:4: x is undefined"},
	{"exists(1, 2)|output(3)|3 = and(1, 2)|3 = or(1, 2)", "f:4: gate 3 has two different definitions; the first is on line 3"},
	{"exists(1, 2)|output(3)|3 = ite(1, 2, -2)|3 = ite(1, -2, 2)", "f:4: gate 3 has two different"},
	{"output(g)|g = exists(x; y)|g = exists(y; x)", "f:3: gate g has two different"},
	{"exists(x)|forall(x)", "f:2: variable x is quantified twice"},
	{"free(x)|exists(x)", "f:2: variable x is quantified twice"},
	{"exists(x)|x = and()", "f:2: x is defined as a gate, but it is a variable"},
	{"x = and()|g = forall(x; x)", "f:2: x is bound as a variable, but line 1 defines it"},
	{"exists(x)|output(x)|output(-x)", "f:3: a second output; the first is on line 2"},
	{"exists(x)|output(x, x)", "f:2: the output must be one literal"},
	{"exists(-x)", `f:1: expected a name, found "-x)"`},
	{"exists(x y)", `f:1: expected "," or ")", found "y)"`},
	{"g = and(--x)", "f:1: expected a name"},
	{"g = nand(x)", `f:1: expected and, or, xor, ite, exists or forall, found "nand"`},
	{"g = xor(x, y, z)", "f:1: gate g has 3 inputs, but xor takes 2"},
	{"g = exists(x, y)", `f:1: expected "," or ";"`},
	{"exist(x)", `f:1: expected free, exists, forall or output, found "exist"`},
	{"exists(x)|g = and(x|", `f:2: expected "," or ")", but the input ends: the file may be cut short`},
	{"exists(" + strings.Repeat("x", 2*bufferSize) + ")", `f:1: expected "," or ")"`},
	{"# a comment|p cnf 1 1|1 0", `f:2: a "p" line after QCIR text`},
}

func TestEveryCutOfACircuitIsRefused(t *testing.T) {
	for _, text := range []string{
		"#QCIR-G14\nexists(1)\nforall(12)\noutput(123)\n13 = xor(1, 12)\n123 = or(13, -1)",
		"#QCIR-G14\noutput(all)\nall = forall(x; some)\nsome = exists(y; same)\nsame = xor(x, -y)",
		"g = and(a, b)\nexists(a)\nforall(b)\noutput(-g)",
	} {
		for cut := range len(text) + 1 {
			if _, err := Read(strings.NewReader(text[:cut]), Options{}); (err == nil) != (cut == len(text)) {
				t.Errorf("%q: error %v", text[:cut], err)
			}
		}
	}
}

func TestCompressedCircuits(t *testing.T) {
	const text = "#QCIR-G14\nexists(x)\noutput(-x)\n"
	for name, compress := range compressors {
		whole := compress(text)
		if got, _, err := canonical(iotest.HalfReader(bytes.NewReader(whole)), Options{}); got != text {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
		if _, err := Read(bytes.NewReader(whole[:len(whole)-1]), Options{}); !errors.Is(err, errCutShort) {
			t.Errorf("%s, cut: error %v", name, err)
		}
	}
}

// The gates come last to first, and the early numbers are too high for the table when first seen.
func TestADeepCircuit(t *testing.T) {
	if testing.Short() {
		t.Skip("reads megabytes")
	}
	const depth = 100_000
	text := fmt.Appendf(nil, "exists(1)\noutput(%d)\nunused = and(%d)\n", depth, depth-5000)
	for gate := depth; gate > 1; gate-- {
		text = fmt.Appendf(text, "%d=or(-%d)\n", gate, gate-1)
	}
	file, err := Read(bytes.NewReader(text), Options{})
	if err != nil || file.Problem.Validate() != nil || file.Vars != 1 || file.Clauses != depth {
		t.Fatalf("wrong circuit, or error %v", err)
	}
}

func FuzzQCIR(f *testing.F) {
	for _, c := range readableQCIR {
		f.Add(lines(c.text[:min(len(c.text), 200)]))
	}
	for _, c := range unreadableQCIR {
		f.Add(lines(c.text[:min(len(c.text), 200)]))
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read(strings.NewReader("#\n"+text), Options{})
		if _, refused := errors.AsType[*Error](err); refused {
			return
		}
		prenex, err := file.Problem.(*qbf.Circuit).Prenex()
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range []qbf.Problem{file.Problem, prenex} {
			var once strings.Builder
			if err := Write(&once, c); err != nil {
				t.Fatal(err)
			}
			if again, err := Read(strings.NewReader(once.String()), Options{Strict: true}); err != nil || len(again.Problem.(*qbf.Circuit).Gates) != len(c.(*qbf.Circuit).Gates) {
				t.Errorf("%q was read back as %v (%v)", once.String(), again, err)
			}
		}
	})
}

func BenchmarkReadQCIR(b *testing.B) {
	const gates = 1_000_000
	for _, style := range []string{"numbers", "names"} {
		r, tag := rand.New(rand.NewPCG(1, 1)), map[string]string{"names": "g"}[style]
		text := fmt.Appendf(nil, "exists(%[1]s1)\noutput(%[1]s%d)\n", tag, gates)
		for gate := 2; gate <= gates; gate++ {
			text = fmt.Appendf(text, "%[1]s%[2]d = and(%[1]s%[3]d, -%[1]s%[4]d)\n", tag, gate, gate-1, 1+r.IntN(gate-1))
		}
		b.Run(style, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := Read(bytes.NewReader(text), Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
