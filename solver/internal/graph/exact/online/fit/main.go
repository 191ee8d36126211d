// Command fit prints weights for the regression in online/odds.go.
//
// It draws graphs near the threshold, cuts them down as the search does, reduces them, has the
// online game decide them, and fits a logistic regression of the winner. The game leaves out only
// those positions that the weights in force think very safe, so a second round changes little.
//
//	go run ./solver/internal/graph/exact/online/fit
package main

import (
	"flag"
	"fmt"
	"log"

	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// playedOdds is the guess up to which a position is played out to label a sample.
const playedOdds = 500

func main() {
	count := flag.Int("samples", 50_000, "positions to draw")
	seed := flag.Uint64("seed", 1, "selects the positions")
	flag.Parse()
	if *count < 1000 {
		log.Fatalf("-samples is %d, and a fit needs 1000 or more", *count)
	}
	settings, err := option.Settings{}.With("exact.play", playedOdds)
	if err != nil {
		log.Fatal(err)
	}
	task := race.Unlimited(*seed)
	task.Configure(settings)

	samples := drawSamples(task, *count)
	w := regress(samples)
	fmt.Printf("worthBySize + 2: %.0f, %.0f, %.0f, %.0f, %.0f, %.0f,\n", 100*w[0], 100*w[1], 100*w[2], 100*w[3], 100*w[4], 100*w[5])
	fmt.Printf("bitCost: %.0f,\nbaseCost: %.0f,\n", -100*w[bitFeature], -100*w[constantFeature])
	fmt.Printf("// These name the winner of %.1f%% of the samples.\n", 100*accuracy(w, samples))
}
