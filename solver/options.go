package solver

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"runtime"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/paper"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/portfolio"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Options configures Solve. The zero value races the fitting engines on all cores.
type Options struct {
	// Engine is the name of one of Engines. Empty means "auto".
	Engine string
	// Threads is the number of cores to use; 0 means all that the process may use.
	Threads int
	// Memory bounds the resident size of the whole process, in bytes; 0 means no bound.
	Memory int64
	// Ticks bounds the work of a call to Solve, apart from checking witnesses; 0 means no bound. A
	// tick is about a nanosecond's work, and is counted alike on any machine and under any load.
	Ticks int64
	// Seed drives the stochastic engines. With one thread, a seed always gives the same result.
	Seed uint64

	// Iterations, Restarts and Chunks are the paper's I, R and ΔM, for the engines "anneal" and
	// "improved". Zero picks the default, which for Restarts is to go on until the context ends.
	Iterations, Restarts, Chunks int

	// Log receives lines of progress, and Warn receives faults that the run survives. Either may
	// be nil. Their calls never overlap, and none is made after Solve returns.
	Log, Warn func(line string)

	// Backend is the SAT solver of every CEGAR loop: "gini", "native", or "auto" (or empty) to
	// leave that to each engine.
	Backend string
	// Set changes rows of Tunables, by name.
	Set map[string]float64
	// Certify asks for a certificate with the verdict.
	Certify bool
	// Check is Certify, and gives a verdict only when its certificate has passed the check.
	Check bool
}

// Engine describes a value of Options.Engine.
type Engine struct {
	Name, Summary string
}

// Engines lists the engines, "auto" first.
func Engines() (list []Engine) {
	for _, e := range portfolio.Table() {
		list = append(list, Engine{e.Name, e.Summary})
	}
	return list
}

// Tunable describes a key of Options.Set. Any value in its range gives right answers. Tunables
// follow the engines, so a later release may have other ones.
type Tunable struct {
	Name              string
	Default, Min, Max float64
	Whole             bool // it takes only whole numbers
	Help              string
}

// Tunables lists the tunables in the order of their names.
func Tunables() (list []Tunable) {
	for _, row := range option.Table() {
		list = append(list, Tunable(*row))
	}
	return list
}

// Validate returns what is wrong with the options, or nil.
func (o Options) Validate() error {
	if min(int64(o.Threads), o.Memory, o.Ticks, int64(o.Iterations), int64(o.Restarts), int64(o.Chunks)) < 0 {
		return errors.New("threads, memory, ticks, iterations, restarts and chunks must not be negative")
	}
	if _, err := o.settings(); err != nil {
		return err
	}
	_, err := portfolio.Find(cmp.Or(o.Engine, portfolio.Auto))
	return err
}

// admit checks the options and a problem. It returns the problem as every internal package takes it:
// a circuit in prenex form.
func (o Options) admit(problem qbf.Problem) (qbf.Problem, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if problem == nil || reflect.ValueOf(problem).IsNil() {
		return nil, errors.New("no problem given")
	}
	if c, isCircuit := problem.(*qbf.Circuit); isCircuit {
		return c.Prenex()
	}
	return problem, problem.Validate()
}

func (o Options) settings() (settings option.Settings, err error) {
	switch o.Backend {
	case "", "auto":
	case "gini":
		settings.Backend = option.Gini
	case "native":
		settings.Backend = option.Native
	default:
		return settings, fmt.Errorf("unknown back end %q: choose one of auto, gini, native", o.Backend)
	}
	settings.Certify = o.Certify || o.Check
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		if settings, err = settings.With(name, o.Set[name]); err != nil {
			break
		}
	}
	return settings, err
}

// newRun returns a call for a verdict by the engine of valid options.
func (o Options) newRun() *portfolio.Run {
	chosen, _ := portfolio.Find(cmp.Or(o.Engine, portfolio.Auto))
	return &portfolio.Run{Engine: chosen, Paper: paper.Settings{Iterations: o.Iterations, Restarts: o.Restarts, Chunks: o.Chunks}}
}

// config returns the race of valid options.
func (o Options) config() race.Config {
	settings, _ := o.settings()
	return race.Config{
		Threads: cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), Memory: o.Memory, Seed: o.Seed, Settings: settings, Log: o.Log, Warn: o.Warn,
	}
}
