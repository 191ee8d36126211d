package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/adsat-solver/adsat/bench"
	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
)

// addBatchFlags declares the flags that sweep and bench share.
func addBatchFlags(command *cli.Command, options *bench.Options) {
	flags := command.Flags()
	flags.StringVar(&options.Dir, "out", "", "the `folder` for the results; required")
	flags.Var(shardFlag{options}, "shard", "do only part I of N; copy the parts' files into one folder to merge them")
	flags.IntVarP(&options.Jobs, "jobs", "j", 0, "problems to solve at once (default: one for each core within the CPU quota)")
}

// shardFlag takes I/N. Schedulers count from 0 or from 1, so 0/N is another name for N/N.
type shardFlag struct{ options *bench.Options }

func (f shardFlag) Set(text string) error {
	before, after, _ := strings.Cut(text, "/")
	shard, shardErr := strconv.Atoi(before)
	shards, shardsErr := strconv.Atoi(after)
	if shardErr != nil || shardsErr != nil || shards < 1 || shard < 0 || shard > shards {
		return errors.New("want I/N with I from 1 to N, such as 3/8")
	}
	if shard == 0 {
		shard = shards
	}
	f.options.Shard, f.options.Shards = shard, shards
	return nil
}

func (shardFlag) String() string { return "" }

func (shardFlag) Type() string { return "I/N" }

// runBatch runs a sweep or a comparison under a progress bar, until it is done or a signal comes.
func runBatch(options bench.Options, unit string, run func(context.Context, bench.Options) error) error {
	if options.Dir == "" {
		return errors.New("give --out, the folder for the results")
	}
	ctx, stop := stoppable(0, 0)
	defer stop(nil)
	bar := &progressBar{unit: unit, visible: term.IsTerminal(int(os.Stderr.Fd()))}
	options.Progress, options.Warn = bar.update, bar.warn
	err := run(ctx, options)
	bar.erase()
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("%w after %d of %d %s; the same command resumes", err, bar.done, bar.total, unit)
	}
	if err != nil {
		return err
	}
	_, err = fmt.Printf("%d %s in %s, %d of them new\n", bar.done, unit, options.Dir, bar.done-bar.resumed)
	return err
}

// progressBar counts results, and draws itself on standard error when that is a terminal.
type progressBar struct {
	unit                 string
	visible              bool
	resumed, done, total int
	began, drawn         time.Time
	shown                int // width on screen
}

func (b *progressBar) update(done, total int) {
	const cells = 24
	now := time.Now()
	if b.began.IsZero() {
		b.began, b.resumed = now, done
	}
	b.done, b.total = done, total
	if !b.visible || done == total || now.Sub(b.drawn) < progressInterval && done > b.resumed+1 {
		return
	}
	line := fmt.Sprintf("[%-*s] %d/%d %s", cells, strings.Repeat("#", cells*done/total), done, total, b.unit)
	if done > b.resumed {
		left := float64(now.Sub(b.began)) / float64(done-b.resumed) * float64(total-done)
		line += fmt.Sprintf(", %v left", time.Duration(left).Round(time.Second))
	}
	b.drawn, b.shown = now, max(b.shown, len(line))
	fmt.Fprintf(os.Stderr, "\r%-*s", b.shown, line)
}

func (b *progressBar) warn(line string) {
	b.erase()
	new(console).warn(line)
}

func (b *progressBar) erase() {
	if b.shown > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", b.shown, "")
		b.shown, b.drawn = 0, time.Time{}
	}
}
