package native

import "math"

// firstStamp leaves room below for new variables, and above for bumped ones.
const firstStamp = 1 << 30

type link struct {
	ahead, behind int32
	stamp         uint32 // higher nearer the front; 0 outside the queue
}

// queue orders decisions by moving the variables of each conflict to the front. All variables
// ahead of the cursor are assigned. Link 0 closes the ring.
type queue struct {
	links           []link
	cursor          int32
	cursorStamp     uint32
	highest, lowest uint32
	bumped          sorter
}

func newQueue() queue { return queue{highest: firstStamp, lowest: firstStamp} }

func (q *queue) holds(v int32) bool { return at(q.links, v).stamp != 0 }

func (q *queue) front() int32 { return q.links[0].behind }

func (q *queue) moveCursor(v int32) { q.cursor, q.cursorStamp = v, q.links[v].stamp }

// offer tells the queue that a variable may be unassigned.
func (q *queue) offer(v int32) {
	if stamp := at(q.links, v).stamp; stamp > q.cursorStamp {
		q.cursor, q.cursorStamp = v, stamp
	}
}

func (q *queue) insert(v int32, l link) {
	*at(q.links, v) = l
	at(q.links, l.ahead).behind, at(q.links, l.behind).ahead = v, v
}

func (q *queue) pushBack(v int32) {
	q.lowest--
	q.insert(v, link{ahead: q.links[0].ahead, stamp: q.lowest})
	q.offer(v)
}

func (q *queue) pushFront(v int32) {
	if q.highest == math.MaxUint32 {
		q.restamp()
	}
	q.highest++
	q.insert(v, link{behind: q.front(), stamp: q.highest})
}

func (q *queue) remove(v int32) {
	l := at(q.links, v)
	at(q.links, l.ahead).behind, at(q.links, l.behind).ahead = l.behind, l.ahead
	l.stamp = 0
	if q.cursor == v {
		q.moveCursor(l.behind)
	}
}

func (q *queue) restamp() {
	q.highest, q.lowest = firstStamp, firstStamp
	for v := q.links[0].ahead; v != 0; v = q.links[v].ahead {
		q.highest++
		q.links[v].stamp = q.highest
	}
	q.moveCursor(q.front())
}

// bump moves assigned variables to the front, in their present order.
func (q *queue) bump(vars []int32) {
	keys := q.bumped.keys[:0]
	for _, v := range vars {
		if q.holds(v) {
			keys = append(keys, uint64(at(q.links, v).stamp)<<32|uint64(v))
		}
	}
	q.bumped.keys = keys
	for _, entry := range q.bumped.sort(32) {
		q.remove(int32(entry))
		q.pushFront(int32(entry))
	}
}

// admit puts a variable in the queue, at the front, or takes it out.
func (q *queue) admit(v int32, allowed bool) {
	switch {
	case q.holds(v) == allowed:
	case allowed:
		q.pushFront(v)
		q.offer(v)
	default:
		q.remove(v)
	}
}
