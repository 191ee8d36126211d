// Package store keeps results in a folder of JSON Lines files.
//
// Every line stands alone, and every run writes a file of its own under a random name. So folders
// merge by copying, and a kill can damage nothing but the last line of one file.
package store

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// Version is the format that this program writes, and the newest that it reads.
const Version = 1

const extension = ".jsonl"

// Header opens every record.
type Header struct {
	Version int    `json:"version"`
	Kind    string `json:"kind"`
}

// Record is a type of line, which embeds a Header.
type Record interface {
	// Valid reports whether the fields could have been written by this program.
	Valid() bool
}

// Read passes every record in dir to each. It refuses records of another kind or of a newer
// version. It skips an unfinished last line, and other damaged lines with a warning.
func Read[R Record](dir, kind string, warn func(string), each func(R) error) error {
	return eachFile(dir, "", func(path string) error {
		damaged, first := 0, 0
		err := eachLine(path, func(line []byte, number int) error {
			header, err := parseHeader(line)
			if err != nil {
				return err
			}
			if header.Kind != "" && header.Kind != kind {
				return fmt.Errorf("this is a result of adsat %s, which cannot share a folder with those of adsat %s", header.Kind, kind)
			}
			var record R
			if header.Kind == kind && json.Unmarshal(line, &record) == nil && record.Valid() {
				return each(record)
			}
			if bytes.HasSuffix(line, []byte("\n")) {
				if damaged++; first == 0 {
					first = number
				}
			}
			return nil
		})
		if damaged > 0 {
			warn(fmt.Sprintf("%s:%d: skipped a line that is not a result (%d in this file)", path, first, damaged))
		}
		return err
	})
}

// Kind returns the kind of the first record in dir, or "" when there is none.
func Kind(dir string) (kind string, err error) {
	found := errors.New("found")
	err = eachFile(dir, "", func(path string) error {
		return eachLine(path, func(line []byte, _ int) error {
			header, err := parseHeader(line)
			if kind = header.Kind; kind != "" {
				return found
			}
			return err
		})
	})
	if errors.Is(err, found) {
		return kind, nil
	}
	return "", err
}

// parseHeader returns the zero Header for a line that has none.
func parseHeader(line []byte) (Header, error) {
	var header Header
	if json.Unmarshal(line, &header) != nil || header.Version < 1 {
		return Header{}, nil
	}
	if header.Version > Version {
		return Header{}, fmt.Errorf("format version %d is newer than this adsat reads (%d): upgrade adsat", header.Version, Version)
	}
	return header, nil
}

func eachFile(dir, prefix string, visit func(path string) error) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || !strings.HasPrefix(name, prefix) || !strings.HasSuffix(name, extension) {
			continue
		}
		if err := visit(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}

// eachLine visits the lines that are not blank, with their line feeds.
func eachLine(path string, visit func(line []byte, number int) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	reader := bufio.NewReader(file)
	for number := 1; ; number++ {
		line, readErr := reader.ReadBytes('\n')
		if readErr != nil && readErr != io.EOF {
			return readErr
		}
		if len(bytes.TrimSpace(line)) > 0 {
			if err := visit(line, number); err != nil {
				return fmt.Errorf("%s:%d: %w", path, number, err)
			}
		}
		if readErr == io.EOF {
			return nil
		}
	}
}
