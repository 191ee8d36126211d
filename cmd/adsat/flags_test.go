package main

import (
	"testing"
	"time"
)

func TestDurationFlag(t *testing.T) {
	for text, want := range map[string]time.Duration{"10": 10 * time.Second, "0.5": time.Second / 2, "2m": 2 * time.Minute, "0": 0, "1e-12": 1} {
		var got durationFlag
		if err := got.Set(text); err != nil || time.Duration(got) != want {
			t.Errorf("%q: got %v, %v; want %v", text, time.Duration(got), err, want)
		}
	}
	for _, text := range []string{"", "-1", "-1s", "NaN", "2 minutes"} {
		if new(durationFlag).Set(text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestSizeFlag(t *testing.T) {
	for text, want := range map[string]sizeFlag{"4G": 4 << 30, "512m": 512 << 20, "1.5GiB": 3 << 29, "64MB": 64 << 20, "0": 0, "1073741824": 1 << 30} {
		var got sizeFlag
		if err := got.Set(text); err != nil || got != want {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "G", "-1G", "NaN", "1e30T", "512", "4X"} {
		if new(sizeFlag).Set(text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
