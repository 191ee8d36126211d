// Command adsat decides adversarial SAT for clause graphs, and any QDIMACS or DIMACS file.
package main

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"
)

// processStart is where --timeout counts from.
var processStart = time.Now()

// exitCode ends a command with a status other than 0, and without a message.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprintf("exit status %d", int(c)) }

func main() { os.Exit(run()) }

func run() int {
	reportBrokenPipes()
	root := newSolveCommand()
	root.AddCommand(
		newVerifyCommand(),
		newConvertCommand(),
		newGenCommand(),
		newCountCommand(),
		newSweepCommand(),
		newBenchCommand(),
		newReportCommand(),
	)
	root.Version = describeVersion()
	root.SetVersionTemplate("adsat {{.Version}}\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, command.CommandPath())
	})
	profiler := addProfileFlags(root)
	defer profiler.stop()

	err := root.Execute()
	if code, isCode := errors.AsType[exitCode](err); isCode {
		return int(code)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "adsat:", err)
		return 1
	}
	return 0
}
