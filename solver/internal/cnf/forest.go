package cnf

// Forest is a union-find structure: each entry is its parent, or itself at a root.
type Forest []int32

// NewForest returns the given number of sets, of one member each.
func NewForest(size int) Forest {
	f := make(Forest, size)
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

// Root returns the member that stands for v's set.
func (f Forest) Root(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

// Join unites two sets under the second one's root.
func (f Forest) Join(a, b int32) { f[f.Root(a)] = f.Root(b) }
