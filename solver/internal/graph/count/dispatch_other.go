//go:build !amd64 || purego

package count

func tally(rows []row, stride int, c *cube, which uint64) int {
	return tallyPortable(rows, stride, c, which)
}

func adjust(rows []row, stride int, c *cube, direction uint64) {
	adjustPortable(rows, stride, c, direction)
}

func union(rows []row, cubes []cube) int { return unionPortable(rows, cubes) }
