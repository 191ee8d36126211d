package dimacs

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"github.com/adsat-solver/adsat/qbf"
)

// resultFormat is the version of JSON results and of witness files.
const resultFormat = 1

// Style is a way of writing a Result.
type Style int

const (
	// AutoStyle is QDIMACSStyle for a circuit or a formula with a prefix, and otherwise SATStyle.
	AutoStyle Style = iota
	// SATStyle is that of the SAT competitions: "s SATISFIABLE" and "v" lines.
	SATStyle
	// QDIMACSStyle is that of the QBF competitions: "s cnf 1 VARS CLAUSES" and "V" lines.
	QDIMACSStyle
	// JSONStyle is one JSON object on one line.
	JSONStyle
	// MiniSatStyle is that of MiniSat's result file: "SAT" and one line of literals.
	MiniSatStyle
	// QuAbSStyle is one "V" line with all the literals, and then "r SAT".
	QuAbSStyle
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
	Assignment any           `json:"assignment,omitzero"`
	Comments   []string      `json:"comments,omitempty"`
}

// statusWords spells each verdict.
type statusWords [3]string

var (
	satStatus     = statusWords{qbf.Sat: "SATISFIABLE", qbf.Unsat: "UNSATISFIABLE", qbf.Unknown: "UNKNOWN"}
	miniSatStatus = statusWords{qbf.Sat: "SAT", qbf.Unsat: "UNSAT", qbf.Unknown: "INDET"}
	qdimacsStatus = statusWords{qbf.Sat: "1", qbf.Unsat: "0", qbf.Unknown: "-1"}
)

// WriteResult writes the result for a file. The zero File stands for one that was not read.
//
// The model of a plain CNF gets the value false for each variable up to the header's count that it
// leaves out, unless those are more than ten million. A circuit's variables are written by name.
func WriteResult(w io.Writer, file *File, result Result, style Style) error {
	name, err := namesOf(file)
	if err != nil {
		return err
	}
	values := valuesOf(file, result, name)
	if style == JSONStyle {
		return writeJSON(w, file, result, values)
	}
	out := newWriter(w)
	switch style = style.resolve(file); style {
	case MiniSatStyle:
		fmt.Fprintln(out, miniSatStatus[result.Verdict])
		out.values("", values, unlimited)
	case QuAbSStyle:
		out.values("V ", values, unlimited)
		fmt.Fprintln(out, "r", result.Verdict)
	case QDIMACSStyle:
		out.status(file, result, style)
		out.valueALine(values)
		out.lists("v ", result.Negations)
	default:
		out.status(file, result, style)
		out.values("v ", values, lineWidth)
		out.lists("v ", result.Negations)
	}
	return out.Flush()
}

// resolve replaces AutoStyle.
func (s Style) resolve(file *File) Style {
	_, isCircuit := file.Problem.(*qbf.Circuit)
	switch formula, isFormula := file.Problem.(*qbf.Formula); {
	case s != AutoStyle:
		return s
	case isCircuit || isFormula && len(formula.Prefix) > 0:
		return QDIMACSStyle
	default:
		return SATStyle
	}
}

// status writes the comments and the "s" line.
func (w writer) status(file *File, result Result, style Style) {
	for _, comment := range result.Comments {
		fmt.Fprintf(w, "c %s\n", comment)
	}
	if style == QDIMACSStyle {
		fmt.Fprintf(w, "s cnf %s %d %d\n", qdimacsStatus[result.Verdict], file.Vars, file.Clauses)
	} else {
		_, _ = w.WriteString("s " + satStatus[result.Verdict] + "\n")
	}
}

func writeJSON(w io.Writer, file *File, result Result, values values) error {
	stored := jsonResult{resultFormat, result.Verdict.String(), file.Vars, file.Clauses, result.Negations, nil, result.Comments}
	if values.due || result.Assignment != nil {
		stored.Assignment = values.forJSON()
	}
	return json.NewEncoder(w).Encode(stored)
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

// Listing writes all the witnesses of one verdict, each at once: the status line and then "v"
// lines for each, or in JSONStyle an object for each.
type Listing struct {
	out   writer
	file  *File
	style Style
	name  func(int32) string
	begun bool
}

// NewListing returns a listing that has written nothing yet.
func NewListing(w io.Writer, file *File, style Style) (*Listing, error) {
	name, err := namesOf(file)
	return &Listing{out: newWriter(w), file: file, style: style.resolve(file), name: name}, err
}

// Add writes a witness as it is, with no value added.
func (l *Listing) Add(result Result) error {
	values := values{name: l.name, literals: result.Assignment, due: result.Negations == nil}
	if l.style == JSONStyle {
		return cmp.Or(writeJSON(l.out, l.file, result, values), l.out.Flush())
	}
	if !l.begun {
		l.out.status(l.file, result, l.style)
		l.begun = true
	}
	l.out.values("v ", values, lineWidth)
	l.out.lists("v ", result.Negations)
	return l.out.Flush()
}
