// Package cnf is the engines' shared vocabulary: literals, clauses and the small structures that
// are kept over them.
//
// A literal in a clause or in a call is signed, as in DIMACS. Lit is the same literal packed to
// index a table.
package cnf

// Lit is twice a variable, plus one if negated.
type Lit uint32

// Pack returns the Lit of a signed literal.
func Pack(literal int32) Lit { return Lit(Var(literal))<<1 | Lit(uint32(literal)>>31) }

// Plain returns a variable's literal without negation.
func Plain(v int32) Lit { return Lit(v) << 1 }

// Var returns the literal's variable.
func (l Lit) Var() int32 { return int32(l >> 1) }

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether the literal is its variable's negation.
func (l Lit) Negated() bool { return l&1 == 1 }

// Sign returns 1 for a negated literal and 0 for a plain one.
func (l Lit) Sign() Lit { return l & 1 }

// Signed undoes Pack.
func (l Lit) Signed() int32 {
	if l.Negated() {
		return -l.Var()
	}
	return l.Var()
}

// Var returns the variable of a signed literal.
func Var(literal int32) int32 { return max(literal, -literal) }

// WithSign returns v with the sign of like.
func WithSign(v, like int32) int32 {
	if like < 0 {
		return -v
	}
	return v
}
