package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"
)

// syncInterval bounds what a power cut can lose. A kill loses nothing, as no line is buffered.
const syncInterval = 5 * time.Second

// errLocked reports a lock that another process holds. Any other failure to lock means a file
// system without locks, as some clusters have.
var errLocked = errors.New("locked")

// Writer appends the records of one run. It is not safe for concurrent use.
type Writer struct {
	dir, prefix string
	locks       []*os.File
	exclusive   bool // no other process can be writing this shard
	file        *os.File
	synced      time.Time
	err         error // after a failed write, another would join the broken line
}

// Open claims one shard of dir, creating dir if need be. It fails if another process holds that
// shard or the whole folder.
func Open(dir, kind string, shard, shards int) (*Writer, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	name := fmt.Sprintf("%dof%d", shard, shards)
	w := &Writer{dir: dir, prefix: kind + "-" + name + "-", exclusive: true}
	err := w.claim(".lock", shards == 1)
	if err == nil && shards > 1 {
		err = w.claim(".lock-"+name, true)
	}
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

func (w *Writer) claim(name string, exclusive bool) error {
	file, err := os.OpenFile(filepath.Join(w.dir, name), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	w.locks = append(w.locks, file)
	err = lock(file, exclusive)
	if errors.Is(err, errLocked) {
		return fmt.Errorf("%s is in use: another process is running the same shard", w.dir)
	}
	w.exclusive = w.exclusive && err == nil
	return nil
}

// Tidy cuts the unfinished last lines off this shard's files, for the sake of other readers of
// JSON Lines. Call it once Read has accepted the folder.
func (w *Writer) Tidy() error {
	if !w.exclusive {
		return nil
	}
	return eachFile(w.dir, w.prefix, func(path string) error {
		var unfinished int64
		err := eachLine(path, func(line []byte, _ int) error {
			if !bytes.HasSuffix(line, []byte("\n")) && !json.Valid(line) {
				unfinished = int64(len(line))
			}
			return nil
		})
		if err != nil || unfinished == 0 {
			return err
		}
		info, err := os.Stat(path)
		if err != nil {
			return err
		}
		return os.Truncate(path, info.Size()-unfinished)
	})
}

// Append writes one record as one line.
func (w *Writer) Append(record Record) error {
	if w.err == nil {
		w.err = w.append(record)
	}
	return w.err
}

func (w *Writer) append(record Record) error {
	line, err := json.Marshal(record)
	if err != nil {
		return err
	}
	if w.file == nil {
		name := fmt.Sprintf("%s%012x%s", w.prefix, rand.Uint64()>>16, extension)
		w.file, err = os.OpenFile(filepath.Join(w.dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL|os.O_APPEND, 0o666)
		if err != nil {
			return err
		}
		w.synced = time.Now()
	}
	if _, err := w.file.Write(append(line, '\n')); err != nil {
		return err
	}
	if time.Since(w.synced) < syncInterval {
		return nil
	}
	w.synced = time.Now()
	return w.file.Sync()
}

// Close flushes the results to disk and releases the shard.
func (w *Writer) Close() error {
	var err error
	if w.file != nil {
		err = errors.Join(w.file.Sync(), w.file.Close())
	}
	for _, file := range w.locks {
		file.Close()
	}
	return err
}
