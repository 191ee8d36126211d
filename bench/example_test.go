package bench_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/adsat-solver/adsat/bench"
)

func ExampleEnsemble_Draw() {
	graph, err := bench.Ensemble{Bits: 6, Degree: 2}.Draw(1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(graph.Clauses)
	// Output: [[1 2 3] [1 2 4] [4 5 6] [3 5 6]]
}

func ExampleSweep_Run() {
	dir, _ := os.MkdirTemp("", "sweep")
	defer os.RemoveAll(dir)

	sweep := bench.Sweep{Graphs: 10, Seed: 3}
	for clauses := 10; clauses <= 14; clauses += 2 {
		sweep.Ensembles = append(sweep.Ensembles, bench.Ensemble{Bits: 7, Clauses: clauses})
	}
	if err := sweep.Run(context.Background(), bench.Options{Dir: dir}); err != nil {
		fmt.Println(err)
	}
	if err := (bench.Report{Dirs: []string{dir}}).Write(io.Discard); err != nil {
		fmt.Println(err)
	}
	summary, _ := os.ReadFile(filepath.Join(dir, "summary.csv"))
	for line := range strings.Lines(string(summary)) {
		fmt.Println(strings.Split(line, ",")[:7])
	}
	// Output:
	// [bits clauses alpha graphs sat unsat unknown]
	// [7 10 1.428571 10 10 0 0]
	// [7 12 1.714286 10 5 5 0]
	// [7 14 2 10 0 10 0]
}

func ExampleComparison_Run() {
	comparison := bench.Comparison{
		Solvers: []bench.Solver{
			{Name: "adsat", Command: []string{"adsat", "--threads", "1"}},
			{Name: "depqbf", Command: []string{"depqbf"}},
		},
		Paths:   []string{"instances"},
		Timeout: 5 * time.Second,
		Memory:  2 << 30,
	}
	if err := comparison.Run(context.Background(), bench.Options{Dir: "results"}); err != nil {
		log.Fatal(err)
	}
	if err := (bench.Report{Dirs: []string{"results"}}).Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
