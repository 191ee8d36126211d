package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/adsat-solver/adsat/internal/memory"
)

const (
	progressDelay    = time.Second
	progressInterval = 200 * time.Millisecond
)

// console orders what is printed while a problem is being worked on: comment lines, warnings and
// the progress line. Once closed it prints nothing, so nothing can land inside a result.
type console struct {
	comments io.Writer // nil unless verbose

	mu     sync.Mutex
	phase  string
	shown  int // width of the progress line on screen
	closed bool
}

func (c *console) commentf(format string, args ...any) {
	if c.comments == nil {
		return
	}
	// A file's name may hold a line break, which must not start a line of another kind.
	text := strings.NewReplacer("\n", " ", "\r", " ").Replace(fmt.Sprintf(format, args...))
	c.print(c.comments, "c "+text)
}

func (c *console) warn(line string) { c.print(os.Stderr, "adsat: warning: "+line) }

func (c *console) print(w io.Writer, line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.closed {
		c.eraseProgress()
		fmt.Fprintln(w, line) // a broken standard output is reported with the result
	}
}

// enter names the phase that the progress line shows, on a terminal only.
func (c *console) enter(phase string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.phase == "" && term.IsTerminal(int(os.Stderr.Fd())) {
		time.AfterFunc(time.Until(processStart.Add(progressDelay)), c.drawProgress)
	}
	c.phase = phase
}

func (c *console) drawProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed || c.phase == "" {
		return
	}
	line := fmt.Sprintf("%s: %.0f s, %d MB", c.phase, time.Since(processStart).Seconds(), memory.InUse()>>20)
	c.shown = max(c.shown, len(line))
	fmt.Fprintf(os.Stderr, "\r%-*s", c.shown, line)
	time.AfterFunc(progressInterval, c.drawProgress)
}

func (c *console) eraseProgress() {
	if c.shown > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", c.shown, "")
		c.shown = 0
	}
}

// quiet ends the progress line, for output that comes bit by bit.
func (c *console) quiet() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.eraseProgress()
	c.phase = ""
}

func (c *console) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.eraseProgress()
	c.closed = true
}
