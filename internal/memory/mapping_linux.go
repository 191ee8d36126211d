package memory

import (
	"math"
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// Mappable returns how much more the process may map under ulimit -v and -d, if either is set.
// They count what is reserved, or was once used, and Go reserves over 650 MB before main starts.
func Mappable() (bytes int64, limited bool) {
	bytes = math.MaxInt64
	for _, kind := range []struct{ resource, statmField int }{{unix.RLIMIT_AS, 0}, {unix.RLIMIT_DATA, 5}} {
		var limit unix.Rlimit
		if unix.Getrlimit(kind.resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			bytes, limited = min(bytes, int64(limit.Cur)-mapped(kind.statmField)), true
		}
	}
	return bytes, limited
}

// mapped returns a field of /proc/self/statm in bytes, or 0 when it cannot be read.
func mapped(field int) int64 {
	fields := strings.Fields(readSmallFile("/proc/self/statm"))
	if field >= len(fields) {
		return 0
	}
	pages, _ := strconv.ParseInt(fields[field], 10, 64)
	return pages * int64(os.Getpagesize())
}
