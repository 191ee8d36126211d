package memory

import (
	"math"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// Available returns the least of the machine's memory and the control group's limits.
func Available() int64 {
	least := cgroupMemory(readSmallFile)
	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) == nil {
		least = min(least, int64(machine.Totalram)*int64(machine.Unit))
	}
	return least
}

// cgroupMemory returns the tightest limit on the process's control group and its ancestors.
func cgroupMemory(read func(path string) string) int64 {
	least := int64(math.MaxInt64)
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		// Past memory.high the kernel does not kill a process, but all but halts it.
		mount, files := "/sys/fs/cgroup", []string{"memory.max", "memory.high"}
		if fields[1] == "memory" {
			mount, files = "/sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			for _, file := range files {
				if limit, err := strconv.ParseInt(strings.TrimSpace(read(path.Join(mount, group, file))), 10, 64); err == nil {
					least = min(least, limit)
				}
			}
			if group == "/" {
				break
			}
		}
	}
	return least
}

// readSmallFile returns a file of the kernel's, or "" if there is none. It makes a third of the
// system calls of os.ReadFile, which shows in the time to start.
func readSmallFile(path string) string {
	fd, err := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer unix.Close(fd)
	var text [4096]byte
	n, _ := unix.Read(fd, text[:])
	return string(text[:max(n, 0)])
}
