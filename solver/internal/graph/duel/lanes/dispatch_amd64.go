//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

// available returns the kernels that this processor can run, the fastest first.
func available() []kernels {
	var list []kernels
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512VPOPCNTDQ {
		list = append(list, kernels{"avx512", sweepAVX512, momentsAVX512, propagateAVX512, surveyAVX512, splitAVX512, transferAVX512})
	}
	if cpu.X86.HasAVX2 {
		list = append(list, kernels{"avx2", sweepAVX2, momentsAVX2, propagateAVX2, surveyAVX2, splitAVX2, transferAVX2})
	}
	return append(list, portable)
}
