// Package record defines the stored results of sweeps and comparisons, and the rules for folding
// several attempts at one problem into one result. The JSON names are a promise: docs/sweeps.md
// and docs/comparing.md list them.
package record

import (
	"fmt"
	"math"
	"time"
)

// Verdicts, as qbf.Verdict prints them.
const (
	Sat     = "SAT"
	Unsat   = "UNSAT"
	Unknown = "UNKNOWN"
)

// Limits that can end an attempt.
const (
	LimitTime     = "time"
	LimitMemory   = "memory"
	LimitRestarts = "restarts"
)

// Outcome is how one attempt ended.
type Outcome struct {
	Verdict string  `json:"verdict"`
	Seconds float64 `json:"seconds"`
	Timeout float64 `json:"timeout"`          // 0 for none
	Limit   string  `json:"limit,omitempty"`  // the limit that left the problem undecided
	Reason  string  `json:"reason,omitempty"` // the same or another cause, in words
}

// Decided reports whether the verdict is Sat or Unsat.
func (o Outcome) Decided() bool { return o.Verdict == Sat || o.Verdict == Unsat }

// Settles reports whether another attempt with the given time limit would be in vain.
func (o Outcome) Settles(timeout float64) bool { return o.Decided() || !exceeds(timeout, o.Timeout) }

func (o Outcome) valid() bool {
	const longest = math.MaxInt64 / 1e9 // seconds in a time.Duration
	return (o.Decided() || o.Verdict == Unknown) && min(o.Seconds, o.Timeout) >= 0 && max(o.Seconds, o.Timeout) <= longest
}

// supersedes reports whether o says more than another attempt at the same problem.
func (o Outcome) supersedes(other Outcome) bool {
	return !other.Decided() && (o.Decided() || exceeds(o.Timeout, other.Timeout))
}

// exceeds compares two limits, of which 0 means none.
func exceeds[T int | float64](limit, other T) bool {
	return other != 0 && (limit == 0 || limit > other)
}

// Seconds converts a duration to the stored precision of a microsecond.
func Seconds(d time.Duration) float64 { return math.Round(d.Seconds()*1e6) / 1e6 }

func conflict(setting string, stored, wanted any) error {
	return fmt.Errorf("conflicting settings: %s is %v here, not %v; different settings need different folders", setting, stored, wanted)
}
