package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

var errIsInput = errors.New("it is the input")

// writer writes a file's content.
type writer = func(io.Writer) error

// target is a file that the user has asked for. A regular file is replaced only by a whole one,
// also behind a link. Devices and pipes are written through, and "-" is standard output.
type target struct {
	what string // "witness", say
	path string // empty unless asked for
}

// check finds, before any time is spent, the reasons why the file could not be written. It leaves
// an existing file as it is.
func (t target) check(input string) error {
	if t.path == "" || t.stream() != nil {
		return nil
	}
	if existing, err := os.Stat(t.path); err == nil {
		source, _ := os.Stdin.Stat()
		if input != "-" {
			source, _ = os.Stat(input)
		}
		switch {
		case existing.IsDir():
			return t.failure(errors.New("it is a folder"))
		case existing.Mode().IsRegular() && os.SameFile(source, existing):
			return t.failure(errIsInput)
		case t.isWrittenThrough():
			return nil
		}
	}
	draft, err := createDraft(t.destination())
	if err != nil {
		return t.failure(err)
	}
	return t.failure(errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// stream returns the standard stream that the path stands for, or nil. Opened a second time, a
// redirected stream would overwrite itself.
func (t target) stream() *os.File {
	switch t.path {
	case "-", "/dev/stdout", "/dev/fd/1":
		return os.Stdout
	case "/dev/stderr", "/dev/fd/2":
		return os.Stderr
	default:
		return nil
	}
}

// isWrittenThrough reports a device, a pipe or a descriptor that the caller holds open.
func (t target) isWrittenThrough() bool {
	existing, err := os.Stat(t.path)
	return err == nil && (!existing.Mode().IsRegular() || strings.HasPrefix(t.path, "/dev/fd/") || strings.HasPrefix(t.path, "/proc/"))
}

// destination follows links, to a file that need not exist yet.
func (t target) destination() string {
	const mostLinks = 40
	path := t.path
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next // not Join, which would cancel ".." against a linked folder
		}
		path = next
	}
	return path
}

// isStored reports whether a regular file has the name.
func (t target) isStored() bool {
	if t.path == "" || t.stream() != nil {
		return false
	}
	existing, err := os.Stat(t.path)
	return err == nil && existing.Mode().IsRegular()
}

// sameAs reports whether both would be written to one file.
func (t target) sameAs(other target) bool {
	if t.path == "" || other.path == "" {
		return false
	}
	a, _ := filepath.Abs(t.destination())
	b, _ := filepath.Abs(other.destination())
	return a == b && a != os.DevNull
}

// save writes the file, and gives up as soon as ctx ends. Output that has begun on a standard
// stream is finished.
func (t target) save(ctx context.Context, write writer) error {
	if stream := t.stream(); stream != nil {
		return t.failure(write(stream))
	}
	fill := func(open func() (*os.File, error)) error {
		_, err := unlessStopped(ctx, func() (*os.File, error) {
			file, err := open() // a pipe's waits for a reader
			if err != nil {
				return nil, err
			}
			return nil, cmp.Or(write(file), file.Close())
		})
		return err
	}
	if t.isWrittenThrough() {
		return t.failure(fill(func() (*os.File, error) { return os.OpenFile(t.path, os.O_WRONLY|os.O_TRUNC, 0) }))
	}
	draft, err := createDraft(t.destination())
	if err != nil {
		return t.failure(err)
	}
	if err = fill(func() (*os.File, error) { return draft, nil }); err == nil {
		err = os.Rename(draft.Name(), t.destination())
	}
	if err != nil {
		_, _ = draft.Close(), os.Remove(draft.Name())
	}
	return t.failure(err)
}

func createDraft(beside string) (*os.File, error) {
	folder, _ := filepath.Split(beside)
	name := fmt.Sprintf("%s.adsat-%d-%d.tmp", folder, os.Getpid(), processStart.UnixNano())
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func (t target) failure(err error) error {
	if err == nil {
		return nil
	}
	if pathError, namesPath := errors.AsType[*fs.PathError](err); namesPath {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write the %s to %s: %w", t.what, t.path, err)
}
