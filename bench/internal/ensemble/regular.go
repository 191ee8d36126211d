package ensemble

import "slices"

const (
	// rejectionBudget is the number of bits that exact sampling may deal before it gives up.
	rejectionBudget = 1 << 20
	// switchesPerPosition and maxSwitches bound the mixing after a repair. The cap binds only on
	// large graphs, where the repair has touched a small share of the clauses.
	switchesPerPosition = 16
	maxSwitches         = 1 << 20
)

// Regular returns distinct clauses of k bits in which each of n bits occurs degree times. It needs
// k to divide n*degree, and degree <= Choose(n-1, k-1).
//
// It deals the bits' copies into clauses until a deal has no defect, which is exactly uniform. As
// that takes about exp((k-1)(degree-1)/2) deals, it repairs a deal once the budget is spent, and
// mixes the result with switches, under which the uniform distribution is stationary.
func Regular(n, degree, k int, seed uint64) [][]int32 {
	t := newDeck(n, degree, k, seed)
	if !t.dealExactly() {
		t.dealAndRepair(degree)
	}
	return t.clauses()
}

func newDeck(n, degree, k int, seed uint64) *table {
	t := newTable(n, n*degree/k, k, seed)
	for i := range t.bits {
		t.bits[i] = int32(1 + i/degree)
	}
	return t
}

// deal fills clause i from the copies that lie in it and after it, and reports whether its bits
// are distinct.
func (t *table) deal(i int) bool {
	for at := i * t.k; at < (i+1)*t.k; at++ {
		from := at + t.rng.Below(len(t.bits)-at)
		t.bits[at], t.bits[from] = t.bits[from], t.bits[at]
	}
	clause := t.clause(i)
	slices.Sort(clause)
	for j := 1; j < len(clause); j++ {
		if clause[j] == clause[j-1] {
			return false
		}
	}
	return true
}

// dealExactly reports whether a deal within the budget had no defect. If none had, it leaves the
// set empty.
func (t *table) dealExactly() bool {
	for spent := 0; spent < rejectionBudget; {
		good := 0
		for good < t.m && t.deal(good) && t.admit(good) {
			good++
		}
		if good == t.m {
			return true
		}
		for i := range good {
			*t.bucket(i) = 0
		}
		spent += (good + 1) * t.k
	}
	return false
}

func (t *table) dealAndRepair(degree int) {
	var defects []int
	for i := range t.m {
		if !t.deal(i) || !t.admit(i) {
			defects = append(defects, i)
		}
	}
	for _, i := range defects {
		t.drawFresh(i)
	}
	t.level(degree)
	for range min(switchesPerPosition*int64(len(t.bits)), maxSwitches) {
		t.trySwitch()
	}
}

// level moves occurrences from bits above the degree to bits below it.
func (t *table) level(degree int) {
	count := make([]int32, t.n+1)
	for _, bit := range t.bits {
		count[bit]++
	}
	homes := map[int32][]int{} // the clauses of each bit above the degree
	for at, bit := range t.bits {
		if int(count[bit]) > degree {
			homes[bit] = append(homes[bit], at/t.k)
		}
	}
	var rich, poor []int32
	for bit := 1; bit <= t.n; bit++ {
		for range int(count[bit]) - degree {
			rich = append(rich, int32(bit))
		}
		for range degree - int(count[bit]) {
			poor = append(poor, int32(bit))
		}
	}
	for i, from := range rich {
		pick := i + t.rng.Below(len(poor)-i)
		poor[i], poor[pick] = poor[pick], poor[i]
		t.move(from, poor[i], homes[from])
	}
}

// move replaces from by to in one of from's clauses. Since from is in more clauses than to, not
// all of the replacements can be present already.
func (t *table) move(from, to int32, homes []int) {
	for at := t.rng.Below(len(homes)); ; at++ {
		i := homes[at%len(homes)]
		if !t.holds(i, from) || t.holds(i, to) {
			continue
		}
		t.withdraw(i)
		t.replace(i, from, to)
		if t.admit(i) {
			return
		}
		t.replace(i, to, from)
		t.admit(i)
	}
}

// trySwitch swaps the bits at two random positions, unless that would make a defect.
func (t *table) trySwitch() {
	p, q := t.rng.Below(len(t.bits)), t.rng.Below(len(t.bits))
	i, j, a, b := p/t.k, q/t.k, t.bits[p], t.bits[q]
	if t.holds(i, b) || t.holds(j, a) {
		return
	}
	t.withdraw(i)
	t.withdraw(j)
	t.replace(i, a, b)
	t.replace(j, b, a)
	if t.admit(i) {
		if t.admit(j) {
			return
		}
		t.withdraw(i)
	}
	t.replace(i, b, a)
	t.replace(j, a, b)
	t.admit(i)
	t.admit(j)
}
