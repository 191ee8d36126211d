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
	file     *File
	literals []int32
	// due says whether there is a line to write, be it without literals.
	due bool
	// fillTo is the variable up to which missing ones are written as false. If it is not 0, the
	// literals are in order.
	fillTo int
}

func valuesOf(file *File, result Result) values {
	v := values{file: file, literals: result.Assignment, due: len(result.Assignment) > 0}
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
	return strconv.AppendInt(text, int64(literal), 10)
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
