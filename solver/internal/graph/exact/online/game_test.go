package online

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// randomPosition draws clauses of the given sizes over bits scattered through the word.
func randomPosition(r *rand.Rand, bitCount, clauses, smallest, largest int) *Position {
	names := r.Perm(MaxBits)[:bitCount]
	p := &Position{Size: clauses}
	for i := range clauses {
		for _, bit := range r.Perm(bitCount)[:min(smallest+r.IntN(largest-smallest+1), bitCount)] {
			p.Clauses[i] |= 1 << names[bit]
		}
	}
	return p
}

func TestPlayerWinsOnlySatGraphs(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	game := NewGame(race.Unlimited(1), NewMemo(race.Unlimited(1), nil))
	var byPlay int
	for range 300 {
		g := brute.UniformGraph(r, 4+r.IntN(2), 7+r.IntN(4), 3)
		p := &Position{Size: len(g.Clauses)}
		for i, clause := range g.Clauses {
			for _, bit := range clause {
				p.Clauses[i] |= 1 << (MaxBits - bit)
			}
		}
		var b Batch
		b.Add(p.All(), math.MaxUint32)
		lost, doubtful := game.Screen(&b, p, math.MaxInt16)
		if lost == 0 && game.FindLost(&b, doubtful) == 0 {
			continue
		}
		if brute.Graph(g) != qbf.Sat {
			t.Fatalf("the player wins %v, which is UNSAT", g)
		}
		byPlay += int(doubtful)
	}
	if byPlay < 20 {
		t.Errorf("the player won only %d graphs by play", byPlay)
	}
}

func TestMemoGrowsAndShrinks(t *testing.T) {
	task := race.Unlimited(1)
	memo, r := NewMemo(task, nil), rand.New(rand.NewPCG(1, 0))
	keys := make([]key, 20_000)
	for i := range keys {
		keys[i] = key{r.Uint64(), r.Uint64()}
		memo.put(keys[i], i%2 == 0)
		memo.grow(task, 1)
	}
	recalled := func() (count int) {
		for i, k := range keys {
			switch found := memo.table.Load().get(k); found {
			case unknown:
			case []uint32{knownWon, knownLost}[i%2]:
				count++
			default:
				t.Fatalf("key %d has the wrong winner", i)
			}
			for _, other := range []key{{k.high ^ 1, k.low}, {k.high, k.low ^ 1}, {k.high, k.low ^ 1<<63}} {
				if memo.table.Load().get(other) != unknown {
					t.Fatalf("a key one bit away from key %d is known", i)
				}
			}
		}
		return count
	}
	if count := recalled(); count < len(keys)*9/10 {
		t.Errorf("recalled %d of %d keys", count, len(keys))
	}
	memo.Shrink()
	if count := recalled(); count != 0 {
		t.Errorf("recalled %d keys after shrinking", count)
	}
}

// Each word of the keys must collide no more often than chance has it, on small positions too.
func TestKeyWordsLookRandom(t *testing.T) {
	const bitCount, expected = 7, 14 // collisions in a word among the multisets of three clauses
	for word, shift := range [keyWords]int{0, 12, 18, MaxBits - bitCount} {
		factors := drawKeyFactors(rand.New(rand.NewPCG(uint64(word), 0)))
		var words [1 << bitCount]uint32
		for clause := range words {
			var l lanes
			l.clauses[0][0] = uint32(clause) << shift
			hashLanesGo(&l, &reduction{rows: [2]int{1, 1}}, 1, &factors)
			words[clause] = l.keys[word][0]
		}
		seen, total := map[uint32]bool{}, 0
		for a := range words {
			for b := range a + 1 {
				for c := range b + 1 {
					seen[words[a]+words[b]+words[c]] = true
					total++
				}
			}
		}
		if collisions := total - len(seen); collisions > 20*expected {
			t.Errorf("shift %d: %d collisions in word %d", shift, collisions, word)
		}
	}
}

func TestKeysFollowTheSeed(t *testing.T) {
	keyFor := func(seed uint64) key {
		var l lanes
		l.clauses[0][0] = 0b111
		hashLanesGo(&l, &reduction{rows: [2]int{1, 1}}, 1, &NewMemo(race.Unlimited(seed), nil).factors)
		return l.key(0)
	}
	if first, again, other := keyFor(1), keyFor(1), keyFor(2); first != again || first.high == other.high || first.low == other.low {
		t.Errorf("seed 1 gives %x and %x, and seed 2 gives %x", first, again, other)
	}
}

func TestFamilies(t *testing.T) {
	for set := range uint(64) {
		for other := range uint(64) {
			one, subset := Family(1)<<other, other&^set == 0
			if (Subsets(set)&one != 0) != subset || (Supersets(other)>>set&1 != 0) != subset {
				t.Errorf("is %b a subset of %b?", other, set)
			}
			if one.Without(set) != 1<<(other&^set) || one.Complements() != 1<<(63-other) || one.First() != other {
				t.Errorf("the family of %b goes wrong, with %b absent", other, set)
			}
		}
	}
}
