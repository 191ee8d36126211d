package stats

import (
	"cmp"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/bench/internal/random"
)

const (
	fitPoints  = 5
	replicates = 1000
	// tailShare is how far from 0 and from 1 a curve may end for SpearmanKarber to use it.
	tailShare = 0.03
)

// Count is the number of UNSAT graphs among those drawn at one density.
type Count struct {
	Alpha        float64
	Hits, Trials int
}

// excess is the fraction less one half, computed so that equal distances compare equal.
func (c Count) excess() float64 { return float64(2*c.Hits-c.Trials) / float64(2*c.Trials) }

func (c Count) fraction() float64 { return float64(c.Hits) / float64(c.Trials) }

// An Estimator finds the threshold of a curve that is sorted by alpha. It returns NaN when the
// curve does not show one.
type Estimator func(curve []Count) float64

// Crossing interpolates between the two points on either side of one half. Where noise makes the
// curve rise through it more than once, it takes the middle of the first and the last time.
func Crossing(curve []Count) float64 {
	first, last := math.NaN(), math.NaN()
	for i := 1; i < len(curve); i++ {
		below, above := curve[i-1].excess(), curve[i].excess()
		if below <= 0 && above >= 0 && below < above {
			last = curve[i-1].Alpha + (curve[i].Alpha-curve[i-1].Alpha)*below/(below-above)
			if math.IsNaN(first) {
				first = last
			}
		}
	}
	return (first + last) / 2
}

// FivePoint is the paper's estimate: a least-squares line through the five points nearest to one
// half, or through all if there are fewer. The paper leaves ties open; they are common among
// fractions of 0 and 1, and go to the points nearest the Crossing.
func FivePoint(curve []Count) float64 {
	crossing := Crossing(curve)
	if math.IsNaN(crossing) {
		return crossing
	}
	ranked := slices.SortedStableFunc(slices.Values(curve), func(a, b Count) int {
		return cmp.Or(cmp.Compare(math.Abs(a.excess()), math.Abs(b.excess())),
			cmp.Compare(math.Abs(a.Alpha-crossing), math.Abs(b.Alpha-crossing)))
	})
	ranked = ranked[:min(fitPoints, len(ranked))]
	var x, y Mean
	for _, c := range ranked {
		x.Add(c.Alpha)
		y.Add(c.excess())
	}
	covariance := 0.0
	for _, c := range ranked {
		covariance += (c.Alpha - x.mean) * (c.excess() - y.mean)
	}
	alpha := x.mean - y.mean*x.squares/covariance
	if covariance <= 0 || alpha < curve[0].Alpha || alpha > curve[len(curve)-1].Alpha {
		return math.NaN() // the line falls, or meets one half where nothing was measured
	}
	return alpha
}

// SpearmanKarber reads the curve as the distribution of the alpha at which a growing graph turns
// UNSAT, and returns its mean. As it uses every point, it depends little on where the whole
// numbers of clauses fall. The tails are put one step beyond the ends.
func SpearmanKarber(curve []Count) float64 {
	n := len(curve)
	if n < 2 || curve[0].fraction() > tailShare || curve[n-1].fraction() < 1-tailShare {
		return math.NaN()
	}
	curve = slices.Concat([]Count{{2*curve[0].Alpha - curve[1].Alpha, 0, 1}}, curve, []Count{{2*curve[n-1].Alpha - curve[n-2].Alpha, 1, 1}})
	mean := 0.0
	for i, after := range curve[1:] {
		mean += (after.fraction() - curve[i].fraction()) * (after.Alpha + curve[i].Alpha) / 2
	}
	return mean
}

// Estimate is a value with its sampling error. Its fields are NaN where they are not known.
type Estimate struct {
	Value     float64
	Error     float64 // half the width of the central 68% of the replicates
	Low, High float64 // the central 95%
}

// Bootstrap applies an estimator to a curve, and for the error to curves whose graphs are drawn
// again, with replacement, at each point. The same curve always gives the same Estimate.
func Bootstrap(curve []Count, estimate Estimator) Estimate {
	unknown := math.NaN()
	result := Estimate{estimate(curve), unknown, unknown, unknown}
	if math.IsNaN(result.Value) {
		return result
	}
	distributions := make([][]float64, len(curve))
	for i, c := range curve {
		distributions[i] = binomialCDF(c.Hits, c.Trials)
	}
	rng, replicate := random.New(0), slices.Clone(curve)
	var values []float64
	for range replicates {
		for i, cdf := range distributions {
			replicate[i].Hits, _ = slices.BinarySearch(cdf, math.Ldexp(float64(rng.Uint64()>>11+1), -53))
		}
		if value := estimate(replicate); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	if len(values) < replicates/2 {
		return result
	}
	slices.Sort(values)
	quantile := func(q float64) float64 { return values[int(q*float64(len(values)))] }
	result.Error = (quantile(0.8413) - quantile(0.1587)) / 2
	result.Low, result.High = quantile(0.025), quantile(0.975)
	return result
}

// binomialCDF returns P(X <= k) for each k below trials, where X has the mean hits.
func binomialCDF(hits, trials int) []float64 {
	cdf := make([]float64, trials)
	if hits == 0 {
		return nil
	}
	if hits == trials {
		return cdf
	}
	p, n := float64(hits)/float64(trials), float64(trials)
	logMass, sum := n*math.Log1p(-p), 0.0
	for k := range cdf {
		sum += math.Exp(logMass)
		cdf[k] = sum
		logMass += math.Log((n - float64(k)) / float64(k+1) * p / (1 - p))
	}
	return cdf
}
