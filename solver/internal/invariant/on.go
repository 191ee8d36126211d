//go:build invariants

package invariant

// On tells whether invariants are checked.
const On = true
