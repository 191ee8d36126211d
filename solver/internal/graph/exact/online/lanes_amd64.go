//go:build !purego

package online

import "golang.org/x/sys/cpu"

var (
	hasAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasBMI1
	hasAVX512 = hasAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW
)

func reduceLanes(b *Batch, source *Position, safe Odds) {
	switch {
	case hasAVX512:
		reduceWhole(b, source, safe)
	case hasAVX2:
		reduceHalves(b, source, safe)
	default:
		reduceLanesGo(b, source, safe)
	}
}

func reduceWhole(b *Batch, source *Position, safe Odds) {
	b.lost, b.doubtful, b.rows[0] = reduceLanesAVX512(&b.keptLow[0], &source.Clauses, b.used, &model, safe)
	b.rows[1] = b.rows[0]
}

func reduceHalves(b *Batch, source *Position, safe Odds) {
	b.reduction = reduction{}
	for lane := 0; lane < b.size; lane += half {
		lost, doubtful, rows := reduceLanesAVX2(&b.keptLow[lane], &source.Clauses, b.used, &model, safe)
		b.lost |= lost << lane
		b.doubtful |= doubtful << lane
		b.rows[lane/half] = rows
	}
}

func hashLanes(l *lanes, r *reduction, wanted uint32, factors *keyFactors) {
	switch {
	case hasAVX512:
		hashWhole(l, r, wanted, factors)
	case hasAVX2:
		hashHalves(l, r, wanted, factors)
	default:
		hashLanesGo(l, r, wanted, factors)
	}
}

func hashWhole(l *lanes, r *reduction, _ uint32, factors *keyFactors) {
	hashLanesAVX512(&l.keptLow[0], r.rows[0], factors)
}

func hashHalves(l *lanes, r *reduction, wanted uint32, factors *keyFactors) {
	for lane := 0; wanted != 0; lane, wanted = lane+half, wanted>>half {
		hashLanesAVX2(&l.keptLow[lane], r.rows[lane/half], factors)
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
