// Package adsat_test enforces the import rules of docs/architecture.md.
package adsat_test

import (
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/adsat-solver/adsat/"

// layers lists the packages from the bottom up. A package belongs to the longest pattern that matches
// it or a folder above it. It may import from lower layers and from inside its own folder, so the
// members of a layer do not import each other.
var layers = [][]string{
	{"qbf", "internal/*", "solver/internal/option", "solver/internal/invariant"},
	{"solver/internal/cnf", "solver/internal/race"},
	{"solver/internal/proof", "solver/internal/aig"},
	{"solver/internal/sat", "solver/internal/engine", "solver/internal/graph/certificate"},
	// The checks, and the reductions and tools that engines share.
	{
		"solver/internal/check", "solver/internal/graph/reduce", "solver/internal/graph/count",
		"solver/internal/formula/playbook", "solver/internal/formula/sweep",
	},
	// The engines.
	{"solver/internal/graph/*", "solver/internal/formula/*", "solver/internal/incremental", "solver/internal/cube"},
	{"solver/internal/portfolio", "solver/internal/testkit"},
	{"solver/internal/split"},
	{"solver", "dimacs"},
	{"bench"},
	{"cmd/*"},
}

// place returns a package's layer, or -1, and the folder that it belongs to.
func place(name string) (layer int, folder string) {
	for folder = name; folder != "." && folder != "solver/internal"; folder = path.Dir(folder) {
		for _, pattern := range []string{folder, path.Dir(folder) + "/*"} {
			if layer = slices.IndexFunc(layers, func(members []string) bool { return slices.Contains(members, pattern) }); layer >= 0 {
				return layer, folder
			}
		}
	}
	return -1, ""
}

// breach returns why one package may not import another, or nothing.
func breach(from, to string) string {
	if strings.Contains(to, "irifrance/gini") && from != "solver/internal/sat/gini" {
		return "only the back end's wrapper may import gini"
	}
	to, ours := strings.CutPrefix(to, module)
	fromLayer, fromFolder := place(from)
	toLayer, toFolder := place(to)
	switch {
	case fromLayer < 0:
		return "the package has no layer"
	case !ours || fromFolder == toFolder:
		return ""
	case toLayer >= fromLayer:
		return "it is not in a lower layer"
	case toFolder == "solver/internal/testkit":
		return "it is for tests"
	case fromFolder == "solver/internal/testkit":
		return ""
	case toFolder == "solver/internal/check" && fromFolder != "solver" && fromFolder != "solver/internal/portfolio":
		return "an engine must share no code with its check"
	}
	return ""
}

func TestImportsFollowTheLayers(t *testing.T) {
	listed, err := exec.Command("go", "list", "-tags", "faults", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listed)) {
		names := strings.Fields(line)
		from := strings.TrimPrefix(names[0], module)
		for _, to := range names[1:] {
			if why := breach(from, to); why != "" {
				t.Errorf("%s imports %s: %s", from, to, why)
			}
		}
	}
}

func TestTheRulesCatchBreaches(t *testing.T) {
	for _, pair := range [][2]string{
		{"qbf", "dimacs"},
		{"solver/internal/check/lrat", "solver/internal/graph/exact"},
		{"solver/internal/check", "solver/internal/graph/reduce"},
		{"solver/internal/graph/dense", "solver/internal/graph/duel"},
		{"solver/internal/formula/clausal", "solver/internal/check"},
		{"solver/internal/newcomer", "qbf"},
	} {
		if breach(pair[0], module+pair[1]) == "" {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}
