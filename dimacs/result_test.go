package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
)

var (
	graphFile      = &File{Problem: &qbf.Graph{}, Vars: 3, Clauses: 2}
	plainFile      = &File{Problem: &qbf.Formula{}, Vars: 3, Clauses: 2}
	quantifiedFile = &File{Problem: &qbf.Formula{Prefix: []qbf.Block{{}}}, Vars: 3, Clauses: 2}

	// Names may look like anything else in a result.
	circuitFile = &File{Vars: 3, Clauses: 1, Problem: &qbf.Circuit{
		Vars: 3, Names: []string{"0", "c" + strings.Repeat("x", longestToken), "s"},
		Prefix: []qbf.Block{{Vars: []int32{1, 2, 3}}}, Gates: []qbf.Gate{{Op: qbf.And, Inputs: []int32{1, -2, 3}}}, Output: 4,
	}}
	longName = circuitFile.Problem.(*qbf.Circuit).Names[1]

	refutedGraph   = Result{Verdict: qbf.Unsat, Negations: qbf.Negations{{1, -2}, {}}}
	model          = Result{Verdict: qbf.Sat, Assignment: []int32{1, -2, 3}}
	refutedFormula = Result{Verdict: qbf.Unsat, Assignment: []int32{-1, 2}}
)

// results holds every form of result. These texts are stored by users: they must stay readable.
var results = []struct {
	file   *File
	result Result
	style  Style
	text   string
}{
	{graphFile, refutedGraph, AutoStyle, "s UNSATISFIABLE|v 1 -2 0|v 0|"},
	{graphFile, refutedGraph, QDIMACSStyle, "s cnf 0 3 2|v 1 -2 0|v 0|"},
	{graphFile, refutedGraph, JSONStyle, `{"format":1,"verdict":"UNSAT","variables":3,"clauses":2,"negations":[[1,-2],[]]}|`},
	{graphFile, Result{Verdict: qbf.Sat}, AutoStyle, "s SATISFIABLE|"},
	{&File{}, Result{Comments: []string{"why"}}, AutoStyle, "c why|s UNKNOWN|"},
	{&File{Problem: &qbf.Formula{}}, Result{Verdict: qbf.Sat}, AutoStyle, "s SATISFIABLE|v 0|"},
	{plainFile, model, AutoStyle, "s SATISFIABLE|v 1 -2 3 0|"},
	{plainFile, model, MiniSatStyle, "SAT|1 -2 3 0|"},
	{plainFile, Result{Verdict: qbf.Unsat}, MiniSatStyle, "UNSAT|"},
	{plainFile, Result{}, MiniSatStyle, "INDET|"},
	{quantifiedFile, refutedFormula, QuAbSStyle, "V -1 2 0|r UNSAT|"},
	{quantifiedFile, refutedFormula, AutoStyle, "s cnf 0 3 2|V -1 0|V 2 0|"},
	{quantifiedFile, refutedFormula, SATStyle, "s UNSATISFIABLE|v -1 2 0|"},
	{quantifiedFile, refutedFormula, JSONStyle, `{"format":1,"verdict":"UNSAT","variables":3,"clauses":2,"assignment":[-1,2]}|`},
	{quantifiedFile, Result{Verdict: qbf.Sat}, AutoStyle, "s cnf 1 3 2|"},
	{circuitFile, model, AutoStyle, "s cnf 1 3 1|V 0 0|V -" + longName + " 0|V s 0|"},
	{circuitFile, model, SATStyle, "s SATISFIABLE|v 0 -" + longName + " s 0|"},
	{circuitFile, model, JSONStyle, `{"format":1,"verdict":"SAT","variables":3,"clauses":1,"assignment":["0","-` + longName + `","s"]}|`},
	{quantifiedFile, Result{}, AutoStyle, "s cnf -1 3 2|"},
}

func expectReadBack(t *testing.T, text string, file *File, want Result) {
	t.Helper()
	want.Comments = nil
	if got, err := ReadResult(strings.NewReader(text), "r", file.Problem); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%q read as %v, %v; want %v", text, got, err, want)
	}
}

func TestResultsAreWrittenAndReadBack(t *testing.T) {
	for _, c := range results {
		var out strings.Builder
		if err := WriteResult(&out, c.file, c.result, c.style); err != nil || out.String() != lines(c.text) {
			t.Errorf("wrote %q, %v; want %q", out.String(), err, lines(c.text))
		}
		expectReadBack(t, lines(c.text), c.file, c.result)
	}
}

func TestWitnessFilesAreWrittenAndReadBack(t *testing.T) {
	for _, c := range []struct {
		file   *File
		result Result
		text   string
	}{
		{graphFile, refutedGraph, "c adsat witness, format 1|p cnf 2 2|1 -2 0|0|"},
		{quantifiedFile, refutedFormula, "c adsat witness, format 1|s cnf 0 3 2|V -1 0|V 2 0|"},
	} {
		var out strings.Builder
		if err := WriteWitness(&out, c.file, c.result); err != nil || out.String() != lines(c.text) {
			t.Errorf("wrote %q, %v; want %q", out.String(), err, lines(c.text))
		}
		expectReadBack(t, lines(c.text), c.file, c.result)
	}
}

func TestReadResultTakesOtherSolversLines(t *testing.T) {
	expectReadBack(t, "V -1 2\r\ns cnf 0\r\n", quantifiedFile, refutedFormula)
	expectReadBack(t, lines("s SATISFIABLE|v 1 -2|v 3 0|"), plainFile, model)
	expectReadBack(t, lines("c banner|SATISFIABLE|v 1 -2 3 0|"), plainFile, model)
}

func TestModelsHaveEveryDeclaredVariable(t *testing.T) {
	for _, c := range []struct {
		vars  int
		given []int32
		style Style
		want  string
	}{
		{4, []int32{3, 1}, AutoStyle, "s SATISFIABLE|v 1 -2 3 -4 0|"},
		{1, []int32{3}, AutoStyle, "s SATISFIABLE|v -1 -2 3 0|"},
		{2, nil, QDIMACSStyle, "s cnf 1 2 0|V -1 0|V -2 0|"},
		{2, []int32{2}, MiniSatStyle, "SAT|-1 2 0|"},
		{2, []int32{1}, JSONStyle, `{"format":1,"verdict":"SAT","variables":2,"clauses":0,"assignment":[1,-2]}|`},
		{mostUnused + 2, []int32{5}, AutoStyle, "s SATISFIABLE|v 5 0|"},
	} {
		var out strings.Builder
		err := WriteResult(&out, &File{Problem: &qbf.Formula{}, Vars: c.vars}, Result{Verdict: qbf.Sat, Assignment: c.given}, c.style)
		if err != nil || out.String() != lines(c.want) {
			t.Errorf("wrote %.80q, %v; want %q", out.String(), err, c.want)
		}
	}
}

func TestValueLinesAreFilledToTheWidth(t *testing.T) {
	// Among these counts, the closing 0 falls on each side of a line's end.
	for vars := 830; vars < 850; vars++ {
		var out strings.Builder
		file := &File{Problem: &qbf.Formula{}, Vars: vars}
		if err := WriteResult(&out, file, Result{Verdict: qbf.Sat}, AutoStyle); err != nil {
			t.Fatal(err)
		}
		written := slices.Collect(strings.Lines(out.String()))[1:]
		for i, line := range written {
			if len(line) > lineWidth || i < len(written)-1 && len(line)+len(" -999") <= lineWidth || !strings.HasPrefix(line, "v ") {
				t.Errorf("%d variables: line %d has %d characters", vars, i, len(line))
			}
		}
		read, err := ReadResult(strings.NewReader(out.String()), "r", file.Problem)
		if err != nil || len(read.Assignment) != vars || !strings.HasSuffix(out.String(), " 0\n") {
			t.Errorf("%d variables: read back %d, %v", vars, len(read.Assignment), err)
		}
	}
}

func TestListingHasOneStatusLine(t *testing.T) {
	for style, want := range map[Style]string{
		AutoStyle: "s cnf 0 3 2|v -1 2 0|v 0|",
		JSONStyle: `{"format":1,"verdict":"UNSAT","variables":3,"clauses":2,"assignment":[-1,2]}|` +
			`{"format":1,"verdict":"UNSAT","variables":3,"clauses":2,"assignment":[]}|`,
	} {
		var out strings.Builder
		listing, err := NewListing(&out, quantifiedFile, style)
		if err := errors.Join(err, listing.Add(refutedFormula), listing.Add(Result{Verdict: qbf.Unsat})); err != nil || out.String() != lines(want) {
			t.Errorf("wrote %q, %v; want %q", out.String(), err, want)
		}
	}
}

func TestReadResultNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "no status line",
		"s UNKNOWN|s UNKNOWN":         "r:2: a second status line",
		"s MAYBE":                     `found "MAYBE"`,
		"s cnf 2":                     `found "2"`,
		"s UNSATISFIABLE|v 1 x":       `r:2: expected an "s", "v" or "V" line`,
		"s cnf 0|V 4294967297 0":      "beyond the highest variable",
		"p adsat 1 1|1 0":             "plain",
		`{"format":2}`:                "result format 2",
		`{"format":1,"verdict":"no"}`: `unknown verdict "no"`,
		`{"format":`:                  "not a JSON result",
	} {
		if _, err := ReadResult(strings.NewReader(lines(text)), "r", &qbf.Graph{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestReadResultRefusesUnknownNames(t *testing.T) {
	for _, text := range []string{"s cnf 1|V s t 0", `{"format":1,"verdict":"SAT","assignment":["-t"]}`} {
		if _, err := ReadResult(strings.NewReader(lines(text)), "r", circuitFile.Problem); err == nil || !strings.Contains(err.Error(), `"t" is no variable`) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func FuzzReadResult(f *testing.F) {
	for _, c := range results {
		f.Add([]byte(lines(c.text)), c.file == graphFile)
	}
	f.Add([]byte("p cnf 1 1\n1 0\n"), true)
	f.Fuzz(func(t *testing.T, data []byte, isGraph bool) {
		file := map[bool]*File{true: graphFile, false: quantifiedFile}[isGraph]
		result, err := ReadResult(bytes.NewReader(data), "r", file.Problem)
		if _, refused := errors.AsType[*Error](err); refused {
			return
		}
		var out strings.Builder
		if err := errors.Join(err, WriteResult(&out, file, result, JSONStyle)); err != nil {
			t.Fatal(err)
		}
		expectReadBack(t, out.String(), file, result)
	})
}
