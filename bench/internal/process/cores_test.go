package process

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestCoresFollowTheTightestQuota(t *testing.T) {
	const v2, v1 = "sys/fs/cgroup/", "sys/fs/cgroup/cpu/"
	for want, files := range map[int]map[string]string{
		1: {"proc/self/cgroup": "0::/\n", v2 + "cpu.max": "50000 100000\n"},
		2: {"proc/self/cgroup": "0::/a/b\n", v2 + "a/b/cpu.max": "max 100000\n", v2 + "a/cpu.max": "250000 100000\n", v2 + "cpu.max": "800000 100000\n"},
		3: {
			"proc/self/cgroup": "4:cpuset:/x\n3:cpu,cpuacct:/a\n", v1 + "a/cpu.cfs_quota_us": "-1\n", v1 + "a/cpu.cfs_period_us": "100000\n",
			v1 + "cpu.cfs_quota_us": "150000\n", v1 + "cpu.cfs_period_us": "50000\n",
		},
		math.MaxInt32: {},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := coresInQuota(root); got != want {
			t.Errorf("%v: got %d, want %d", files, got, want)
		}
	}
}
