package dimacs

import (
	"bytes"
	"cmp"
	"slices"
)

// counting is what a file's comments ask of a model counter. To a solver they are only comments,
// so their faults wait until somebody asks.
type counting struct {
	shown    []int32 // nil without a projection
	topLine  int     // of the highest of them
	top      int32
	weighted bool
	fault    error
}

// Projection returns the variables of the file's "c ind" and "c p show" lines, in ascending order
// and once each. It is nil if there is no such line, and empty if they name no variable. An error,
// of type *Error, means that one of them is malformed.
func (f *File) Projection() ([]int32, error) {
	if f.counting == nil {
		return nil, nil
	}
	return f.counting.shown, f.counting.fault
}

// Weighted reports whether the file's comments ask for a weighted count.
func (f *File) Weighted() bool { return f.counting != nil && f.counting.weighted }

func (p *parser) counting() *counting {
	if p.file.counting == nil {
		p.file.counting = new(counting)
	}
	return p.file.counting
}

// countingComment reads as much of a comment as speaks of projection or weights.
func (p *parser) countingComment() {
	if !p.nextInLine() || p.letter() != 'c' || !p.nextInLine() {
		return
	}
	switch {
	case isWord(p.text, "ind"):
		// Prose may begin with this word too.
		if p.nextInLine() && p.text[0] < 'A' {
			p.shownVariables()
		}
	case isWord(p.text, "p") && p.nextInLine():
		if isWord(p.text, "weight") {
			p.counting().weighted = true
		} else if isWord(p.text, "show") && p.nextInLine() {
			p.shownVariables()
		}
	case isWord(p.text, "t") && p.nextInLine():
		if isWord(p.text, "wmc") || isWord(p.text, "pwmc") || isWord(p.text, "wpmc") {
			p.counting().weighted = true
		}
	case isWord(p.text, "w") || isWord(p.text, "weights"):
		// The older counters' forms: a literal and its weight, or all the weights in a row.
		if p.nextInLine() && p.isDecimal() && p.nextInLine() && p.isDecimal() {
			p.counting().weighted = true
		}
	}
}

func (s *scanner) isDecimal() bool { return len(bytes.Trim(s.text, "0123456789+-./eE")) == 0 }

// shownVariables reads from the current token up to a 0 or the line's end.
func (p *parser) shownVariables() {
	c := p.counting()
	if c.shown == nil {
		c.shown = []int32{}
	}
	for more := true; more && c.fault == nil; more = p.nextInLine() {
		switch {
		case p.kind != numberToken || p.value < 0 || p.value > maxVariable:
			c.fault = p.unexpected("a variable of the projection")
		case p.value == 0:
			if p.nextInLine() && p.kind == numberToken {
				c.fault = p.unexpected("the projection's line to end after its 0")
			}
			return
		default:
			c.shown = append(c.shown, int32(p.value))
			if int32(p.value) > c.top {
				c.top, c.topLine = int32(p.value), p.line
			}
		}
	}
}

func (p *parser) closeProjection() {
	c := p.file.counting
	if c == nil {
		return
	}
	slices.Sort(c.shown)
	c.shown = slices.Compact(c.shown)
	if vars := max(p.file.Vars, int(p.top)); int(c.top) > vars {
		c.fault = cmp.Or(c.fault, p.errorAt(c.topLine, "the projection names variable %d, but there are only %d", c.top, vars))
	}
}
