//go:build !purego

package count

import "golang.org/x/sys/cpu"

//go:generate go run -C _generate . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg count

var (
	hasAVX2   = cpu.X86.HasAVX2
	hasAVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512VPOPCNTDQ
)

func tally(rows []row, stride int, c *cube, which uint64) int {
	switch {
	case hasAVX512:
		return tallyAVX512(&rows[0][0], stride*rowBytes, &c.mask[0], c.base, c.free, which)
	case hasAVX2:
		return tallyAVX2(&rows[0][0], stride*rowBytes, &c.mask[0], c.base, c.free, which)
	default:
		return tallyPortable(rows, stride, c, which)
	}
}

func adjust(rows []row, stride int, c *cube, direction uint64) {
	switch {
	case hasAVX512:
		adjustAVX512(&rows[0][0], stride*rowBytes, &c.mask[0], c.base, c.free, direction)
	case hasAVX2:
		adjustAVX2(&rows[0][0], stride*rowBytes, &c.mask[0], c.base, c.free, direction)
	default:
		adjustPortable(rows, stride, c, direction)
	}
}

func union(rows []row, cubes []cube) int {
	switch {
	case hasAVX512:
		return unionAVX512(&rows[0][0], len(rows), &cubes[0].mask[0], len(cubes))
	case hasAVX2:
		return unionAVX2(&rows[0][0], len(rows), &cubes[0].mask[0], len(cubes))
	default:
		return unionPortable(rows, cubes)
	}
}
