package process

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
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

// group is a program's descendants. A process belongs if it is in the program's session, inherited
// the mark in its environment, is a member's child, or was one before. Wrappers such as timeout(1),
// setsid(1) and env(1) each break one of these ties.
type group struct {
	leader  identity
	mark    []byte
	members []identity
	samples int
}

// identity tells a process from a later one with its id.
type identity struct {
	pid     int
	started int64
}

type status struct {
	identity
	parent, session int
	resident        int64
	alive           bool
}

func startGroup(command *exec.Cmd) (*group, error) {
	mark := fmt.Sprintf("ADSAT_RUN_%016X=1", rand.Uint64())
	command.Env = append(command.Environ(), mark)
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Pdeathsig: syscall.SIGKILL}
	if err := command.Start(); err != nil {
		return nil, err
	}
	leader := identity{command.Process.Pid, inspect(command.Process.Pid).started}
	return &group{leader: leader, mark: []byte(mark), members: []identity{leader}}, nil
}

func (g *group) memory() (total int64) {
	if g.samples++; g.samples%samplesPerCensus == 2 {
		g.census()
	}
	for _, member := range g.members {
		if now := inspect(member.pid); now.identity == member {
			total += now.resident
		}
	}
	return total
}

// kill goes round again for the members that were forked meanwhile, or have yet to die. A failure
// to signal means that the process is gone.
func (g *group) kill() {
	// Stopped, the program uses no more time, and its children still name it as their parent.
	_ = syscall.Kill(-g.leader.pid, syscall.SIGSTOP)
	complete := g.census()
	_ = syscall.Kill(-g.leader.pid, syscall.SIGKILL)
	for round := 0; round < killRounds && (len(g.members) > 0 || round == 0 && !complete); round++ {
		for _, member := range g.members {
			_ = syscall.Kill(member.pid, syscall.SIGKILL)
		}
		time.Sleep(sampleInterval)
		g.census()
	}
}

func (*group) close() {}

// census finds the live members. It may be incomplete, as a process has no environment to show in
// the middle of an exec.
func (g *group) census() (complete bool) {
	entries, err := os.ReadDir("/proc")
	if err != nil {
		return true
	}
	complete = true
	var members []identity
	children := map[int][]identity{} // that no other tie makes members
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		p := inspect(pid)
		if !p.alive || p.started < g.leader.started {
			continue
		}
		belongs := p.session == g.leader.pid || slices.Contains(g.members, p.identity)
		if !belongs {
			environment, err := os.ReadFile("/proc/" + entry.Name() + "/environ")
			belongs, complete = bytes.Contains(environment, g.mark), complete && (err != nil || len(environment) > 0)
		}
		if belongs {
			members = append(members, p.identity)
		} else {
			children[p.parent] = append(children[p.parent], p.identity)
		}
	}
	for i := 0; i < len(members); i++ {
		members = append(members, children[members[i].pid]...)
	}
	g.members = members
	return complete
}

// inspect returns the zero status for a process that is gone.
func inspect(pid int) status {
	// The places of fields after the program's name, which may hold anything; see proc(5).
	const state, parent, session, started, residentPages = 0, 1, 3, 19, 21
	stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
	if len(fields) <= residentPages {
		return status{}
	}
	number := func(field int) int64 {
		n, _ := strconv.ParseInt(string(fields[field]), 10, 64)
		return n
	}
	return status{
		identity: identity{pid, number(started)}, parent: int(number(parent)), session: int(number(session)),
		resident: number(residentPages) * int64(os.Getpagesize()), alive: string(fields[state]) != "Z",
	}
}
