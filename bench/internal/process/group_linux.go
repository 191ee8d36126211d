package process

import (
	"bytes"
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"time"
)

const (
	sampleInterval = 20 * time.Millisecond
	// samplesPerCensus spaces out the searches of /proc for new members, which cost far more than
	// a sample of the known ones.
	samplesPerCensus = 10
	killRounds       = 50
)

// group is a session. That holds more than a process group does, as wrappers such as timeout(1)
// start groups of their own.
type group struct {
	leader  int
	members []int
	samples int
}

func startGroup(command *exec.Cmd) (*group, error) {
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Pdeathsig: syscall.SIGKILL}
	if err := command.Start(); err != nil {
		return nil, err
	}
	return &group{leader: command.Process.Pid, members: []int{command.Process.Pid}}, nil
}

func (g *group) memory() (total int64) {
	if g.samples++; g.samples%samplesPerCensus == 2 {
		g.census()
	}
	for _, pid := range g.members {
		resident, _ := g.inspect(pid)
		total += resident
	}
	return total
}

// kill goes round again for the members that were forked meanwhile, or have yet to die. A failure
// to signal means that the process is gone.
func (g *group) kill() {
	_ = syscall.Kill(-g.leader, syscall.SIGKILL)
	for range killRounds {
		if g.census(); len(g.members) == 0 {
			return
		}
		for _, pid := range g.members {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
		time.Sleep(sampleInterval)
	}
}

func (*group) close() {}

func (g *group) census() {
	entries, err := os.ReadDir("/proc")
	if err != nil {
		return
	}
	g.members = g.members[:0]
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			if _, member := g.inspect(pid); member {
				g.members = append(g.members, pid)
			}
		}
	}
}

// inspect returns the resident bytes of a process, if it is a live member.
func (g *group) inspect(pid int) (resident int64, member bool) {
	// The places of fields after the program's name, which may hold anything; see proc(5).
	const state, session, residentPages = 0, 3, 21
	stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
	if len(fields) <= residentPages || string(fields[session]) != strconv.Itoa(g.leader) || string(fields[state]) == "Z" {
		return 0, false
	}
	pages, _ := strconv.ParseInt(string(fields[residentPages]), 10, 64)
	return pages * int64(os.Getpagesize()), true
}
