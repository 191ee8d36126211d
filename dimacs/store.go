package dimacs

// Chunk sizes in literals. They double, so that memory follows the input and not its header.
const (
	firstChunk   = 256
	largestChunk = 1 << 20
)

// clauseStore gathers zero-terminated clauses in chunks that never move once they are full.
type clauseStore struct {
	full  [][]int32
	chunk []int32
	start int // of the open clause in chunk
	count int // of closed clauses
}

func (s *clauseStore) add(literal int32) {
	if len(s.chunk) == cap(s.chunk) {
		s.grow()
	}
	s.chunk = append(s.chunk, literal)
}

func (s *clauseStore) grow() {
	open := s.open()
	if s.start > 0 {
		s.full = append(s.full, s.chunk[:s.start])
	}
	size := max(firstChunk, min(2*cap(s.chunk), largestChunk), 2*len(open))
	s.chunk, s.start = append(make([]int32, 0, size), open...), 0
}

// open returns the literals of the clause that is being read.
func (s *clauseStore) open() []int32 { return s.chunk[s.start:] }

func (s *clauseStore) close() {
	s.add(0)
	s.start = len(s.chunk)
	s.count++
}

// clauses returns the closed clauses.
func (s *clauseStore) clauses() [][]int32 {
	clauses := make([][]int32, 0, s.count)
	for _, chunk := range append(s.full, s.chunk) {
		start := 0
		for i, literal := range chunk {
			if literal == 0 {
				clauses = append(clauses, chunk[start:i:i])
				start = i + 1
			}
		}
	}
	return clauses
}
