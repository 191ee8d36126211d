// Package differential holds the fuzzing driver, as a test. It draws random problems and option
// mixes, compares Solve with brute force, DepQBF and CaDiCaL, and shrinks what fails:
//
//	go test ./solver/internal/differential -cases 100000 -seed 7 -timeout 0 -v
package differential
