package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
)

// The release script sets these. Other builds take them from the build information.
var version, commit string

func newVersionCommand() *cli.Command {
	return &cli.Command{
		Use:   "version",
		Short: "Print the version and the commit",
		RunE:  func(*cli.Command, []string) error { return printVersion() },
	}
}

func printVersion() error {
	_, err := fmt.Println("adsat", describeVersion())
	return err
}

func describeVersion() string {
	var moduleVersion, revision, modified string
	if info, found := debug.ReadBuildInfo(); found {
		moduleVersion = info.Main.Version
		for _, setting := range info.Settings {
			switch {
			case setting.Key == "vcs.revision":
				revision = setting.Value
			case setting.Key == "vcs.modified" && setting.Value == "true":
				modified = " with local changes"
			}
		}
	}
	return fmt.Sprintf("%s, commit %s%s, %s %s/%s", cmp.Or(version, moduleVersion, "(devel)"),
		cmp.Or(commit, revision, "unknown"), modified, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
