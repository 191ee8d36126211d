// Package differential holds the fuzzing driver, as a test. It draws random problems, options and
// tunables, checks a certificate for each case, compares Solve with brute force, DepQBF and CaDiCaL,
// and shrinks what fails:
//
//	go test -tags invariants ./solver/internal/testkit/differential -cases 100000 -seed 7 -timeout 0 -v
package differential
