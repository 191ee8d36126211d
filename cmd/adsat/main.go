// Command adsat decides adversarial SAT for clause graphs, and any QDIMACS or DIMACS file.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
)

// processStart is where --timeout counts from.
var processStart = time.Now()

var program = cli.Program{
	Name: "adsat",
	Commands: []cli.Subcommand{
		{Name: "solve", New: newSolveCommand},
		{Name: "verify", New: newVerifyCommand},
		{Name: "count", New: newCountCommand},
		{Name: "split", New: newSplitCommand},
		{Name: "job", New: newJobCommand},
		{Name: "join", New: newJoinCommand},
		{Name: "convert", New: newConvertCommand},
		{Name: "gen", New: newGenCommand},
		{Name: "sweep", New: newSweepCommand},
		{Name: "bench", New: newBenchCommand},
		{Name: "report", New: newReportCommand},
		{Name: "options", New: newOptionsCommand},
		{Name: "version", New: newVersionCommand},
	},
	Around: addProfiling,
}

// exitCode ends a command with a status other than 0, and without a message.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprintf("exit status %d", int(c)) }

func main() { os.Exit(run()) }

func run() int {
	runtime.MemProfileRate = 0 // linking the profiler turns sampling on, and --profile mem will again
	reportBrokenPipes()
	var err error
	if call := findPeerCall(os.Args[0], os.Args[1:]); call != nil {
		err = call.run()
	} else {
		err = program.Run(os.Args[1:])
	}
	if code, isCode := errors.AsType[exitCode](err); isCode {
		return int(code)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "adsat:", err)
		return 1
	}
	return 0
}
