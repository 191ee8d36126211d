package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// BenchmarkStart reports the median time of a run on a tiny file, over that of an empty Go program.
func BenchmarkStart(b *testing.B) {
	adsat, err := buildBinary()
	must(b, err)
	empty := filepath.Join(b.TempDir(), "empty")
	must(b, os.WriteFile(empty+".go", []byte("package main\nfunc main() {}\n"), 0o666))
	must(b, exec.Command("go", "build", "-o", empty, empty+".go").Run())
	for _, example := range []string{"plain.cnf", "game.qdimacs", "k4.adsat"} {
		b.Run(example, func(b *testing.B) {
			var times [2][]time.Duration
			for b.Loop() {
				for i, program := range []string{adsat, empty} {
					command, began := exec.Command(program, "../../docs/examples/"+example), time.Now()
					if _ = command.Run(); command.ProcessState.ExitCode()%10 != 0 {
						b.Fatal(command.ProcessState)
					}
					times[i] = append(times[i], time.Since(began))
				}
			}
			slices.Sort(times[0])
			slices.Sort(times[1])
			b.ReportMetric(float64(times[0][b.N/2])/float64(times[1][b.N/2]), "times-empty")
		})
	}
}
