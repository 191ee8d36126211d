package native

const (
	scoreDecay   = 0.95
	highestScore = 1e100

	heapTicks = 50
	bumpTicks = 35
)

// heap orders decisions by exponentially decaying counts of conflicts.
type heap struct {
	order     []uint32
	places    []int32 // by variable: one more than its index in order, or 0
	scores    []float64
	increment float64
}

// fill makes the heap hold the queue's variables.
func (h *heap) fill(q *queue) {
	added := len(q.links) - len(h.scores)
	h.scores = append(h.scores, make([]float64, added)...)
	h.places = append(h.places, make([]int32, added)...)
	clear(h.places)
	h.order = h.order[:0]
	for v := q.front(); v != 0; v = q.links[v].behind {
		h.push(v)
	}
}

func (h *heap) put(i int, v uint32) { h.order[i], h.places[v] = v, int32(i+1) }

func (h *heap) push(v uint32) {
	h.order = append(h.order, v)
	h.raise(len(h.order)-1, v)
}

func (h *heap) raise(i int, v uint32) {
	for score := h.scores[v]; i > 0 && h.scores[h.order[(i-1)/2]] < score; i = (i - 1) / 2 {
		h.put(i, h.order[(i-1)/2])
	}
	h.put(i, v)
}

func (h *heap) pop() {
	size := len(h.order) - 1
	top, v, i := h.order[0], h.order[size], 0
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && h.scores[h.order[child+1]] > h.scores[h.order[child]] {
			child++
		}
		if h.scores[h.order[child]] <= h.scores[v] {
			break
		}
		h.put(i, h.order[child])
		i = child
	}
	h.put(i, v)
	h.order, h.places[top] = h.order[:size], 0
}

func (h *heap) bump(vars []uint32) {
	for _, v := range vars {
		h.scores[v] += h.increment
		if place := h.places[v]; place != 0 {
			h.raise(int(place-1), v)
		}
	}
	if h.increment /= scoreDecay; h.increment > highestScore {
		for v := range h.scores {
			h.scores[v] /= highestScore
		}
		h.increment /= highestScore
	}
}
