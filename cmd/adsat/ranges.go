package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// maxRangeLength bounds the values in one range, so that a slip of a digit cannot exhaust memory.
const maxRangeLength = 100_000

// wholeRangesFlag takes whole numbers and ranges of them, with optional steps: 7,8:20:2.
type wholeRangesFlag []int

func (f *wholeRangesFlag) Set(text string) error {
	for item := range strings.SplitSeq(text, ",") {
		parts := strings.Split(item, ":")
		bounds := [3]int{2: 1} // first, last, step
		for i, part := range parts {
			number, err := strconv.ParseUint(strings.TrimSpace(part), 10, 31)
			if err != nil || i >= len(bounds) {
				return fmt.Errorf("want whole numbers or ranges, such as 10,15 or 8:20 or 8:20:2, not %q", item)
			}
			bounds[i] = int(number)
		}
		if len(parts) == 1 {
			bounds[1] = bounds[0]
		}
		values, err := wholeRange(bounds[0], bounds[1], bounds[2])
		if err != nil {
			return fmt.Errorf("%s %w", item, err)
		}
		*f = append(*f, values...)
	}
	return nil
}

func (*wholeRangesFlag) String() string { return "" }

func (*wholeRangesFlag) Type() string { return "list" }

// wholeRange's errors complete a sentence that begins with the range.
func wholeRange(first, last, step int) ([]int, error) {
	if first > last || step < 1 {
		return nil, errors.New("is empty")
	}
	if (last-first)/step >= maxRangeLength {
		return nil, fmt.Errorf("has more than %d values", maxRangeLength)
	}
	values := make([]int, (last-first)/step+1)
	for i := range values {
		values[i] = first + i*step
	}
	return values, nil
}

// alphaRangesFlag takes densities and ranges of them: 1.4:1.9,2.7. Each item has one or two bounds.
type alphaRangesFlag [][]float64

func (f *alphaRangesFlag) Set(text string) error {
	for item := range strings.SplitSeq(text, ",") {
		var bounds []float64
		for part := range strings.SplitSeq(item, ":") {
			alpha, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
			if err != nil || !(alpha >= 0) || len(bounds) == 2 {
				return fmt.Errorf("want numbers or ranges, such as 1.6,2.7 or 1.4:1.9, not %q", item)
			}
			bounds = append(bounds, alpha)
		}
		*f = append(*f, bounds)
	}
	return nil
}

func (*alphaRangesFlag) String() string { return "" }

func (*alphaRangesFlag) Type() string { return "list" }

// clauses returns the nearest number of clauses for each single alpha, and every number within
// each range.
func (f alphaRangesFlag) clauses(bits int) ([]int, error) {
	var all []int
	for _, bounds := range f {
		low, high := bounds[0], bounds[len(bounds)-1]
		nearest, err := clausesAt(max(low, high), bits)
		if err != nil {
			return nil, err
		}
		values := []int{nearest}
		if low != high {
			values, err = wholeRange(int(math.Ceil(low*float64(bits)-alphaSlack)), int(high*float64(bits)+alphaSlack), 1)
		}
		if err != nil {
			return nil, fmt.Errorf("with %d bits, the range of clauses for alpha %g:%g %w", bits, low, high, err)
		}
		all = append(all, values...)
	}
	return all, nil
}
