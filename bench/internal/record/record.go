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
	LimitTicks    = "ticks"
)

// What became of a witness or a certificate.
const (
	Valid     = "valid"
	Invalid   = "invalid"
	Unchecked = "unchecked" // the check ran out of time or memory
	Missing   = "missing"   // a certificate was asked for, and none was given
)

// Outcome is how one attempt ended.
type Outcome struct {
	Verdict string  `json:"verdict"`
	Seconds float64 `json:"seconds"`
	Timeout float64 `json:"timeout"`          // 0 for none
	Limit   string  `json:"limit,omitempty"`  // the limit that left the problem undecided
	Reason  string  `json:"reason,omitempty"` // the same or another cause, in words
	// Certificate is empty unless one was asked for.
	Certificate  string  `json:"certificate,omitempty"`
	CheckSeconds float64 `json:"check_seconds,omitempty"`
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
	if other.Decided() {
		return o.Decided() && o.Certificate == Valid && other.Certificate != Valid
	}
	return o.Decided() || exceeds(o.Timeout, other.Timeout)
}

// Tries sums up the attempts at one problem, as seen by a run that has a certain time limit.
type Tries struct {
	settled, decided bool
	certifiedOrTried bool
}

// Add counts an attempt. settles says whether it leaves a search for a verdict nothing to gain.
func (t *Tries) Add(o Outcome, settles bool, timeout float64) {
	t.settled, t.decided = t.settled || settles, t.decided || o.Decided()
	if o.Certificate == Valid || o.Certificate != "" && !exceeds(timeout, o.Timeout) {
		t.certifiedOrTried = true
	}
}

// Settle reports whether another attempt would be in vain, with or without a certificate.
func (t Tries) Settle(certify bool) bool {
	return t.settled && (!certify || !t.decided || t.certifiedOrTried)
}

// exceeds compares two limits, of which 0 means none.
func exceeds[T int | int64 | float64](limit, other T) bool {
	return other != 0 && (limit == 0 || limit > other)
}

// Seconds converts a duration to the stored precision of a microsecond.
func Seconds(d time.Duration) float64 { return math.Round(d.Seconds()*1e6) / 1e6 }

func conflict(setting string, stored, wanted any) error {
	return fmt.Errorf("conflicting settings: %s is %v here, not %v; different settings need different folders", setting, stored, wanted)
}
