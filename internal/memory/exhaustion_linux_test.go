package memory

import (
	"os"
	"os/exec"
	"runtime/debug"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

var limits = map[string]struct{ resource, statmField int }{"address space": {unix.RLIMIT_AS, 0}, "data": {unix.RLIMIT_DATA, 5}}

// exhaust runs in a child process, and does not return.
func exhaust(limit string, step int) {
	most := uint64(mapped(limits[limit].statmField) + 200<<20)
	if unix.Setrlimit(limits[limit].resource, &unix.Rlimit{Cur: most, Max: most}) != nil {
		os.Exit(3)
	}
	if room, limited := Mappable(); !limited || room > 200<<20 || room < 100<<20 {
		os.Exit(4)
	}
	OnExhaustion(Farewell{Stdout: "replaced"})
	OnExhaustion(Farewell{Stdout: "out\n", Stderr: "err\n", Code: 30})
	_, _ = os.Stderr.WriteString("the program's own words, out of memory or not\n")
	debug.SetGCPercent(10)
	var kept [][]byte
	for {
		kept = append(kept, make([]byte, step)) //nolint:staticcheck // only to keep them alive
	}
}

func TestCrashIsExhaustionOnlyWithoutRoom(t *testing.T) {
	if room := os.Getenv("CRASH"); room != "" {
		OnExhaustion(Farewell{Code: 30})
		debug.SetGCPercent(-1)
		if most := uint64(mapped(limits["data"].statmField)); room == "none" && unix.Setrlimit(unix.RLIMIT_DATA, &unix.Rlimit{Cur: most, Max: most}) != nil {
			os.Exit(3)
		}
		_, _ = runtimeStderr.WriteString("SIGSEGV: segmentation violation\n")
		for range 2 { // the pipe holds one write, so the relay has then dealt with the first
			_, _ = runtimeStderr.WriteString("more\n")
		}
		os.Exit(2)
	}
	if testing.Short() {
		t.Skip("the race detector cannot run under a limit")
	}
	for room, want := range map[string]int{"none": 30, "plenty": 2} {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "CRASH="+room)
		if output, _ := child.CombinedOutput(); child.ProcessState.ExitCode() != want {
			t.Errorf("room for %s: exit %d and %.300q", room, child.ProcessState.ExitCode(), output)
		}
	}
}

func TestRefusedMemoryEndsWithTheFarewell(t *testing.T) {
	steps := map[string]int{"at once": 1 << 30, "slowly": 1 << 20}
	if limit, step, isChild := strings.Cut(os.Getenv("EXHAUST"), ","); isChild {
		exhaust(limit, steps[step])
	}
	if testing.Short() {
		t.Skip("the race detector cannot run under a limit")
	}
	for limit := range limits {
		for step := range steps {
			child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
			child.Env = append(os.Environ(), "EXHAUST="+limit+","+step)
			output, _ := child.CombinedOutput()
			want := "the program's own words, out of memory or not\nerr\nout\n"
			if code := child.ProcessState.ExitCode(); code != 30 || string(output) != want {
				t.Errorf("%s, %s: exit %d and %.300q", limit, step, code, output)
			}
		}
	}
}
