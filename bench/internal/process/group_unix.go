//go:build unix && !linux

package process

import (
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// sampleInterval is long because each sample runs ps.
const sampleInterval = 250 * time.Millisecond

// group is a process group.
type group struct{ leader int }

func startGroup(command *exec.Cmd) (*group, error) {
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if err := command.Start(); err != nil {
		return nil, err
	}
	return &group{command.Process.Pid}, nil
}

func (g *group) memory() (total int64) {
	listing, _ := exec.Command("ps", "-A", "-o", "pgid=", "-o", "rss=").Output() // a failure is an empty sample
	for line := range strings.Lines(string(listing)) {
		var leader int
		var kibibytes int64
		if _, err := fmt.Sscan(line, &leader, &kibibytes); err == nil && leader == g.leader {
			total += kibibytes << 10
		}
	}
	return total
}

func (g *group) kill() {
	_ = syscall.Kill(-g.leader, syscall.SIGKILL) // fails when the group is gone
}

func (*group) close() {}
