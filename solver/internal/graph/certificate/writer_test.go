package certificate

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// What the writer writes is tested with the engines, against the checker.

func TestLostPieceIsReportedThroughEveryLayer(t *testing.T) {
	if testing.Short() {
		t.Skip("a spool needs the disk only after megabytes")
	}
	missing := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	var tree, part, whole Writer
	r, task := rand.New(rand.NewPCG(1, 0)), race.Unlimited(1)
	for range 1 << 20 {
		tree.Leaf(r.Uint64())
	}
	part.Include(&tree)
	whole.Embed(part.Finish(task, &qbf.Graph{}))
	if _, err := whole.Finish(task, &qbf.Graph{}).Reader(); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v, want the fault of the temporary file", err)
	}
}
