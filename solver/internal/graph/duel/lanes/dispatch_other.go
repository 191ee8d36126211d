//go:build !amd64 || purego

package lanes

// available returns the kernels that this processor can run, the fastest first.
func available() []kernels { return []kernels{portable} }
