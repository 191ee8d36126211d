// Package stats holds the estimates that reports give, with their errors.
package stats

import "math"

// z95 is the normal quantile of a two-sided 95% interval.
const z95 = 1.959963984540054

// Wilson returns the 95% Wilson score interval of a proportion.
func Wilson(hits, trials int) (low, high float64) {
	k, n := float64(hits), float64(trials)
	centre := (k + z95*z95/2) / (n + z95*z95)
	half := z95 * math.Sqrt(k*(n-k)/n+z95*z95/4) / (n + z95*z95)
	low, high = centre-half, centre+half
	if hits == 0 {
		low = 0
	}
	if hits == trials {
		high = 1
	}
	return low, high
}

// Mean accumulates a sample by Welford's method. The zero value is empty.
type Mean struct {
	count         int
	mean, squares float64
}

// Add adds one observation.
func (m *Mean) Add(x float64) {
	m.count++
	delta := x - m.mean
	m.mean += delta / float64(m.count)
	m.squares += delta * (x - m.mean)
}

// Value returns the mean, or NaN for an empty sample.
func (m Mean) Value() float64 {
	if m.count == 0 {
		return math.NaN()
	}
	return m.mean
}

// StandardError returns the error of the mean, or NaN for fewer than two observations.
func (m Mean) StandardError() float64 {
	if m.count < 2 {
		return math.NaN()
	}
	return math.Sqrt(m.squares / float64(m.count-1) / float64(m.count))
}
