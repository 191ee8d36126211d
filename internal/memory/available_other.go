//go:build !linux && !darwin

package memory

// Available returns 0, for not known.
func Available() int64 { return 0 }
