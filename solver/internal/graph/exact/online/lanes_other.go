//go:build !amd64 || purego

package online

func reduceLanes(b *Batch, source *Position, safe Odds) { reduceLanesGo(b, source, safe) }

func hashLanes(l *lanes, r *reduction, wanted uint32, factors *keyFactors) {
	hashLanesGo(l, r, wanted, factors)
}

// laneTicks is the cost of reducing one position.
func laneTicks() int { return portableTicks }
