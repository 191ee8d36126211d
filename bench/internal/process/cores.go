package process

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"slices"
	"strings"
)

// Cores returns how many programs can run at once at full speed. Go's own count rounds a CPU quota
// up, and to at least two, under which every run would be throttled.
func Cores() int { return min(runtime.GOMAXPROCS(0), coresInQuota(os.DirFS("/"))) }

// coresInQuota returns the whole cores, at least one, that Linux's control groups allow the process.
func coresInQuota(root fs.FS) int {
	read := func(elements ...string) string {
		text, _ := fs.ReadFile(root, path.Join(elements...)) // without the file there is no limit
		return strings.TrimSpace(string(text))
	}
	least := int64(math.MaxInt32)
	for line := range strings.Lines(read("proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !slices.Contains(strings.Split(fields[1], ","), "cpu") {
			continue
		}
		for group, last := path.Join("/", fields[2]), ""; group != last; group, last = path.Dir(group), group {
			limit := read("sys/fs/cgroup", group, "cpu.max")
			if fields[1] != "" {
				limit = read("sys/fs/cgroup/cpu", group, "cpu.cfs_quota_us") + " " + read("sys/fs/cgroup/cpu", group, "cpu.cfs_period_us")
			}
			var quota, period int64
			if _, err := fmt.Sscan(limit, &quota, &period); err == nil && quota > 0 && period > 0 {
				least = min(least, max(quota/period, 1))
			}
		}
	}
	return int(least)
}
