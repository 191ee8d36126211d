package online

import "math/bits"

//go:generate go run -C _generate . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg online

// Lanes is the number of positions in a Batch.
const Lanes = 16

const half = Lanes / 2

type row [Lanes]uint32

// lanes holds positions side by side, in the layout that the kernels expect.
type lanes struct {
	// Each position is some clauses of a common source, cut down to the free bits.
	keptLow, keptHigh, free row
	// For the doubtful positions: their odds, their keys, and their clauses with zeros between.
	// Each pass of a kernel removes a bit or is the last, and adds at most two rows of resolvents.
	odds    [Lanes]Odds
	keys    [keyWords]row
	clauses [MaxClauses + 2*(MaxBits+1)]row
}

// reduction says in which lanes the player has won, and which are doubtful: open, and with odds
// below the safe ones.
type reduction struct {
	lost, doubtful uint32
	rows           [2]int // that hold the reduced clauses, for each half of the lanes
}

func (l *lanes) kept(lane int) uint64 { return uint64(l.keptHigh[lane])<<32 | uint64(l.keptLow[lane]) }

func (l *lanes) key(lane int) key {
	return joinKey(l.keys[0][lane], l.keys[1][lane], l.keys[2][lane], l.keys[3][lane])
}

// reduceLanesGo reduces the lanes in use, and sets the batch's reduction.
func reduceLanesGo(b *Batch, source *Position, safe Odds) {
	rows := bits.OnesCount64(b.used)
	b.reduction = reduction{rows: [2]int{rows, rows}}
	clear(b.clauses[:rows])
	var p Position
	for lane := range b.size {
		if p.reduce(source, b.kept(lane), b.free[lane]) {
			continue
		}
		switch odds, light := p.odds(); {
		case light:
			b.lost |= 1 << lane
		case odds < safe:
			b.doubtful |= 1 << lane
			b.odds[lane] = odds
			for i, clause := range p.Clauses[:p.Size] {
				b.clauses[i][lane] = clause
			}
		}
	}
}

// extract copies an open lane's reduced position to p.
func (l *lanes) extract(lane int, r *reduction, p *Position) {
	size := 0
	for i := range l.clauses[:r.rows[lane/half]] {
		clause := l.clauses[i][lane%Lanes]
		if p.Clauses[size%MaxClauses] = clause; clause != 0 {
			size++
		}
		if size == MaxClauses {
			break
		}
	}
	p.Size = size
}
