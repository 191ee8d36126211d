package main

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"os"
	"strings"
)

// smallSealed is the size up to which a sealed file is read at once, so that a join of many jobs
// does not run out of descriptors.
const smallSealed = 64 << 10

var errDamaged = errors.New("it is cut short or damaged")

// sealed is a file of a line of words, a body, and the SHA-256 of both.
type sealed struct {
	words []string
	body  *io.SectionReader
	sum   []byte
}

func (t target) saveSealed(line string, body writer) error {
	return t.save(context.Background(), func(w io.Writer) error { return seal(w, line, body) })
}

func seal(w io.Writer, line string, body writer) error {
	hash := sha256.New()
	both := io.MultiWriter(w, hash)
	_, err := io.WriteString(both, line+"\n")
	if err == nil {
		err = body(both)
	}
	if err == nil {
		_, err = w.Write(hash.Sum(nil))
	}
	return err
}

// openSealed checks a whole file. A large one stays open until its body is collected, so that the
// body is the one that was checked even if the file is replaced.
func openSealed(path string) (s sealed, err error) {
	file, err := os.Open(path)
	if err != nil {
		return s, err
	}
	info, err := file.Stat()
	if err != nil {
		return s, errors.Join(err, file.Close())
	}
	if info.Size() > smallSealed {
		return unseal(file, info.Size())
	}
	defer file.Close()
	content, err := io.ReadAll(file)
	if err != nil {
		return s, err
	}
	return unseal(bytes.NewReader(content), int64(len(content)))
}

// unseal returns the words even of a damaged file, since they may say that it is of another format.
func unseal(r io.ReaderAt, size int64) (s sealed, err error) {
	line, _ := bufio.NewReader(io.NewSectionReader(r, 0, size)).ReadSlice('\n') // a fault comes again below
	s.words, s.sum = strings.Fields(string(line)), make([]byte, sha256.Size)
	start, end := int64(len(line)), size-sha256.Size
	if end < start {
		return s, errDamaged
	}
	hash := sha256.New()
	if _, err = io.Copy(hash, io.NewSectionReader(r, 0, end)); err == nil {
		_, err = r.ReadAt(s.sum, end)
	}
	if err == nil && !bytes.Equal(hash.Sum(nil), s.sum) {
		err = errDamaged
	}
	s.body = io.NewSectionReader(r, start, end-start)
	return s, err
}
