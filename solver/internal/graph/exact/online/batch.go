package online

const portableTicks = 250

// Batch holds positions that are reduced together. They are all cut from one source, which has no
// empty clause.
type Batch struct {
	lanes
	reduction
	size int
	used uint64
}

// Len returns the number of lanes in use.
func (b *Batch) Len() int { return b.size }

// Add fills the next lane with the source's kept clauses, cut down to the free bits.
func (b *Batch) Add(kept uint64, free uint32) {
	lane := uint(b.size) % Lanes
	b.keptLow[lane], b.keptHigh[lane], b.free[lane] = uint32(kept), uint32(kept>>32), free
	b.used |= kept
	b.size++
}

// Reset empties the batch.
func (b *Batch) Reset() { b.keptLow, b.keptHigh, b.size, b.used = row{}, row{}, 0, 0 }

// Odds returns the odds of a lane that Screen has found doubtful.
func (b *Batch) Odds(lane int) Odds { return b.odds[uint(lane)%Lanes] }

// Position returns what reduction has left of a doubtful lane.
func (b *Batch) Position(lane int) (p Position) {
	b.extract(lane, &b.reduction, &p)
	return p
}
