package online

import (
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	firstBuckets = 1 << 8
	ways         = 4 // slots in a cache line
	growth       = 4
	// A table of cachedBuckets fits the processor's cache, so it is left later than smaller ones.
	cachedBuckets, cachedTurnover = 1 << 14, 4
	bucketBytes                   = int64(unsafe.Sizeof(bucket{}))
	moveTicks                     = 60
)

// A slot holds a key whose lowest bit, which its bucket's index repeats, gives way to the
// winner. Racing writers may leave halves of two keys, which match no position's key.
type slot struct{ high, low atomic.Uint64 }

type bucket [ways]slot

type table struct {
	buckets []bucket
	stored  atomic.Int64
	final   atomic.Bool // the table is not to grow, or is growing already
}

// Memo is a lossy table of the winners of positions, which games may share across goroutines.
type Memo struct {
	table   atomic.Pointer[table]
	factors keyFactors
	lemmas  *lemmas // nil unless the games certify

	mostBytes int64
	mu        sync.Mutex
	memory    race.Account
}

// NewMemo returns a small, empty memo whose memory and seed are t's. If there is a writer, it gets a
// lemma for each position that the player wins by play.
func NewMemo(t *race.Task, writer *certificate.Writer) *Memo {
	m := &Memo{factors: drawKeyFactors(t.Rand()), mostBytes: int64(option.ExactMemo.Get(t)) << 20, memory: t.NewAccount()}
	if writer != nil {
		m.lemmas = &lemmas{writer: writer}
	}
	m.table.Store(&table{buckets: make([]bucket, firstBuckets)})
	return m
}

func (tb *table) home(k key) *bucket { return &tb.buckets[k.low&uint64(len(tb.buckets)-1)] }

// What a table knows of a position.
const (
	unknown uint32 = iota
	knownWon
	knownLost
)

func (tb *table) get(k key) uint32 {
	home := tb.home(k)
	way := 0
	if home[1].high.Load() == k.high {
		way = 1
	}
	if home[2].high.Load() == k.high {
		way = 2
	}
	if home[3].high.Load() == k.high {
		way = 3
	}
	high, low := home[way%ways].high.Load(), home[way%ways].low.Load()
	found := knownLost - uint32(low&1)
	if (high^k.high)|(low^k.low)>>1 != 0 {
		found = unknown
	}
	return found
}

func (m *Memo) put(k key, adversary bool) {
	home := m.table.Load().home(k)
	if k.low &^= 1; adversary {
		k.low |= 1
	}
	home.put(k)
}

func (b *bucket) put(k key) {
	way := k.high % ways
	for i := range b {
		if b[i].high.Load() == 0 {
			way = uint64(i)
			break
		}
	}
	b[way].high.Store(k.high)
	b[way].low.Store(k.low)
}

// grow notes that more positions were stored, and enlarges the table once it is half full,
// or from cachedBuckets on has been filled several times over.
func (m *Memo) grow(t *race.Task, stored int) {
	old := m.table.Load()
	size := len(old.buckets)
	due := size * ways / 2
	if size >= cachedBuckets {
		due = size * ways * cachedTurnover
	}
	if old.stored.Add(int64(stored)) < int64(due) || old.final.Swap(true) {
		return
	}
	if bytes := int64(size*growth) * bucketBytes; bytes > m.mostBytes || !t.Room(bytes) {
		return
	}
	m.hold(size * growth)
	grown := &table{buckets: make([]bucket, size*growth)}
	grown.stored.Store(old.stored.Load())
	for i := range old.buckets {
		t.Tick(moveTicks)
		for way := range ways {
			s := &old.buckets[i][way]
			if k := (key{s.high.Load(), s.low.Load()}); k.high != 0 {
				grown.home(key{low: k.low&^1 | uint64(i&1)}).put(k)
			}
		}
	}
	m.table.CompareAndSwap(old, grown)
}

// Shrink forgets everything and gives back the memory.
func (m *Memo) Shrink() {
	m.table.Store(&table{buckets: make([]bucket, firstBuckets)})
	m.hold(firstBuckets)
}

// Release ends the memo's account, once no game uses it.
func (m *Memo) Release() { m.hold(0) }

func (m *Memo) hold(buckets int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.memory.Set(int64(buckets) * bucketBytes)
}
