package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/pkg/profile"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
)

// profileMode is a value of --profile. pkg/profile stays at v1.6.0, the last without net/http.
type profileMode struct {
	name, file string
	option     func(*profile.Profile)
}

var profileModes = []profileMode{
	{"cpu", "cpu.pprof", profile.CPUProfile},
	{"mem", "mem.pprof", profile.MemProfile},
	{"trace", "trace.out", profile.TraceProfile},
}

// addProfiling lets --profile run a profile around a command.
func addProfiling(command *cli.Command) {
	var chosen, dir string
	addChoiceFlag(command, &chosen, "profile", "write a profile: cpu, mem or trace", "cpu", "mem", "trace")
	command.Flags().StringVar(&dir, "profile-dir", ".", "the `folder` for cpu.pprof, mem.pprof or trace.out")
	run := command.RunE
	command.RunE = func(command *cli.Command, args []string) error {
		for _, mode := range profileModes {
			if mode.name == chosen {
				return mode.record(dir, func() error { return run(command, args) })
			}
		}
		return run(command, args)
	}
}

func (mode profileMode) record(dir string, work func() error) error {
	// pkg/profile ends the process when it cannot write, so try first.
	err := os.MkdirAll(dir, 0o777)
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, mode.file), nil, 0o666)
	}
	if err != nil {
		return fmt.Errorf("cannot write the profile: %w", err)
	}
	defer profile.Start(mode.option, profile.ProfilePath(dir), profile.NoShutdownHook, profile.Quiet).Stop()
	if mode.name == "mem" {
		defer runtime.GC() // a heap profile shows the state at the last collection
	}
	return work()
}
