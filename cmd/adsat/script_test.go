package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(cleaningUp{m}, map[string]func(){"adsat": main})
}

// cleaningUp removes the binaries that tests have built.
type cleaningUp struct{ *testing.M }

var buildDir string

func (m cleaningUp) Run() int {
	var err error
	if buildDir, err = os.MkdirTemp("", "adsat-test"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(buildDir)
	return m.M.Run()
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return os.CopyFS(env.WorkDir+"/examples", os.DirFS("../../docs/examples"))
		},
	})
}

// status is the script command "status CODE PROGRAM ARGS...", which expects that exit code.
func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status code program args...")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, exited := errors.AsType[*exec.ExitError](err); exited {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
