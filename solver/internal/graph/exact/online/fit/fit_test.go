package main

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

func TestRegressionFindsPlantedWeights(t *testing.T) {
	r, planted := rand.New(rand.NewPCG(1, 0)), vector{1, -1, 0.5, 0, 2, -0.5, 1.5, -1}
	samples := make([]sample, 4000)
	for i := range samples {
		s := &samples[i]
		for j := range s.features {
			s.features[j] = r.NormFloat64()
		}
		s.adversaryWins = r.Float64() < 1/(1+math.Exp(-planted.dot(s.features)))
	}
	for i, got := range regress(samples) {
		if math.Abs(got-planted[i]) > 0.25 {
			t.Errorf("weight %d is %.2f, want %.2f", i, got, planted[i])
		}
	}
}

func TestShortClausesHelpTheAdversaryAndBitsThePlayer(t *testing.T) {
	w := regress(drawSamples(race.Unlimited(1), 500))
	if !(w[0] > w[1] && w[1] > 0 && w[bitFeature] < 0) {
		t.Errorf("the weights are %.2f", w)
	}
}
