package certificate

import (
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Frames returns what the writer holds, for another process to Continue with. Like Finish, it
// returns a piece that has been lost instead.
func (w *Writer) Frames(t *race.Task) *proof.Spool {
	frames := new(proof.Spool)
	if lost := w.copyTo(t, frames); lost != nil {
		return lost
	}
	return frames
}

// Continue continues with the Frames of any number of writers, one after another.
func (w *Writer) Continue(frames *proof.Spool) { w.add(piece{frames: frames}) }

// Around returns the included writers that are gaps, in the order of the certificate, and the
// stretches before, between and after them.
func (w *Writer) Around(isGap func(*Writer) bool) (gaps, stretches []*Writer) {
	stretches = []*Writer{{}}
	var walk func(*Writer)
	walk = func(w *Writer) {
		w.Close()
		for _, p := range w.pieces {
			switch {
			case p.writer == nil:
				stretches[len(gaps)].add(p)
			case isGap(p.writer):
				gaps, stretches = append(gaps, p.writer), append(stretches, new(Writer))
			default:
				walk(p.writer)
			}
		}
	}
	walk(w)
	return gaps, stretches
}
