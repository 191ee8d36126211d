package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// These packages link the C library, or do much at init. Either would slow every start, and the
// C library also breaks runs under a limit on address space.
func TestNoImportIsCostlyAtStart(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	listed, err := exec.Command("go", "list", "-deps", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, costly := range []string{"runtime/cgo", "net", "os/user", "regexp", "text/template", "github.com/klauspost/compress/flate"} {
		if slices.Contains(strings.Fields(string(listed)), costly) {
			t.Errorf("the command imports %s", costly)
		}
	}
}
