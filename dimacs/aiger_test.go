package dimacs

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
)

// halfAdder sets 7 to the exclusive or of 1 and 30, and 8 to their AND.
var halfAdder = &qbf.Strategy{
	Inputs:  []int32{1, 30},
	Gates:   [][2]uint32{{4, 2}, {5, 3}, {9, 7}},
	Outputs: []qbf.Output{{Var: 7, Literal: 10}, {Var: 8, Literal: 6}},
}

func TestAIGERHasItsStandardForm(t *testing.T) {
	const symbols = "i0 1\ni1 30\no0 7\no1 8\n"
	for ascii, want := range map[bool]string{
		true:  "aag 5 2 0 2 3\n2\n4\n10\n6\n6 4 2\n8 5 3\n10 9 7\n" + symbols,
		false: "aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02" + symbols,
	} {
		var out bytes.Buffer
		if err := WriteAIGER(&out, &qbf.Formula{}, halfAdder, ascii); err != nil || out.String() != want {
			t.Fatalf("wrote %q, %v", out.String(), err)
		}
		if read, err := ReadAIGER(&out, "f", &qbf.Formula{}); err != nil || !reflect.DeepEqual(read, halfAdder) {
			t.Errorf("read %+v, %v", read, err)
		}
		for cut := range len(want) {
			if _, err := ReadAIGER(strings.NewReader(want[:cut]), "f", &qbf.Formula{}); err == nil {
				t.Errorf("%q is read as a whole circuit", want[:cut])
			}
		}
	}
}

func TestAIGERFromOtherWriters(t *testing.T) {
	const text = "aag 50 2 0 3 3\r\n40\r\n4\r\n10\r\n100\r\n1\r\n10 9 101\r\n8 5 41\r\n100 4 40\r\no2 result\r\ni1 30\r\ni0 1\r\no0 7\r\no1 8\r\nc\r\nany text"
	read, err := ReadAIGER(strings.NewReader(text), "f", &qbf.Formula{})
	if err != nil {
		t.Fatal(err)
	}
	for _, play := range [][]int32{{1, 30}, {1, -30}, {-1, 30}, {-1, -30}} {
		if got, want := read.Reply(play), halfAdder.Reply(play); !reflect.DeepEqual(got, want) {
			t.Errorf("the reply to %v is %v, want %v", play, got, want)
		}
	}
}

var badAIGER = map[string]string{
	"p cnf 1 1\n":                       "begins with",
	"aag 1 0 1 0 0\n2 3\n":              "latches",
	"aig 1000000000 1000000000 0 0 0\n": "does not name i0",
	"aig 1000000000 0 0 0 1000000000\n": "cut short",
	"aig 1 0 0 0 1\n\x03\x00":           "below 0",
	"aig 1 0 0 0 1\n\x00\x00":           "does not come before",
	"aag 2 0 0 0 2\n2 4 1\n4 2 1\n":     "depends on itself",
	"aag 2 0 0 1 0\n4\n":                "not defined",
	"aag 2 1 0 0 1\n2\n2 1 1\n":         "defined twice",
	"aag 1 1 0 0 0\n2\ni0 x\n":          "no variable",
	"aag 1 1 0 1 0\n2\n2\ni0 3\no0 3\n": "twice",
	"aag 1 1 0 0 0\n2 4\n":              "2 literals",
	"aag 1 1 0 0 0\n2\ni0 3\ni0 4\n":    "not a new entry",
	"aag 99999999999 1 0 0 0\n":         "not a number",
}

func TestBadAIGERIsNamed(t *testing.T) {
	for text, want := range badAIGER {
		if _, err := ReadAIGER(strings.NewReader(text), "f", &qbf.Formula{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzReadAIGER(f *testing.F) {
	for text := range badAIGER {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		read, err := ReadAIGER(strings.NewReader(text), "f", &qbf.Formula{})
		if err == nil && len(read.Reply(nil)) != len(read.Outputs) {
			t.Error("an output has no value")
		}
	})
}
