package main

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// tooManyHoles makes a pigeonhole formula that no resolution solver refutes in time.
const tooManyHoles = 14

// pigeonhole returns unsatisfiable clauses on the variables from 2 up.
func pigeonhole(holes int) (text string, vars, clauses int) {
	var lines strings.Builder
	for pigeon := range holes + 1 {
		var somewhere string
		for hole := 2; hole < holes+2; hole++ {
			somewhere += fmt.Sprint(pigeon*holes+hole, " ")
			for other := range pigeon {
				fmt.Fprintln(&lines, -pigeon*holes-hole, -other*holes-hole, 0)
			}
		}
		lines.WriteString(somewhere + "0\n")
	}
	return lines.String(), (holes+1)*holes + 1, strings.Count(lines.String(), "\n")
}

func hardCNF() string { return pigeonholeCNF(tooManyHoles) }

func pigeonholeCNF(holes int) string {
	text, vars, clauses := pigeonhole(holes)
	return fmt.Sprintf("p cnf %d %d\n%s", vars, clauses, text)
}

// hardToCheck is false, but whatever its one universal is, the pigeons remain to be refuted.
func hardToCheck() string {
	text, vars, clauses := pigeonhole(tooManyHoles)
	return fmt.Sprintf("p cnf %d %d\na 1 0\ne%s 0\n1 2 3 0\n%s", vars, clauses+1, count(vars)[len(" 1"):], text)
}

var hardToPreprocess = sync.OnceValue(func() string {
	const universals, vars, clauses = 1000, 30_000, 200_000
	r := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	fmt.Fprintf(&text, "p cnf %d %d\na%s 0\ne%s 0\n", vars, clauses, count(universals), count(vars)[len(count(universals)):])
	for range clauses {
		for _, v := range []int{1 + r.IntN(universals), vars - r.IntN(9000), vars - 9000 - r.IntN(9000), vars - 18_000 - r.IntN(9000)} {
			fmt.Fprint(&text, v*(1-2*r.IntN(2)), " ")
		}
		text.WriteString("0\n")
	}
	return text.String()
})

// phase is a part of the work, with the input that keeps the process in it.
type phase struct {
	name, engine, status string
	write                func(*process)
	announcement         string // the last verbose line before the phase
}

var phases = []phase{
	{"silent pipe", "auto", "s UNKNOWN", func(*process) {}, "c adsat"},
	{"parsing", "auto", "s UNKNOWN", writeForever, "c adsat"},
	{"preprocessing", "simplify", "s cnf -1", func(p *process) { p.feed(hardToPreprocess()) }, "c read"},
	{"gini", "auto", "s UNKNOWN", func(p *process) { p.feed(hardCNF()) }, "c read"},
	{"checking", "hasty", "s cnf -1", func(p *process) { p.feed(hardToCheck()) }, "c read"},
}

func writeForever(p *process) {
	_, err := io.WriteString(p.stdin, "p cnf 3 1\n")
	for err == nil {
		_, err = io.WriteString(p.stdin, strings.Repeat("c still coming\n", 100)+strings.Repeat("1 2 3 0\n", 100))
	}
}

func (ph phase) enter(t testing.TB) *process {
	p := start(t, "-v", "--engine", ph.engine)
	go ph.write(p)
	p.await(ph.announcement)
	time.Sleep(50 * time.Millisecond)
	return p
}

func TestSignalsStopEveryPhase(t *testing.T) {
	// All signals take one path, so each is tried in the first phase and one in each other.
	signals := stopSignals()
	for i, phase := range phases {
		for k, signal := range signals {
			if i > 0 && k != i%len(signals) {
				continue
			}
			t.Run(fmt.Sprint(phase.name, "/", signal), func(t *testing.T) {
				t.Parallel()
				p := phase.enter(t)
				// Harnesses repeat their signal.
				_, _ = p.Process.Signal(signal), p.Process.Signal(signal)
				p.expect(0, phase.status, "c unknown: ")
			})
		}
	}
}

func TestTimeoutStopsEveryPhase(t *testing.T) {
	for _, phase := range phases {
		t.Run(phase.name, func(t *testing.T) {
			t.Parallel()
			p := start(t, "--engine", phase.engine, "--timeout", "0.3", "--qdo")
			go phase.write(p)
			p.expect(0, "s cnf -1", "c unknown: ")
		})
	}
}

// BenchmarkStop reports the longest time from SIGTERM to the exit.
func BenchmarkStop(b *testing.B) {
	for _, phase := range phases {
		b.Run(phase.name, func(b *testing.B) {
			var worst time.Duration
			for b.Loop() {
				p := phase.enter(b)
				sent := time.Now()
				must(b, p.Process.Signal(syscall.SIGTERM))
				p.expect(0, phase.status, "")
				worst = max(worst, time.Since(sent))
			}
			b.ReportMetric(worst.Seconds()*1000, "worst-ms")
		})
	}
}

func TestResultThatHasBegunIsFinished(t *testing.T) {
	const vars = 100_000 // far more output than a pipe holds
	p := start(t, "--qdo").feed(fmt.Sprintf("p cnf %d 1\n%s 0\n", vars, count(vars)))
	p.await("s cnf 1")
	must(t, p.Process.Signal(syscall.SIGTERM))
	p.expect(10, "s cnf 1", "")
	if got := strings.Count(p.stdout.String(), " 0\n"); got != vars {
		t.Errorf("%d of %d values were printed", got, vars)
	}
}

func TestProfileIsWholeAfterASignal(t *testing.T) {
	for _, profile := range profileModes {
		mode := profile.name
		dir := filepath.Join(t.TempDir(), "new")
		p := start(t, "-v", "--profile", mode, "--profile-dir", dir).feed(hardCNF())
		p.await("c read")
		must(t, p.Process.Signal(syscall.SIGINT))
		p.expect(0, "s UNKNOWN", "")
		var data io.Reader = openFile(t, filepath.Join(dir, profile.file), os.O_RDONLY)
		if mode != "trace" {
			var err error
			data, err = gzip.NewReader(data) // its checksum proves the profile whole
			must(t, err)
		}
		if n, err := io.Copy(io.Discard, data); n == 0 || err != nil {
			t.Errorf("%s: %d bytes, %v", mode, n, err)
		}
	}
}

func TestUnwritableOutputIsAnError(t *testing.T) {
	reader, closedPipe, err := os.Pipe()
	must(t, err)
	reader.Close()
	defer closedPipe.Close()
	for message, stdout := range map[string]*os.File{
		"broken pipe":         closedPipe,
		"no space left":       openFile(t, "/dev/full", os.O_WRONLY),
		"bad file descriptor": openFile(t, os.DevNull, os.O_RDONLY),
	} {
		p := prepare(t, "-v")
		p.Stdout = stdout
		p.start().feed("p cnf 1 1\n1 0\n").expect(1, "", message)
	}
}

// openTerminal returns the user's and the program's ends of a new terminal.
func openTerminal(t *testing.T) (terminal, screen *os.File) {
	terminal = openFile(t, "/dev/ptmx", os.O_RDWR|unix.O_NOCTTY)
	must(t, unix.IoctlSetPointerInt(int(terminal.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPTN)
	must(t, err)
	return terminal, openFile(t, fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY)
}

func TestProgressLineOnlyOnATerminal(t *testing.T) {
	t.Parallel()
	piped := start(t, "--timeout", "1.5")
	terminal, screen := openTerminal(t)
	p := prepare(t)
	p.Stderr = screen
	p.start()
	screen.Close()
	if shown, err := bufio.NewReader(terminal).ReadString('B'); err != nil || !strings.HasPrefix(shown, "\rreading: ") {
		t.Errorf("the terminal shows %q, %v", shown, err)
	}
	p.feed("p cnf 0 0\n").expect(10, "s SATISFIABLE", "")
	if piped.expect(0, "s UNKNOWN", ""); piped.stderr.Len() > 0 {
		t.Errorf("a pipe got %q", piped.stderr.String())
	}
}

func TestBareCommandOnATerminalPrintsHelp(t *testing.T) {
	p := prepare(t)
	_, p.Stdin = openTerminal(t)
	p.start().expect(0, "", "adsat --help")
}

func TestHangUpIsIgnoredUnderNohup(t *testing.T) {
	p := prepare(t, "-v").under("-c 0; trap '' HUP").start()
	p.await("c adsat")
	must(t, p.Process.Signal(syscall.SIGHUP))
	p.feed(trueGame).expect(10, "s cnf 1", "")
}

func TestLinkNameChoosesThePeer(t *testing.T) {
	p := prepare(t, "--qdo", "--no-cdcl", "9")
	p.Args[0] = "/usr/local/bin/depqbf"
	p.start().feed(trueGame).expect(10, "s cnf 1 2 2", "")
}
