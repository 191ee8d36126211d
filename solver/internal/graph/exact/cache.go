package exact

import (
	"math/bits"
	"unsafe"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	firstRecords = 1 << 5
	mostRecords  = 1 << 18
	cacheGrowth  = 4
	recordBytes  = int64(unsafe.Sizeof(record{}))
)

// record holds what the game has said of the branches that differ only in a step's inner clauses.
type record struct {
	rest      uint64        // the clauses that they share
	won, lost online.Family // inner clauses with which the adversary may win, or cannot
}

// cache is a lossy table of one level's records, with exact keys.
type cache struct {
	records []record
	shift   int
	misses  int
}

// find returns the record for a set of clauses, which is blank when nothing is known.
func (c *cache) find(t *race.Task, rest uint64) *record {
	if c.misses >= len(c.records) {
		c.grow(t)
	}
	r := c.home(rest)
	if r.rest != rest {
		*r = record{rest: rest}
		c.misses++
	}
	return r
}

func (c *cache) home(rest uint64) *record {
	return &c.records[(rest^rest>>23)*0x9e3779b97f4a7c15>>(c.shift&63)]
}

func (c *cache) grow(t *race.Task) {
	c.misses = 0
	old := c.records
	size := max(len(old)*cacheGrowth, firstRecords)
	if size > mostRecords || size > firstRecords && !t.Room(int64(size)*recordBytes) {
		return
	}
	t.Hold(int64(size-len(old)) * recordBytes)
	c.records, c.shift = make([]record, size), bits.LeadingZeros64(uint64(size-1))
	for _, r := range old {
		*c.home(r.rest) = r
	}
}

func (c *cache) shrink(t *race.Task) {
	t.Hold(-int64(len(c.records)) * recordBytes)
	*c = cache{}
}
