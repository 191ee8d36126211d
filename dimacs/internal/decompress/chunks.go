package decompress

import (
	"bytes"
	"io"
)

// chunks hands a decoder one run of compressed chunks and nothing beyond it. Their headers bound
// the size of their data, so reading ahead finds out how much of a window will be touched.
type chunks struct {
	source io.Reader
	// next takes one chunk, and returns the most data that it can hold.
	next    func(*chunks) (size int64, last bool, err error)
	pending bytes.Buffer
	taken   int64 // from the source
	ended   bool
}

// take moves n bytes from the source to those pending, and returns them.
func (c *chunks) take(n int) ([]byte, error) {
	c.pending.Grow(n)
	data := c.pending.AvailableBuffer()[:n]
	if _, err := io.ReadFull(c.source, data); err != nil {
		return nil, cutShort(err)
	}
	c.pending.Write(data)
	c.taken += int64(n)
	return data, nil
}

// sizeUpTo returns a bound on the size of the data, or limit if that is lower.
func (c *chunks) sizeUpTo(limit int64) (total int64, err error) {
	for total < limit && !c.ended && err == nil {
		var size int64
		size, c.ended, err = c.next(c)
		total += size
	}
	return min(total, limit), err
}

func (c *chunks) Read(p []byte) (n int, err error) {
	if c.pending.Len() == 0 && !c.ended {
		if _, c.ended, err = c.next(c); err != nil {
			return 0, err
		}
	}
	return c.pending.Read(p)
}

func (c *chunks) exhausted() bool { return c.ended && c.pending.Len() == 0 }
