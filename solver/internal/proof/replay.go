package proof

import (
	"bufio"
	"io"
)

// Replay tells a tracer the steps that a Recorder has kept, up to the empty clause.
func Replay(recorded io.Reader, to Tracer) error {
	steps := stepReader{source: bufio.NewReaderSize(recorded, chunkBytes)}
	for s := new(step); ; {
		if err := steps.read(s); err != nil {
			return err
		}
		if s.deletes() {
			to.Delete(s.id, s.clause)
		} else if to.Derive(s.id, s.clause, s.hints); len(s.clause) == 0 {
			return nil
		}
	}
}
