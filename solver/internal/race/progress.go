package race

import (
	"fmt"
	"time"
)

// logProgress writes a line for each working task, at intervals that grow with the run.
func (s *scheduler) logProgress() {
	now := time.Now()
	if s.Log == nil || now.Sub(s.reported) < max(time.Second, now.Sub(s.began)/4) {
		return
	}
	s.reported = now
	var lines []string
	s.mu.Lock()
	for _, t := range s.live {
		if len(t.children) == 0 && !t.stopped.Load() {
			lines = append(lines, fmt.Sprintf("[%.1f s] %s: %.2f s, %.2f Gticks, %d MB",
				now.Sub(s.began).Seconds(), t.name, t.elapsed.Seconds(), float64(t.ticks)/1e9, t.held.Load()>>20))
		}
	}
	s.mu.Unlock()
	for _, line := range lines {
		s.emit(s.Log, "", "%s", line)
	}
}
