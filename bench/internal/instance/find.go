// Package instance finds the files of a comparison, and puts each in the form that a solver reads.
package instance

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Find lists the given files and those below the given folders, without hidden ones and without
// the folder exclude. The order is by base name, so that it is the same wherever the files are.
func Find(paths []string, exclude string) ([]string, error) {
	excluded, _ := os.Stat(exclude) // nil if it does not exist
	var files []string
	for _, root := range paths {
		info, err := os.Stat(root)
		switch {
		case err != nil:
		case info.IsDir():
			files, err = appendFolder(files, root, excluded)
		case info.Mode().IsRegular():
			files = append(files, filepath.Clean(root))
		default:
			err = fmt.Errorf("%s is neither a regular file nor a folder", root)
		}
		if err != nil {
			return nil, err
		}
	}
	slices.SortFunc(files, func(a, b string) int {
		return cmp.Or(cmp.Compare(filepath.Base(a), filepath.Base(b)), cmp.Compare(a, b))
	})
	return slices.Compact(files), nil
}

// appendFolder follows links to files, but not to folders, which could form a cycle.
func appendFolder(files []string, dir string, excluded fs.FileInfo) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		info, err := os.Stat(path)
		switch {
		case err != nil:
		case info.Mode().IsRegular():
			files = append(files, path)
		case entry.IsDir() && !os.SameFile(info, excluded):
			files, err = appendFolder(files, path, excluded)
		}
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// Digest returns the SHA-256 of a file's bytes, in hexadecimal.
func Digest(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}
