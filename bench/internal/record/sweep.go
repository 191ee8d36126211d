package record

import (
	"strconv"

	"github.com/adsat-solver/adsat/bench/internal/store"
)

// The kinds of Graph records: those of adsat sweep, and of adsat sweep --bracket.
const (
	KindSweep   = "sweep"
	KindBracket = "sweep-bracket"
)

// The two ensembles.
const (
	Uniform = "uniform"
	Regular = "regular"
)

// Settings is what all the graphs in one folder share.
type Settings struct {
	SweepSeed  uint64 `json:"sweep_seed"`
	Ensemble   string `json:"ensemble"`
	K          int    `json:"k"`
	Engine     string `json:"engine"`
	Iterations int    `json:"iterations,omitempty"`
	Chunks     int    `json:"chunks,omitempty"`
}

// Conflict returns an error that names the first setting in which stored differs from s.
func (s Settings) Conflict(stored Settings) error {
	orDefault := func(n int) string {
		if n == 0 {
			return "the default"
		}
		return strconv.Itoa(n)
	}
	for _, setting := range []struct {
		name           string
		stored, wanted any
	}{
		{"seed", stored.SweepSeed, s.SweepSeed},
		{"ensemble", stored.Ensemble, s.Ensemble},
		{"k", stored.K, s.K},
		{"engine", stored.Engine, s.Engine},
		{"iterations", orDefault(stored.Iterations), orDefault(s.Iterations)},
		{"chunks", orDefault(stored.Chunks), orDefault(s.Chunks)},
	} {
		if setting.stored != setting.wanted {
			return conflict(setting.name, setting.stored, setting.wanted)
		}
	}
	return nil
}

// Point is a size of graph.
type Point struct {
	Bits    int `json:"bits"`
	Clauses int `json:"clauses"`
	Degree  int `json:"degree,omitempty"`
}

// Alpha returns the clauses per bit.
func (p Point) Alpha() float64 { return float64(p.Clauses) / float64(p.Bits) }

// GraphID names a graph within its folder.
type GraphID struct {
	Point
	Index int `json:"index"`
}

// Graph is one attempt at one graph of a sweep. In a bracket, the graphs that share their bits and
// their index share their seed too, so that each is the start of the next.
type Graph struct {
	store.Header
	Settings
	GraphID
	Seed uint64 `json:"seed"`
	Outcome
	DecidedBy       string    `json:"decided_by,omitempty"`
	MaxRestarts     int       `json:"max_restarts,omitempty"` // 0 for no limit
	MaxTicks        int64     `json:"max_ticks,omitempty"`    // 0 for no limit
	Restarts        int       `json:"restarts,omitempty"`     // begun
	LeastComplexity *float64  `json:"least_complexity,omitempty"`
	Witness         [][]int32 `json:"witness,omitempty"`
	Last            bool      `json:"last,omitempty"` // it ended the search for a bracket
}

// Valid implements store.Record.
func (g Graph) Valid() bool {
	if c := g.LeastComplexity; c != nil && (*c < 0 || *c > 2) { // log2(2^N+1)/N is below 2
		return false
	}
	return g.valid() && g.Bits > 0 && min(g.Clauses, g.Index, g.Restarts) >= 0
}

// Settles reports whether another attempt within the given limits would be in vain.
func (g Graph) Settles(timeout float64, maxRestarts int, maxTicks int64) bool {
	switch g.Limit {
	case LimitRestarts:
		return !exceeds(maxRestarts, g.MaxRestarts)
	case LimitTicks:
		return !exceeds(maxTicks, g.MaxTicks)
	default:
		return g.Outcome.Settles(timeout)
	}
}

// Supersedes reports whether g says more than another attempt at the same graph.
func (g Graph) Supersedes(other Graph) bool {
	if !g.Decided() && !other.Decided() && g.Restarts != other.Restarts {
		return g.Restarts > other.Restarts
	}
	if g.Limit == LimitTicks && other.Limit == LimitTicks {
		return g.MaxTicks > other.MaxTicks
	}
	return g.supersedes(other.Outcome)
}
