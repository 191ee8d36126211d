package dimacs

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/adsat-solver/adsat/qbf"
)

const (
	// lineWidth is the SAT Competition's bound on a "v" line. Some callers read only the first.
	lineWidth = 4096
	unlimited = math.MaxInt
	// mostUnused bounds the values that a header can ask for without using their variables.
	mostUnused = 10_000_000
)

// values is an assignment as it is written.
type values struct {
	// name is nil unless variables have names.
	name     func(int32) string
	literals []int32
	// due says whether there is a line to write, be it without literals.
	due bool
	// fillTo is the variable up to which missing ones are written as false. If it is not 0, the
	// literals are in order.
	fillTo int
}

// namesOf returns the names of a circuit's variables, and nil for any other file.
func namesOf(file *File) (func(int32) string, error) {
	if _, isCircuit := file.Problem.(*qbf.Circuit); !isCircuit {
		return nil, nil
	}
	return variableNames(file.Problem)
}

func valuesOf(file *File, result Result, name func(int32) string) values {
	v := values{name: name, literals: result.Assignment, due: len(result.Assignment) > 0}
	if formula, isFormula := file.Problem.(*qbf.Formula); !isFormula || len(formula.Prefix) > 0 || result.Verdict != qbf.Sat {
		return v
	}
	v.due = true
	byVariable := func(a, b int32) int { return cmp.Compare(max(a, -a), max(b, -b)) }
	if !slices.IsSortedFunc(v.literals, byVariable) {
		v.literals = slices.SortedFunc(slices.Values(v.literals), byVariable)
	}
	top := file.Vars
	if n := len(v.literals); n > 0 {
		top = max(top, int(v.literals[n-1]), -int(v.literals[n-1]))
	}
	if top-len(v.literals) <= mostUnused {
		v.fillTo = top
	}
	return v
}

// Listed returns the variables that a list of the file's models shows: its projection, or for a
// plain CNF all that a model is written with. Nil stands for the outermost block.
func (f *File) Listed() ([]int32, error) {
	projection, err := f.Projection()
	formula, isFormula := f.Problem.(*qbf.Formula)
	if projection != nil || err != nil || !isFormula || len(formula.Prefix) > 0 {
		return projection, err
	}
	top, literals := max(f.Vars, formula.MaxVar()), 0
	for _, clause := range formula.Clauses {
		literals += len(clause)
	}
	if top-literals > mostUnused {
		return nil, nil
	}
	vars := make([]int32, top)
	for i := range vars {
		vars[i] = int32(i + 1)
	}
	return vars, nil
}

func (v values) all(yield func(int32) bool) {
	next := 1
	fillBelow := func(end int) bool {
		for ; next < min(end, v.fillTo+1); next++ {
			if !yield(int32(-next)) {
				return false
			}
		}
		next = end + 1
		return true
	}
	for _, literal := range v.literals {
		if !fillBelow(int(max(literal, -literal))) || !yield(literal) {
			return
		}
	}
	fillBelow(v.fillTo + 1)
}

func (v values) spell(text []byte, literal int32) []byte {
	if v.name == nil {
		return strconv.AppendInt(text, int64(literal), 10)
	}
	if literal < 0 {
		text = append(text, '-')
	}
	return append(text, v.name(max(literal, -literal))...)
}

// forJSON returns the literals as numbers, or as strings where they have names.
func (v values) forJSON() any {
	if v.name == nil {
		return slices.AppendSeq([]int32{}, v.all)
	}
	words := []string{}
	for literal := range v.all {
		words = append(words, string(v.spell(nil, literal)))
	}
	return words
}

// values fills lines of at most width characters, of which the last ends in 0.
func (w writer) values(opening string, v values, width int) {
	if !v.due {
		return
	}
	length, _ := w.WriteString(opening)
	put := func(word []byte) {
		switch {
		case length == len(opening):
		case length+len(word)+len(" \n") > width:
			_, _ = w.WriteString("\n" + opening)
			length = len(opening)
		default:
			_ = w.WriteByte(' ')
			length++
		}
		_, _ = w.Write(word)
		length += len(word)
	}
	var word []byte
	for literal := range v.all {
		word = v.spell(word[:0], literal)
		put(word)
	}
	put(append(word[:0], '0'))
	_ = w.WriteByte('\n')
}

// valueALine writes the "V" lines of QDIMACS.
func (w writer) valueALine(v values) {
	for literal := range v.all {
		_, _ = w.Write(append(v.spell(append(w.AvailableBuffer(), "V "...), literal), " 0\n"...))
	}
}
