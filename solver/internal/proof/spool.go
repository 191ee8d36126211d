// Package proof holds the steps of refutations, and the spool in which a proof waits until its
// verdict is known.
package proof

import (
	"bytes"
	"io"
	"os"
	"runtime"
)

// spoolBuffer is the most that a spool keeps in memory.
const spoolBuffer = 4 << 20

// Spool is a growing stream of bytes that overflows into a nameless temporary file. The zero value
// is empty. A spool that is dropped gives its file back when it is collected.
type Spool struct {
	file   *os.File
	filed  int64
	buffer []byte
	err    error
}

// Write appends to the spool. It never fails, so that a search goes on to its verdict when the
// disk is full: Reader reports the fault.
func (s *Spool) Write(p []byte) (int, error) {
	if s.err == nil {
		s.buffer = append(s.buffer, p...)
	}
	if len(s.buffer) >= spoolBuffer {
		s.err = s.flush()
		s.buffer = s.buffer[:0]
	}
	return len(p), nil
}

func (s *Spool) flush() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "adsat-proof-"); err != nil {
			return err
		}
		// Windows cannot remove a file that is open.
		if os.Remove(s.file.Name()) != nil {
			runtime.AddCleanup(s, discard, s.file)
		}
	}
	n, err := s.file.Write(s.buffer)
	s.filed += int64(n)
	return err
}

func discard(file *os.File) {
	_ = file.Close()
	_ = os.Remove(file.Name())
}

// Len returns the number of bytes written.
func (s *Spool) Len() int64 { return s.filed + int64(len(s.buffer)) }

// Reader returns all that has been written, or the fault that lost a part of it. Readers may
// overlap each other, but not Write.
func (s *Spool) Reader() (io.Reader, error) {
	if s.err != nil {
		return nil, s.err
	}
	return io.NewSectionReader(spoolAt{s}, 0, s.Len()), nil
}

// spoolAt keeps its spool, and so the file, alive while it is read.
type spoolAt struct{ *Spool }

func (s spoolAt) ReadAt(p []byte, offset int64) (int, error) {
	if offset >= s.filed {
		return bytes.NewReader(s.buffer).ReadAt(p, offset-s.filed)
	}
	n, err := s.file.ReadAt(p[:min(int64(len(p)), s.filed-offset)], offset)
	if err != nil {
		return n, err
	}
	return n + copy(p[n:], s.buffer), nil
}
