package memory

import (
	"math"
	"testing"
)

func TestCgroupMemoryIsTheTightestLimitAbove(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		1000: {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/memory.max": "1000\n", "sys/fs/cgroup/memory.max": "5000\n"},
		1500: {"proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/memory.max": "4000\n", "sys/fs/cgroup/a/memory.high": "1500\n"},
		2000: {"proc/self/cgroup": "3:cpu:/x\n2:memory:/a\n", "sys/fs/cgroup/memory/a/memory.limit_in_bytes": "2000\n"},

		math.MaxInt64: {},
	} {
		if got := cgroupMemory(func(path string) string { return files[path[1:]] }); got != want {
			t.Errorf("%v: got %d, want %d", files, got, want)
		}
	}
}
