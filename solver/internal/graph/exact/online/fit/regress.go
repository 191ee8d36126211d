package main

import "math"

const (
	newtonSteps = 25
	// ridge pulls the weights towards 0, which keeps those of rare features finite.
	ridge = 0.01
)

func (v vector) dot(other vector) (sum float64) {
	for i := range v {
		sum += v[i] * other[i]
	}
	return sum
}

// regress returns the weights under which the samples' winners are likeliest, by Newton's method.
func regress(samples []sample) (weights vector) {
	for range newtonSteps {
		var gradient vector
		var curvature [features]vector
		for i := range weights {
			gradient[i], curvature[i][i] = -ridge*weights[i], ridge
		}
		for _, s := range samples {
			chance := 1 / (1 + math.Exp(-weights.dot(s.features)))
			miss := -chance
			if s.adversaryWins {
				miss++
			}
			for i, x := range s.features {
				gradient[i] += miss * x
				for j, y := range s.features {
					curvature[i][j] += chance * (1 - chance) * x * y
				}
			}
		}
		for i, step := range solveLinear(curvature, gradient) {
			weights[i] += step
		}
	}
	return weights
}

// solveLinear solves a positive definite system, which needs no pivoting.
func solveLinear(rows [features]vector, right vector) vector {
	for i := range rows {
		for other := range rows {
			if other == i {
				continue
			}
			factor := rows[other][i] / rows[i][i]
			for j := range rows[i] {
				rows[other][j] -= factor * rows[i][j]
			}
			right[other] -= factor * right[i]
		}
	}
	for i := range right {
		right[i] /= rows[i][i]
	}
	return right
}

func accuracy(weights vector, samples []sample) float64 {
	var right int
	for _, s := range samples {
		if weights.dot(s.features) > 0 == s.adversaryWins {
			right++
		}
	}
	return float64(right) / float64(len(samples))
}
