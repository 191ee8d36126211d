package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/bench/internal/plot"
	"github.com/adsat-solver/adsat/bench/internal/record"
)

const (
	// virtualBest cannot be a solver's name, as it has a space.
	virtualBest = "virtual best"
	// penalty is the 2 of PAR-2: an unsolved file counts as this many time limits.
	penalty = 2
	// leastSeconds is the floor of the plots, below which times say more about starting a process.
	leastSeconds = 0.001
)

// Comparison reports on the runs in dirs, pooled.
func Comparison(o *Output, dirs []string) error {
	c, err := loadComparison(dirs, o.Warn)
	if err != nil {
		return err
	}
	for _, fault := range c.faults() {
		o.printf("Wrong or disputed: %s\n", fault)
	}
	all := len(c.files)
	c.files = slices.DeleteFunc(c.files, func(f *file) bool { return len(f.runs) < len(c.solvers) })
	if len(c.files) == 0 {
		return errors.New("no file has been run by every solver yet")
	}
	if all > len(c.files) {
		o.Warn(fmt.Sprintf("left out %d of the files, which not every solver has run", all-len(c.files)))
	}
	limit := c.timeLimit()
	scores := c.scores(limit)
	var summary table
	for _, s := range scores {
		summary = append(summary, s.row(len(c.files), limit))
	}
	o.printf("%d files, %g s for each; par2 is in seconds a file\n\n", len(c.files), limit)
	o.print(summary)
	o.csv("summary.csv", summary)
	o.csv("runs.csv", c.runRows(limit))
	o.figure("cactus.svg", cactus(scores, len(c.files), limit))
	for i, a := range c.solvers {
		for _, b := range c.solvers[i+1:] {
			o.figure(fmt.Sprintf("scatter-%s-vs-%s.svg", a, b), c.scatter(a, b, limit))
		}
	}
	return o.finish()
}

// timeLimit returns the longest limit under which every outcome is known: the least that stopped
// a run, or else the greatest that was set. Runs without a limit count with their own time.
func (c *comparison) timeLimit() float64 {
	least, greatest := math.Inf(1), leastSeconds
	for _, f := range c.files {
		for _, run := range f.runs {
			greatest = max(greatest, cmp.Or(run.Timeout, run.Seconds))
			if run.Limit == record.LimitTime && run.Timeout > 0 {
				least = min(least, run.Timeout)
			}
		}
	}
	return min(least, greatest)
}

// score is one solver's line in the table.
type score struct {
	name        string
	times       []float64 // of the files solved
	sat, unique int
	statuses    map[string]int
	certified   certified
}

func (s *score) add(run record.Run, status string) {
	s.statuses[status]++
	if status == solved {
		s.times = append(s.times, run.Seconds)
		s.certified.add(run.Outcome)
		if run.Verdict == record.Sat {
			s.sat++
		}
	}
}

func (s *score) par2(files int, limit float64) float64 {
	total := penalty * limit * float64(files-len(s.times))
	for _, seconds := range s.times {
		total += seconds
	}
	return total / float64(files)
}

func (s *score) row(files int, limit float64) []cell {
	count := func(n int) any {
		if s.name == virtualBest {
			return math.NaN()
		}
		return n
	}
	return []cell{
		{"solver", s.name}, {"files", files}, {"solved", len(s.times)}, {"sat", s.sat}, {"unsat", len(s.times) - s.sat},
		{"unique", count(s.unique)}, {"par2", s.par2(files, limit)},
		{"timeout", count(s.statuses[record.LimitTime])}, {"memout", count(s.statuses[record.LimitMemory])},
		{"unknown", count(s.statuses[failed])}, {"wrong", count(s.statuses[wrong])}, {"disputed", count(s.statuses[disputed])},
		{"certified", s.certified.value()},
	}
}

// scores ranks the solvers, and ends with the virtual best when there are several.
func (c *comparison) scores(limit float64) []*score {
	var scores []*score
	for _, name := range c.solvers {
		scores = append(scores, &score{name: name, statuses: map[string]int{}})
	}
	best := &score{name: virtualBest, statuses: map[string]int{}}
	for _, f := range c.files {
		var winners []*score
		for _, s := range scores {
			status := f.status(f.runs[s.name], limit)
			if s.add(f.runs[s.name], status); status == solved {
				winners = append(winners, s)
			}
		}
		if len(winners) == 1 {
			winners[0].unique++
		}
		if len(winners) > 0 {
			fastest := slices.MinFunc(winners, func(a, b *score) int { return cmp.Compare(f.runs[a.name].Seconds, f.runs[b.name].Seconds) })
			best.add(f.runs[fastest.name], solved)
		}
	}
	slices.SortStableFunc(scores, func(a, b *score) int {
		return cmp.Or(len(b.times)-len(a.times), cmp.Compare(a.par2(len(c.files), limit), b.par2(len(c.files), limit)))
	})
	if len(scores) > 1 {
		scores = append(scores, best)
	}
	return scores
}

func (c *comparison) runRows(limit float64) (rows table) {
	for _, f := range c.files {
		for _, name := range c.solvers {
			run := f.runs[name]
			rows = append(rows, []cell{
				{"file", f.path}, {"solver", name}, {"status", f.status(run, limit)}, {"verdict", run.Verdict},
				{"seconds", run.Seconds}, {"cpu_seconds", run.CPUSeconds}, {"memory", run.Memory},
				{"exit", run.Exit}, {"witness", run.Witness}, {"reason", run.Reason}, {"certificate", run.Certificate},
			})
		}
	}
	return rows
}

func cactus(scores []*score, files int, limit float64) plot.Figure {
	figure := plot.Figure{
		X: plot.Axis{Label: fmt.Sprintf("files solved, of %d", files), Whole: true, Include: []float64{0}},
		Y: plot.Axis{Label: "seconds for each file", Log: true, Include: []float64{limit}},
	}
	for i, s := range scores {
		drawn := plot.Series{Name: fmt.Sprintf("%s (%d)", s.name, len(s.times)), Style: plot.Style{Hue: i}}
		if s.name == virtualBest {
			drawn.Style = plot.Style{Hue: plot.Neutral, Dash: 1, NoMarker: true}
		}
		for rank, seconds := range slices.Sorted(slices.Values(s.times)) {
			drawn.Points = append(drawn.Points, plot.Point{X: float64(rank + 1), Y: max(seconds, leastSeconds)})
		}
		figure.Series = append(figure.Series, drawn)
	}
	return figure
}

// scatter sets two solvers' times against each other, on the files that either has solved.
func (c *comparison) scatter(a, b string, limit float64) plot.Figure {
	series := []plot.Series{
		{Name: record.Sat, Style: plot.Style{Hue: 0, Dash: 1, NoLine: true}},
		{Name: record.Unsat, Style: plot.Style{Hue: 1, Dash: 1, NoLine: true}},
	}
	for _, f := range c.files {
		seconds, verdict := [2]float64{penalty * limit, penalty * limit}, ""
		for i, run := range []record.Run{f.runs[a], f.runs[b]} {
			if f.status(run, limit) == solved {
				seconds[i], verdict = max(run.Seconds, leastSeconds), run.Verdict
			}
		}
		if i := slices.IndexFunc(series, func(s plot.Series) bool { return s.Name == verdict }); i >= 0 {
			series[i].Points = append(series[i].Points, plot.Point{X: seconds[0], Y: seconds[1], Label: f.path})
		}
	}
	axis := func(name string) plot.Axis {
		return plot.Axis{Label: name + ", seconds", Log: true, Include: []float64{penalty * limit}}
	}
	return plot.Figure{
		X: axis(a), Y: axis(b), Series: series, Diagonal: true,
		Note: fmt.Sprintf("Unsolved runs are drawn at %g s, twice the limit.", penalty*limit),
	}
}
