package count

import (
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	entryBytes    = 32
	leastEntries  = 1 << 10
	mostEntries   = 1 << 22
	cacheTicks    = 30
	mostWideWords = 64 // larger counts are not worth their memory
)

// key is a 128-bit hash of a component: the XOR of the keys of its clauses' unassigned literals.
type key struct{ low, high uint64 }

func (k key) with(other key) key { return key{k.low ^ other.low, k.high ^ other.high} }

// keyOf returns the pseudorandom key of a literal in a clause.
func (c *cache) keyOf(clause int, l cnf.Lit) key {
	place := uint64(clause)<<32 | uint64(l)
	return key{mix(c.salt[0] + place), mix(c.salt[1] + place)}
}

// mix is the SplitMix64 generator's output at a position.
func mix(position uint64) uint64 {
	x := position * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

type entry struct {
	key    key
	models Number
}

// cache is a direct-mapped table of components' counts, in which the newest entry wins.
type cache struct {
	task    *race.Task
	account race.Account
	salt    [2]uint64 // so that no input collides under every seed
	entries []entry
	stored  int // since the last resize
}

func newCache(t *race.Task) cache { return cache{task: t, account: t.NewAccount(), salt: t.Salt()} }

func (c *cache) slot(k key) *entry { return &c.entries[k.low&uint64(len(c.entries)-1)] }

func (c *cache) find(k key) (Number, bool) {
	if len(c.entries) == 0 {
		return Number{}, false
	}
	c.task.Tick(cacheTicks)
	e := c.slot(k)
	return e.models, e.key == k
}

func (c *cache) store(k key, models Number) {
	if models.words() > mostWideWords {
		return
	}
	if c.task.ShouldShrink() {
		c.resize(leastEntries)
	}
	if c.stored++; c.stored > len(c.entries) {
		c.stored = 0
		if size := max(4*len(c.entries), leastEntries); size == leastEntries || size <= mostEntries && c.task.Room(int64(size)*entryBytes) {
			c.resize(size)
		}
	}
	*c.slot(k) = entry{k, models}
}

func (c *cache) resize(size int) {
	old := c.entries
	c.account.Set(int64(size) * entryBytes)
	c.entries = make([]entry, size)
	for _, e := range old {
		if e.key != (key{}) {
			*c.slot(e.key) = e
		}
		c.task.Tick(cacheTicks)
	}
}
