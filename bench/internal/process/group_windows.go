package process

import (
	"errors"
	"os"
	"os/exec"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

const sampleInterval = 20 * time.Millisecond

// group is a job object, whose members die when its handle is closed.
type group struct {
	job    windows.Handle
	leader *os.Process
}

func startGroup(command *exec.Cmd) (*group, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	g := &group{job: job}
	if err := g.start(command); err != nil {
		g.close()
		return nil, err
	}
	return g, nil
}

func (g *group) start(command *exec.Cmd) error {
	var info windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	info.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err := windows.SetInformationJobObject(g.job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&info)), uint32(unsafe.Sizeof(info)))
	if err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	// A program that has ended already cannot join, and need not.
	err = command.Process.WithHandle(func(handle uintptr) { _ = windows.AssignProcessToJobObject(g.job, windows.Handle(handle)) })
	if err != nil {
		return errors.Join(err, command.Process.Kill(), command.Wait())
	}
	g.leader = command.Process
	return nil
}

// memory returns committed bytes, as a job keeps no count of resident ones.
func (g *group) memory() int64 {
	var info windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	_ = windows.QueryInformationJobObject(g.job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&info)), uint32(unsafe.Sizeof(info)), nil) // a failure is an empty sample
	return int64(info.PeakJobMemoryUsed)
}

// kill ignores failures, which mean that the processes are gone.
func (g *group) kill() {
	_ = windows.TerminateJobObject(g.job, 1)
	_ = g.leader.Kill()
}

func (g *group) close() { _ = windows.CloseHandle(g.job) }
