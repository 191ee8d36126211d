package native

const (
	scoreDecay   = 0.95
	highestScore = 1e100
)

// heap orders variables by score, highest first. For decisions that is an exponentially decaying
// count of conflicts.
type heap struct {
	order     []int32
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

func (h *heap) put(i int, v int32) { *at(h.order, i), *at(h.places, v) = v, int32(i+1) }

func (h *heap) scoreAt(i int) float64 { return *at(h.scores, *at(h.order, i)) }

func (h *heap) push(v int32) {
	h.order = append(h.order, v)
	h.raise(len(h.order)-1, v)
}

func (h *heap) pop() int32 {
	size := len(h.order) - 1
	top, last := h.order[0], h.order[size]
	if h.order, h.places[top] = h.order[:size], 0; size > 0 {
		h.lower(0, last)
	}
	return top
}

// raise puts a variable at a place or above it.
func (h *heap) raise(i int, v int32) {
	for score := *at(h.scores, v); i > 0 && h.scoreAt((i-1)>>1) < score; i = (i - 1) >> 1 {
		h.put(i, *at(h.order, (i-1)>>1))
	}
	h.put(i, v)
}

// lower puts a variable at a place or below it.
func (h *heap) lower(i int, v int32) {
	for child, score := 2*i+1, *at(h.scores, v); child < len(h.order); child = 2*i + 1 {
		if child+1 < len(h.order) && h.scoreAt(child+1) > h.scoreAt(child) {
			child++
		}
		if h.scoreAt(child) <= score {
			break
		}
		h.put(i, *at(h.order, child))
		i = child
	}
	h.put(i, v)
}

// set gives a variable a score, and a place if it has none.
func (h *heap) set(v int32, score float64) {
	if h.scores[v] = score; h.places[v] == 0 {
		h.push(v)
		return
	}
	h.raise(int(h.places[v]-1), v)
	h.lower(int(h.places[v]-1), v)
}

func (h *heap) bump(vars []int32) {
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
