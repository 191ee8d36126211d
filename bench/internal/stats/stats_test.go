package stats

import (
	"math"
	"testing"

	"github.com/adsat-solver/adsat/bench/internal/random"
)

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance || math.IsNaN(a) && math.IsNaN(b)
}

func TestWilson(t *testing.T) {
	for _, c := range []struct {
		hits, trials int
		low, high    float64
	}{{50, 100, 0.4038, 0.5962}, {0, 10, 0, 0.2775}, {10, 10, 0.7225, 1}} {
		if low, high := Wilson(c.hits, c.trials); !near(low, c.low, 1e-4) || !near(high, c.high, 1e-4) {
			t.Errorf("Wilson(%d, %d) = %g, %g", c.hits, c.trials, low, high)
		}
	}
}

func TestMean(t *testing.T) {
	var m Mean
	if !math.IsNaN(m.Value()) || !math.IsNaN(m.StandardError()) {
		t.Error("an empty sample has a mean or an error")
	}
	for _, x := range []float64{1, 2, 3, 4} {
		m.Add(x)
	}
	if m.Value() != 2.5 || !near(m.StandardError(), math.Sqrt(5.0/12), 1e-12) {
		t.Errorf("mean %g, error %g", m.Value(), m.StandardError())
	}
}

// curveOf has hits out of 100 at alpha = 0, 1, 2 and so on.
func curveOf(hits ...int) (curve []Count) {
	for i, h := range hits {
		curve = append(curve, Count{float64(i), h, 100})
	}
	return curve
}

func TestEstimators(t *testing.T) {
	none := math.NaN()
	for name, c := range map[string]struct {
		curve         []Count
		fit, crossing float64
	}{
		"far points are left out": {curveOf(0, 0, 15, 35, 55, 75, 95, 100), 3.75, 3.75},
		"ties go to the crossing": {curveOf(0, 0, 0, 0, 0, 50, 100, 100, 100), 5, 5},
		"the line is a fit":       {curveOf(10, 20, 60, 90, 95), 2 - 0.05/0.24, 1.75},
		"two points":              {curveOf(25, 75), 0.5, 0.5},
		"noise":                   {curveOf(40, 60, 40, 60), 1.5, 1.5},
		"never reaches a half":    {curveOf(0, 10, 20, 30, 40), none, none},
		"line leaves the data":    {curveOf(0, 0, 0, 10, 60), none, 3.8},
		"falls":                   {curveOf(90, 10), none, none},
		"one point":               {curveOf(50), none, none},
	} {
		if fit, crossing := FivePoint(c.curve), Crossing(c.curve); !near(fit, c.fit, 1e-9) || !near(crossing, c.crossing, 1e-9) {
			t.Errorf("%s: fit %g and crossing %g, want %g and %g", name, fit, crossing, c.fit, c.crossing)
		}
	}
}

func TestSpearmanKarber(t *testing.T) {
	for _, c := range []struct {
		curve []Count
		want  float64
	}{
		{curveOf(0, 20, 100), 0.2*0.5 + 0.8*1.5},
		{curveOf(2, 50, 99), 0.02*-0.5 + 0.48*0.5 + 0.49*1.5 + 0.01*2.5},
		{curveOf(3, 97), 0.5},
		{curveOf(10, 50, 100), math.NaN()},
		{curveOf(0, 50, 90), math.NaN()},
	} {
		if got := SpearmanKarber(c.curve); !near(got, c.want, 1e-9) {
			t.Errorf("%v: got %g, want %g", c.curve, got, c.want)
		}
	}
}

func TestBootstrapErrorMatchesRepeatedExperiments(t *testing.T) {
	const experiments = 400
	truth := curveOf(0, 10, 30, 50, 70, 90, 100)
	rng := random.New(1)
	var fits Mean
	for range experiments {
		sample := curveOf(make([]int, len(truth))...)
		for i, c := range truth {
			for range c.Trials {
				if rng.Below(c.Trials) < c.Hits {
					sample[i].Hits++
				}
			}
		}
		fits.Add(FivePoint(sample))
	}
	spread := fits.StandardError() * math.Sqrt(experiments)
	got := Bootstrap(truth, FivePoint)
	if !near(got.Error, spread, spread/5) || !near(got.Low, 3-2*spread, spread/2) || !near(got.High, 3+2*spread, spread/2) {
		t.Errorf("bootstrap gives %+v, but the fits spread by %g", got, spread)
	}
}
