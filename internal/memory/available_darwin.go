package memory

import "golang.org/x/sys/unix"

// Available returns the machine's memory, or 0 when it is not known.
func Available() int64 {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return 0
	}
	return int64(bytes)
}
