//go:build !amd64 || purego

package online

func reduceLanes(l *lanes, count int, source *Position, used uint64, safe Odds) reduction {
	return reduceLanesGo(l, count, source, used, safe)
}

func hashLanes(l *lanes, r *reduction, wanted uint32) { hashLanesGo(l, r, wanted) }

// laneTicks is the cost of reducing one position.
func laneTicks() int { return portableTicks }
