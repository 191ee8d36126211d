//go:build !purego

package online

import "golang.org/x/sys/cpu"

var (
	hasAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasBMI1
	hasAVX512 = hasAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW
)

func reduceLanes(l *lanes, count int, source *Position, used uint64, safe Odds) reduction {
	switch {
	case hasAVX512:
		return reduceWhole(l, count, source, used, safe)
	case hasAVX2:
		return reduceHalves(l, count, source, used, safe)
	}
	return reduceLanesGo(l, count, source, used, safe)
}

func reduceWhole(l *lanes, _ int, source *Position, used uint64, safe Odds) reduction {
	lost, doubtful, rows := reduceLanesAVX512(&l.keptLow[0], &source.Clauses, used, &model, safe)
	return reduction{lost, doubtful, [2]int{rows, rows}}
}

func reduceHalves(l *lanes, count int, source *Position, used uint64, safe Odds) (result reduction) {
	for lane := 0; lane < count; lane += half {
		lost, doubtful, rows := reduceLanesAVX2(&l.keptLow[lane], &source.Clauses, used, &model, safe)
		result.lost |= lost << lane
		result.doubtful |= doubtful << lane
		result.rows[lane/half] = rows
	}
	return result
}

func hashLanes(l *lanes, r *reduction, wanted uint32) {
	switch {
	case hasAVX512:
		hashWhole(l, r, wanted)
	case hasAVX2:
		hashHalves(l, r, wanted)
	default:
		hashLanesGo(l, r, wanted)
	}
}

func hashWhole(l *lanes, r *reduction, _ uint32) {
	hashLanesAVX512(&l.keptLow[0], r.rows[0], &keyFactors)
}

func hashHalves(l *lanes, r *reduction, wanted uint32) {
	for lane := 0; wanted != 0; lane, wanted = lane+half, wanted>>half {
		hashLanesAVX2(&l.keptLow[lane], r.rows[lane/half], &keyFactors)
	}
}

// laneTicks is the cost of reducing one position.
func laneTicks() int {
	switch {
	case hasAVX512:
		return avx512Ticks
	case hasAVX2:
		return avx2Ticks
	}
	return portableTicks
}

const avx512Ticks, avx2Ticks = 36, 55
