package bench_test

import (
	"bytes"
	"context"
	"slices"
	"testing"
	"time"

	"github.com/adsat-solver/adsat/bench"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

const (
	headlineGraphs = 20 // of each ensemble, with the seeds from 1
	headlineLimit  = 10 * time.Second
)

var atTheThreshold = bench.Ensemble{Bits: 20, Clauses: 31}

// timed is a graph's result, and the seconds that it took.
type timed struct {
	graph *qbf.Graph
	solver.Result
	seconds float64
}

func solveTimed(b *testing.B, g *qbf.Graph, options solver.Options) timed {
	ctx, cancel := context.WithTimeout(b.Context(), headlineLimit)
	defer cancel()
	began := time.Now()
	result, err := solver.Solve(ctx, g, options)
	if err != nil {
		b.Fatal(err)
	}
	return timed{g, result, time.Since(began).Seconds()}
}

// solveAll returns the runs on an ensemble that end in a verdict.
func solveAll(b *testing.B, e bench.Ensemble, verdict qbf.Verdict) (runs []timed) {
	for seed := range uint64(headlineGraphs) {
		g, err := e.Draw(1 + seed)
		if err != nil {
			b.Fatal(err)
		}
		if run := solveTimed(b, g, solver.Options{}); run.Verdict == verdict {
			runs = append(runs, run)
		}
	}
	if len(runs) == 0 {
		b.Fatalf("no graph is found %v", verdict)
	}
	return runs
}

// BenchmarkHeadline measures the README's figures for graphs.
func BenchmarkHeadline(b *testing.B) {
	for _, row := range []struct {
		name     string
		ensemble bench.Ensemble
		verdict  qbf.Verdict
	}{
		{"proof/N=20/M=31", atTheThreshold, qbf.Sat},
		{"witness/N=100/M=270", bench.Ensemble{Bits: 100, Clauses: 270}, qbf.Unsat},
		{"witness/N=100/M=230", bench.Ensemble{Bits: 100, Clauses: 230}, qbf.Unsat},
	} {
		b.Run(row.name, func(b *testing.B) {
			var seconds []float64
			for b.Loop() {
				seconds = seconds[:0]
				for _, run := range solveAll(b, row.ensemble, row.verdict) {
					seconds = append(seconds, run.seconds)
				}
			}
			slices.Sort(seconds)
			b.ReportMetric(float64(len(seconds)), "graphs")
			b.ReportMetric(seconds[len(seconds)/2], "median-s")
		})
	}
	b.Run("certificate/N=20/M=31", benchmarkCertificates)
}

// benchmarkCertificates gives the time to write and to check them, in units of the plain solve.
func benchmarkCertificates(b *testing.B) {
	var solving, writing, checking, largest float64
	for b.Loop() {
		for _, plain := range solveAll(b, atTheThreshold, qbf.Sat) {
			var file bytes.Buffer
			certified := solveTimed(b, plain.graph, solver.Options{Certify: true})
			if certified.Proof == nil || certified.Proof.Write(&file) != nil {
				b.Fatalf("no certificate: %s", certified.Reason)
			}
			largest = max(largest, float64(file.Len())/1e6)
			began := time.Now()
			if _, err := (solver.Options{}).VerifyProof(b.Context(), plain.graph, &file); err != nil {
				b.Fatal(err)
			}
			solving, writing, checking = solving+plain.seconds, writing+certified.seconds, checking+time.Since(began).Seconds()
		}
	}
	b.ReportMetric(writing/solving, "write/solve")
	b.ReportMetric(checking/solving, "check/solve")
	b.ReportMetric(largest, "largest-MB")
}
