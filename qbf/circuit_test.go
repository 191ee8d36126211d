package qbf

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func plain(op Op, inputs ...int32) Gate { return Gate{Op: op, Inputs: inputs} }

func quantifier(op Op, v, input int32) Gate {
	return Gate{Op: op, Inputs: []int32{input}, Bound: []int32{v}}
}

func TestCircuitValidate(t *testing.T) {
	for want, c := range map[string]Circuit{
		"cannot be numbered":        {Vars: math.MaxInt32, Gates: []Gate{{}}},
		"output 0":                  {Vars: 1},
		"output 2":                  {Vars: 1, Output: 2},
		"1 names for 2":             {Vars: 2, Names: []string{"a"}},
		`"a\nb" is not a name`:      {Vars: 1, Names: []string{"a\nb"}},
		`two variables are named`:   {Vars: 2, Names: []string{"a", "a"}},
		"quantified twice":          {Vars: 1, Prefix: []Block{{Vars: []int32{1, 1}}}},
		"the prefix binds 2":        {Vars: 1, Prefix: []Block{{Vars: []int32{2}}}},
		"gate 2 reads -2":           {Vars: 1, Gates: []Gate{plain(And, -2)}},
		"gate 2 reads -2147483648":  {Vars: 1, Gates: []Gate{plain(And, math.MinInt32)}},
		"1 inputs, but xor takes 2": {Vars: 1, Gates: []Gate{plain(Xor, 1)}},
		"unknown operation":         {Gates: []Gate{plain(Forall + 1)}},
		"cannot bind 2":             {Vars: 1, Gates: []Gate{quantifier(Exists, 2, 1)}},
		"cannot bind 1":             {Vars: 1, Gates: []Gate{quantifier(Or, 1, 1)}},
	} {
		if err := c.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func spellPrefix(c *Circuit) string {
	var words []string
	for _, block := range c.Prefix {
		words = append(words, map[bool]string{false: "E", true: "A"}[block.Universal])
		for _, v := range block.Vars {
			words = append(words, c.Name(v))
		}
	}
	return strings.Join(words, " ")
}

func TestPrenexIsSparing(t *testing.T) {
	const x, y, z = 1, 2, 3 // the gates are 4, 5, ...
	for name, c := range map[string]struct {
		prefix []Block
		gates  []Gate
		want   string
	}{
		"free variables":    {[]Block{{true, nil}, {false, []int32{y}}, {true, []int32{x}}}, []Gate{plain(And)}, "E z y A x"},
		"under a negation":  {[]Block{{false, []int32{x, z}}}, []Gate{plain(Or, x, y), quantifier(Exists, y, 4), plain(And, -5)}, "E x z A y"},
		"under an xor":      {[]Block{{false, []int32{x, z}}}, []Gate{plain(Or, x, y), quantifier(Exists, y, 4), plain(Xor, 5, z)}, "E x z y A y_2"},
		"an ite's branch":   {[]Block{{false, []int32{x, z}}}, []Gate{quantifier(Exists, y, y), plain(Ite, x, 4, z)}, "E x z y"},
		"bound twice":       {[]Block{{true, []int32{x, z}}}, []Gate{plain(Or, x, y), quantifier(Exists, y, 4), quantifier(Exists, y, -4), plain(And, 5, 6)}, "A x z E y y_2"},
		"hiding the prefix": {[]Block{{true, []int32{x, y, z}}}, []Gate{quantifier(Exists, x, x), plain(And, x, 4)}, "A x y z E x_2"},
		"never read":        {[]Block{{true, []int32{x, z}}}, []Gate{quantifier(Exists, y, x)}, "A x z y"},
		"shared by two scopes": {nil, []Gate{
			quantifier(Forall, z, z), plain(Or, 4, x), quantifier(Forall, x, 5), plain(Or, 4, y), quantifier(Forall, y, 7), plain(And, 6, 8),
		}, "A x z y"},
		"nested, but reading only the outermost": {nil, []Gate{
			plain(Xor, x, z), quantifier(Exists, z, 4), plain(Or, x, y, 5), quantifier(Forall, y, 6), quantifier(Exists, x, 7),
		}, "E x z A y"},
		"universals first saves a block": {nil, []Gate{
			plain(Xor, x, y), quantifier(Exists, y, 4), quantifier(Forall, x, 5), quantifier(Exists, z, z), plain(And, 7, 6),
		}, "A x E z y"},
	} {
		circuit := &Circuit{Vars: 3, Names: []string{"x", "y", "z"}, Prefix: c.prefix, Gates: c.gates, Output: int32(3 + len(c.gates))}
		if prenex, err := circuit.Prenex(); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := spellPrefix(prenex); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestACopyAvoidsTakenNames(t *testing.T) {
	c := &Circuit{Vars: 2, Names: []string{"x", "x_2"}, Gates: []Gate{quantifier(Forall, 1, 1), plain(Or, 1, 3)}, Output: 4}
	if prenex, err := c.Prenex(); err != nil || spellPrefix(prenex) != "E x x_2 A x_3" {
		t.Errorf("got %v, %v", prenex, err)
	}
}

// nest returns quantifier gates in a row, each over its own variable and the gate before.
func nest(depth int, join Op) *Circuit {
	c := &Circuit{Vars: depth, Output: 1}
	for v := range int32(depth) {
		body := c.addGate(join, c.Output, c.addGate(Or, v+1, min(v+2, int32(depth))))
		c.Gates = append(c.Gates, quantifier(Exists+Op(v%2), v+1, body))
		c.Output = body + 1
	}
	return c
}

func TestPrenexOfDeepNesting(t *testing.T) {
	depth := 30_000
	if testing.Short() {
		depth = 1000
	}
	if prenex, err := nest(depth, And).Prenex(); err != nil || len(prenex.Prefix) != depth || prenex.Vars != depth {
		t.Errorf("wrong prefix, or error %v", err)
	}
}

func TestPrenexRefusesToExplode(t *testing.T) {
	if testing.Short() {
		t.Skip("unfolds up to the limit")
	}
	if _, err := nest(100, Xor).Prenex(); err == nil || !strings.Contains(err.Error(), "double at each level") {
		t.Errorf("got error %v", err)
	}
}

func TestAGraphSurvivesItsCircuit(t *testing.T) {
	g := &Graph{Bits: 3, Clauses: [][]int32{{1, 2}, {2, 3}, {1, 3}, {1, 2, 3}}}
	c, _ := g.Circuit()
	f, _ := c.Formula()
	if encoded, recognized := Recognize(f); !recognized || len(encoded.Graph.Clauses) != len(g.Clauses) {
		t.Errorf("%v was not recognized", f)
	}
}

func ExampleCircuit_Prenex() {
	// For all x, it is false that some y makes (x and y) true.
	c := &Circuit{
		Vars: 2, Names: []string{"x", "y"},
		Prefix: []Block{{Universal: true, Vars: []int32{1}}},
		Gates: []Gate{
			{Op: And, Inputs: []int32{1, 2}},
			{Op: Exists, Bound: []int32{2}, Inputs: []int32{3}},
		},
		Output: -4,
	}
	prenex, err := c.Prenex()
	fmt.Println(prenex.Prefix, prenex.Gates, prenex.Output, err)
	// Output: [{true [1 2]}] [{and [1 2] []}] -3 <nil>
}
