package main

import (
	"math"
	"runtime/debug"
	"testing"
)

func TestUsersCollectorSettingsStay(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	for _, c := range []struct {
		gogc, gomemlimit string
		percent          int
		limit            int64
	}{{"", "", 800, 3 << 30}, {"100", "", 100, 3 << 30}, {"", "off", 800, math.MaxInt64}} {
		t.Setenv("GOGC", c.gogc)
		t.Setenv("GOMEMLIMIT", c.gomemlimit)
		debug.SetMemoryLimit(math.MaxInt64)
		tuneCollector(800, 4<<30)
		if percent, limit := debug.SetGCPercent(100), debug.SetMemoryLimit(-1); percent != c.percent || limit != c.limit {
			t.Errorf("%+v: got %d%% and %d bytes", c, percent, limit)
		}
	}
}
