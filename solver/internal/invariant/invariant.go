// Package invariant asserts what the engines rely on, in builds with the tag "invariants". Guard
// each check with the constant, so that other builds compile it away:
//
//	if invariant.On {
//		invariant.Check(s.watchesAreSound(), "a clause has two false watches")
//	}
//
// A check must neither tick nor draw random numbers, so that both builds search alike.
package invariant

// Check panics with the breach unless the invariant holds. The race reports that as an internal
// error, and carries on without the task.
func Check(holds bool, breach string) {
	if !holds {
		panic("broken invariant: " + breach)
	}
}
