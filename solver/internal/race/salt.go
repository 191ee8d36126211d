package race

import "math/rand/v2"

// Salt returns a seed for fingerprints. Like Rand it follows the run's seed and the task's place,
// but it draws nothing from Rand, so that hashing changes no search.
func (t *Task) Salt() [2]uint64 {
	stream := rand.NewPCG(t.seed, 1)
	return [2]uint64{stream.Uint64(), stream.Uint64()}
}
