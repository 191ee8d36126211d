package plot

import (
	"math"
	"slices"
	"strconv"
)

// Axis describes one axis. Its range is the least that holds the data and Include.
type Axis struct {
	Label   string
	Include []float64
	Log     bool // the values must be positive
	Whole   bool // ticks fall on whole numbers
}

const (
	maxTicks = 8
	padding  = 0.035 // of the range, at each end
)

// scale maps values to pixels.
type scale struct {
	Axis
	low, high float64 // logarithms on a Log axis
	from, to  float64 // pixels
}

func newScale(axis Axis, values []float64, from, to float64) scale {
	s := scale{Axis: axis, high: 1, from: from, to: to}
	if values = slices.Concat(values, axis.Include); len(values) > 0 {
		s.low, s.high = s.linear(slices.Min(values)), s.linear(slices.Max(values))
	}
	pad := padding * (s.high - s.low)
	switch {
	case s.Log:
		pad = max(pad, (1-(s.high-s.low))/2) // a decade at least, to hold a labelled tick
	case pad < 1e-9 && s.Whole:
		pad = 1
	case pad < 1e-9:
		pad = 0.1
	}
	s.low, s.high = s.low-pad, s.high+pad
	return s
}

func (s scale) linear(value float64) float64 {
	if s.Log {
		return math.Log10(value)
	}
	return value
}

func (s scale) pixel(value float64) float64 {
	return s.from + (s.to-s.from)*(s.linear(value)-s.low)/(s.high-s.low)
}

// tick is a mark on an axis. Minor ones have no label.
type tick struct {
	pixel float64
	label string
}

func (s scale) ticks() []tick {
	if s.Log {
		return s.logTicks()
	}
	step, exponent := roundStep((s.high - s.low) / maxTicks)
	if s.Whole && exponent < 0 {
		step, exponent = 1, 0
	}
	var ticks []tick
	for i := int64(math.Ceil(s.low / step)); float64(i)*step <= s.high; i++ {
		value := float64(i) * step
		ticks = append(ticks, tick{s.pixel(value), strconv.FormatFloat(value, 'f', max(0, -exponent), 64)})
	}
	return ticks
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that reaches least.
func roundStep(least float64) (step float64, exponent int) {
	for exponent = int(math.Floor(math.Log10(least))); ; exponent++ {
		for _, digit := range []float64{1, 2, 5} {
			if step = digit * math.Pow10(exponent); step >= least {
				return step, exponent
			}
		}
	}
}

func (s scale) logTicks() []tick {
	var ticks []tick
	for exponent := int(math.Floor(s.low)); float64(exponent) <= s.high; exponent++ {
		for digit := 1; digit < 10; digit++ {
			value := float64(digit) * math.Pow10(exponent)
			if at := s.linear(value); at < s.low || at > s.high {
				continue
			}
			t := tick{pixel: s.pixel(value)}
			if digit == 1 || s.high-s.low < 2 && (digit == 2 || digit == 5) {
				t.label = strconv.FormatFloat(value, 'f', max(0, -exponent), 64)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}
