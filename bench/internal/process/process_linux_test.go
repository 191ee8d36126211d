package process

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// runScript runs a script that writes the id of a descendant to the file $0, and fails if that
// descendant outlives the run. It cancels the run once the file is there, if asked to.
func runScript(t *testing.T, script string, limits Limits, interrupt bool) (Usage, *os.ProcessState, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "pid")
	descendant := func() int {
		text, _ := os.ReadFile(path)
		pid, _ := strconv.Atoi(strings.TrimSpace(string(text)))
		return pid
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if interrupt {
		go func() {
			for descendant() == 0 && ctx.Err() == nil {
				time.Sleep(time.Millisecond)
			}
			cancel()
		}()
	}
	command := exec.Command("sh", "-c", script, path)
	usage, err := Run(ctx, command, limits)
	if descendant() == 0 {
		t.Fatalf("the script started no descendant: %v", err)
	}
	if inspect(descendant()).alive {
		t.Error("a descendant outlived the run")
	}
	return usage, command.ProcessState, err
}

func TestExitEndsTheDescendants(t *testing.T) {
	usage, state, err := runScript(t, `sleep 60 & echo $! >"$0"; exit 20`, Limits{Time: time.Minute}, false)
	if err != nil || state.ExitCode() != 20 || usage.OverTime || usage.OverMemory {
		t.Errorf("%+v, %v, %v", usage, state, err)
	}
}

func TestInterruptReachesOtherProcessGroups(t *testing.T) {
	_, _, err := runScript(t, `trap "" TERM; timeout 60 sh -c 'echo $$ >"$0"; exec sleep 60' "$0" & wait`, Limits{}, true)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestDescendantsThatLeftTheSessionEnd(t *testing.T) {
	if _, err := exec.LookPath("setsid"); err != nil {
		t.Skip(err)
	}
	const sleeper = `sh -c 'echo $$ >"$0"; exec sleep 60' "$0"`
	for name, c := range map[string]struct {
		script    string
		interrupt bool
	}{
		"a child":                         {"setsid " + sleeper + " & wait", true},
		"a child without the environment": {"env -i setsid " + sleeper + " & wait", true},
		"a daemon":                        {"(setsid " + sleeper + ` &); until test -s "$0"; do sleep 0.01; done`, false},
	} {
		t.Run(name, func(t *testing.T) {
			if _, _, err := runScript(t, c.script, Limits{}, c.interrupt); (err != nil) != c.interrupt {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestTimeLimit(t *testing.T) {
	usage, err := Run(t.Context(), exec.Command("sleep", "60"), Limits{Time: 10 * time.Millisecond})
	if err != nil || !usage.OverTime || usage.Wall >= time.Minute {
		t.Errorf("%+v, %v", usage, err)
	}
}

func TestMemoryLimitCoversDescendants(t *testing.T) {
	const limit = 24 << 20
	script := `(head -c 40000000 /dev/zero; sleep 60) | tail -c 40000000 & echo $! >"$0"; wait`
	usage, _, err := runScript(t, script, Limits{Time: time.Minute, Memory: limit}, false)
	if err != nil || !usage.OverMemory || usage.Memory <= limit {
		t.Errorf("%+v, %v", usage, err)
	}
}
