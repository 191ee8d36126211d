package gini

import (
	"reflect"

	"github.com/irifrance/gini"
)

// pollPropagations is how many propagations gini makes between two looks at its stop requests.
const pollPropagations = 20_000

// mostPolls bounds the length of one round.
const mostPolls = 4096

// meter budgets gini in propagations. gini's own limits are in wall-clock time, which would make
// runs unrepeatable, so the meter reaches two unexported fields of the pinned version: the
// propagation counter and the channel of stop requests.
type meter struct {
	gini         *gini.Gini
	propagations *int64
	requests     chan bool
}

func newMeter(g *gini.Gini) meter {
	requests := make(chan bool, mostPolls)
	*field[chan bool](g, "xo", "control", "cStopOrPause") = requests
	return meter{gini: g, propagations: field[int64](g, "xo", "Trail", "Props"), requests: requests}
}

// field returns the address of the field at the end of a chain of struct pointers. It panics if
// gini's layout is not the expected one.
func field[T any](g *gini.Gini, path ...string) *T {
	value := reflect.ValueOf(g)
	for _, name := range path {
		value = value.Elem().FieldByName(name)
	}
	return reflect.NewAt(value.Type(), value.Addr().UnsafePointer()).Interface().(*T)
}

// solve runs gini until it has polled the given number of times. The outcome is 1 for a model,
// -1 for a refutation and 0 for neither.
func (m meter) solve(polls int) (outcome, propagations int) {
	before := *m.propagations
	// At each poll gini takes one request: it stops on true, and answers false by queueing true.
	for range min(polls, mostPolls) - 1 {
		m.requests <- false
	}
	m.requests <- true
	outcome = m.gini.Solve()
	for len(m.requests) > 0 {
		<-m.requests
	}
	return outcome, int(*m.propagations - before)
}
