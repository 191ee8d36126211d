package dimacs

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/adsat-solver/adsat/qbf"
)

// resultFormat is the version of JSON results and of witness files.
const resultFormat = 1

const literalsPerLine = 10

// Style is a way of writing a Result.
type Style int

const (
	// AutoStyle is QDIMACSStyle for a formula with a prefix, and otherwise SATStyle.
	AutoStyle Style = iota
	// SATStyle is that of the SAT competitions: "s SATISFIABLE" and "v" lines.
	SATStyle
	// QDIMACSStyle is that of the QBF competitions: "s cnf 1 VARS CLAUSES" and "V" lines.
	QDIMACSStyle
	// JSONStyle is one JSON object on one line.
	JSONStyle
)

// Result is a verdict with its witness, if it has one.
type Result struct {
	Verdict    qbf.Verdict
	Negations  qbf.Negations // of a graph
	Assignment []int32       // of a formula's outermost block
	// Comments become "c" lines. Each must be a single line. ReadResult skips them.
	Comments []string
}

type jsonResult struct {
	Format     int           `json:"format"`
	Verdict    string        `json:"verdict"`
	Variables  int           `json:"variables"`
	Clauses    int           `json:"clauses"`
	Negations  qbf.Negations `json:"negations,omitzero"`
	Assignment []int32       `json:"assignment,omitzero"`
	Comments   []string      `json:"comments,omitempty"`
}

var (
	satStatus     = map[qbf.Verdict]string{qbf.Sat: "SATISFIABLE", qbf.Unsat: "UNSATISFIABLE", qbf.Unknown: "UNKNOWN"}
	qdimacsStatus = map[qbf.Verdict]int64{qbf.Sat: 1, qbf.Unsat: 0, qbf.Unknown: -1}
)

// WriteResult writes the result for a file. The zero File stands for one that was not read.
func WriteResult(w io.Writer, file *File, result Result, style Style) error {
	if style == JSONStyle {
		return json.NewEncoder(w).Encode(jsonResult{
			resultFormat, result.Verdict.String(), file.Vars, file.Clauses, result.Negations, result.Assignment, result.Comments,
		})
	}
	out := newWriter(w)
	for _, comment := range result.Comments {
		fmt.Fprintf(out, "c %s\n", comment)
	}
	formula, isFormula := file.Problem.(*qbf.Formula)
	quantified := isFormula && len(formula.Prefix) > 0
	if style == QDIMACSStyle || style == AutoStyle && quantified {
		fmt.Fprintf(out, "s cnf %d %d %d\n", qdimacsStatus[result.Verdict], file.Vars, file.Clauses)
		for i := range result.Assignment {
			out.list("V ", result.Assignment[i:i+1])
		}
	} else {
		fmt.Fprintf(out, "s %s\n", satStatus[result.Verdict])
		if len(result.Assignment) > 0 || isFormula && !quantified && result.Verdict == qbf.Sat {
			out.model(result.Assignment)
		}
	}
	out.lists("v ", result.Negations)
	return out.Flush()
}

// WriteWitness writes a result as a file to keep: a graph's negations as an unsatisfiable DIMACS
// CNF, and a formula's assignment as result lines. ReadResult reads both.
func WriteWitness(w io.Writer, file *File, result Result) error {
	result.Comments = []string{fmt.Sprintf("adsat witness, format %d", resultFormat)}
	if result.Negations == nil {
		return WriteResult(w, file, result, AutoStyle)
	}
	if _, err := fmt.Fprintf(w, "c %s\n", result.Comments[0]); err != nil {
		return err
	}
	return Write(w, &qbf.Formula{Clauses: result.Negations})
}

// model writes literals on short "v" lines, of which the last ends in 0.
func (w writer) model(literals []int32) {
	for ; len(literals) > literalsPerLine; literals = literals[literalsPerLine:] {
		line := w.begin("v ", literals[:literalsPerLine])
		line[len(line)-1] = '\n'
		_, _ = w.Write(line)
	}
	w.list("v ", literals)
}
