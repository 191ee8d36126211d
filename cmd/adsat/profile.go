package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/pkg/profile"
	"github.com/spf13/cobra"
)

var profileModes = map[string]struct {
	option func(*profile.Profile)
	file   string
}{
	"cpu":   {profile.CPUProfile, "cpu.pprof"},
	"mem":   {profile.MemProfile, "mem.pprof"},
	"trace": {profile.TraceProfile, "trace.out"},
}

// profiler runs the profile that --profile asks for, around any command.
type profiler struct {
	mode, dir string
	running   interface{ Stop() }
}

func addProfileFlags(root *cobra.Command) *profiler {
	p := &profiler{}
	modes := []string{"cpu", "mem", "trace"}
	root.PersistentFlags().Var(choiceFlag{&p.mode, modes}, "profile", "write a profile: cpu, mem or trace")
	root.PersistentFlags().StringVar(&p.dir, "profile-dir", ".", "the `folder` for cpu.pprof, mem.pprof or trace.out")
	completeWith(root, "profile", modes)
	root.PersistentPreRunE = func(*cobra.Command, []string) error { return p.start() }
	return p
}

func (p *profiler) start() error {
	mode, wanted := profileModes[p.mode]
	if !wanted {
		return nil
	}
	// pkg/profile ends the process when it cannot write, so try first.
	err := os.MkdirAll(p.dir, 0o777)
	if err == nil {
		err = os.WriteFile(filepath.Join(p.dir, mode.file), nil, 0o666)
	}
	if err != nil {
		return fmt.Errorf("cannot write the profile: %w", err)
	}
	p.running = profile.Start(mode.option, profile.ProfilePath(p.dir), profile.NoShutdownHook, profile.Quiet)
	return nil
}

func (p *profiler) stop() {
	if p.running != nil {
		p.running.Stop()
	}
}
