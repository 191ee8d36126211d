package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/solver"
)

// durationFlag takes seconds (10, 0.5) or a duration (2m).
type durationFlag time.Duration

func (d *durationFlag) Set(text string) error {
	const century = 100 * 365 * 24 * time.Hour
	duration, err := time.ParseDuration(text)
	if seconds, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && seconds >= 0 {
		duration, err = time.Duration(math.Ceil(min(seconds*float64(time.Second), float64(century)))), nil
	}
	if err != nil || duration < 0 {
		return errors.New("want seconds (10, 0.5) or a duration (2m)")
	}
	*d = durationFlag(duration)
	return nil
}

func (d *durationFlag) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

func (*durationFlag) Type() string { return "time" }

// sizeFlag takes bytes with a binary unit: 4G, 512M, 1.5GiB.
type sizeFlag int64

func (s *sizeFlag) Set(text string) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	scale := 1.0
	for i, unit := range []string{"K", "M", "G", "T"} {
		if rest, found := strings.CutSuffix(number, unit); found {
			number, scale = rest, math.Ldexp(1, 10*(i+1))
			break
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if bytes := value * scale; err != nil || !(bytes >= 0 && bytes < 1<<62) {
		return errors.New("want a size such as 512M or 4G")
	}
	if *s = sizeFlag(value * scale); *s > 0 && *s < leastMemory {
		return fmt.Errorf("want at least %dM; a size without a unit is in bytes", leastMemory>>20)
	}
	return nil
}

func (s *sizeFlag) String() string { return strconv.FormatInt(int64(*s), 10) }

func (*sizeFlag) Type() string { return "size" }

// choiceFlag takes one of a few words.
type choiceFlag struct {
	chosen  *string
	choices []string
}

func (c choiceFlag) Set(text string) error {
	if !slices.Contains(c.choices, text) {
		return fmt.Errorf("want one of %s", strings.Join(c.choices, ", "))
	}
	*c.chosen = text
	return nil
}

func (c choiceFlag) String() string { return *c.chosen }

func (choiceFlag) Type() string { return "name" }

// addChoiceFlag declares a flag that takes, and completes to, one of the choices. Its default is
// what chosen holds.
func addChoiceFlag(command *cli.Command, chosen *string, name, usage string, choices ...string) {
	command.Flags().Var(choiceFlag{chosen, choices}, name, usage).Choices = choices
}

// addEngineFlags declares --engine and the parameters of the paper's procedures.
func addEngineFlags(command *cli.Command, options *solver.Options) {
	names := engineNames()
	options.Engine = names[0]
	addChoiceFlag(command, &options.Engine, "engine", "the engine; adsat --help lists them", names...)
	flags := command.Flags()
	flags.IntVar(&options.Iterations, "iterations", 0, "anneal, improved: the paper's I, steps in each annealing run (default 2000)")
	flags.IntVar(&options.Restarts, "restarts", 0, "anneal, improved: the paper's R (default: until the time limit)")
	flags.IntVar(&options.Chunks, "chunks", 0, "improved: the paper's ΔM, extra clauses to fade out one a chunk (default 2)")
}
