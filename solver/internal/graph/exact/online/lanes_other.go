//go:build !amd64 || purego

package online

func reduceLanes(b *Batch, source *Position, safe Odds) { reduceLanesGo(b, source, safe) }

func hashLanes(l *lanes, r *reduction, wanted uint32) { hashLanesGo(l, r, wanted) }

// laneTicks is the cost of reducing one position.
func laneTicks() int { return portableTicks }
