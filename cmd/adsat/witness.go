package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/adsat-solver/adsat/dimacs"
)

// checkWitnessPath finds, before any time is spent, the reasons why a witness could not be
// written there. It leaves an existing file as it is.
func checkWitnessPath(path, input string) error {
	target, err := os.Stat(path)
	if err == nil {
		source, _ := os.Stdin.Stat()
		if input != "-" {
			source, _ = os.Stat(input)
		}
		switch {
		case target.IsDir():
			return witnessError(path, errors.New("it is a folder"))
		case !target.Mode().IsRegular():
			return nil
		case os.SameFile(source, target):
			return witnessError(path, errors.New("it is the input"))
		}
	}
	draft, err := createDraft(path)
	if err != nil {
		return witnessError(path, err)
	}
	return witnessError(path, errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// saveWitness replaces a regular file only with a whole witness. Devices, pipes and links are
// written through.
func saveWitness(path string, file *dimacs.File, result dimacs.Result) error {
	fill := func(target *os.File, err error) error {
		if err != nil {
			return err
		}
		return cmp.Or(dimacs.WriteWitness(target, file, result), target.Close())
	}
	if existing, err := os.Lstat(path); err == nil && !existing.Mode().IsRegular() {
		return witnessError(path, fill(os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)))
	}
	draft, err := createDraft(path)
	if err != nil {
		return witnessError(path, err)
	}
	defer os.Remove(draft.Name())
	if err := fill(draft, nil); err != nil {
		return witnessError(path, err)
	}
	return witnessError(path, os.Rename(draft.Name(), path))
}

func createDraft(path string) (*os.File, error) {
	name := fmt.Sprintf(".adsat-%d-%d.tmp", os.Getpid(), processStart.UnixNano())
	return os.OpenFile(filepath.Join(filepath.Dir(path), name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func witnessError(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, namesPath := errors.AsType[*fs.PathError](err); namesPath {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write the witness to %s: %w", path, err)
}
