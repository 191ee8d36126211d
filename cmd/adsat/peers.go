package main

import (
	"fmt"
	"io"

	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
)

// peer is another solver's command line. A flag that is neither here nor adsat's own is an error,
// which covers those that ask for traces, simplified formulas, or bounds on conflicts.
type peer struct {
	name string
	// flags pairs a flag with adsat's words for it. One that ends in "=" puts its value after the
	// "=" of the last of them.
	flags [][2]string
	// tuning has the beginnings of the flags that are ignored, without dashes and "no-".
	tuning string
	// detached says that a flag's value may be the next argument, and that all tuning flags have one.
	detached bool
	// takesSeconds says that a bare number is the time limit.
	takesSeconds bool
	// secondFile, unless nil, returns adsat's flags for a file after the input.
	secondFile  func(call *peerCall, path string) ([]string, error)
	print       func(w io.Writer, call *peerCall, file *dimacs.File, result dimacs.Result) error
	unknownCode exitCode
}

// peers follows the sources of DepQBF 6.03, CAQE 4, QuAbS, MiniSat 2.2 and Kissat 4.
var peers = []peer{
	{
		name:  "depqbf",
		flags: [][2]string{{"--max-secs=", "--timeout="}, {"--max-space=", "--memory=M"}},
		tuning: `bump-vars-once cdcl dec-heur dep-man dyn-nenofex dynamic-nenofex elim-univ empty-formula-watching
			exists-cache incremental-use irestart lazy-qpup lclauses lcubes lin- long-dist-res nenofex-option orestart
			pure-literals qbce qbcp qpup res-mtf sdcl soft-max-space spure-literals traditional-qcdcl trivial-
			unit-mtf univ-cache var-act`,
		takesSeconds: true, print: printAsDepQBF,
	},
	{
		name:  "caqe",
		flags: [][2]string{{"-V", "--version"}},
		tuning: `abstraction-equivalence build-conflict-clauses config conflict-clause-expansion dependency-schemes
			expansion-refinement miniscoping preprocessor refinement-literal-subsumption statistics strong-unsat-refinement`,
		detached: true, print: printAsCAQE, unknownCode: 30,
	},
	{
		name:     "quabs",
		flags:    [][2]string{{"--partial-assignment", ""}, {"--statistics", "--verbose"}, {"--num-threads=", "--threads="}},
		tuning:   `assignment-minimization miniscoping num-variables preprocessing use-partial-deref`,
		detached: true, print: printAsQuAbS, unknownCode: 30,
	},
	{
		name: "minisat",
		flags: [][2]string{
			{"-cpu-lim=", "--threads=1 --timeout="}, {"-mem-lim=", "--memory=M"},
			{"-solve", ""}, {"-no-strict", ""}, {"--help-verb", "--help"},
		},
		tuning: `asymm ccmin-mode cl-lim cla-decay elim gc-frac grow luby min-learnts phase-saving pre rcheck rfirst rinc
			rnd- simp-gc-frac sub-lim var-decay verb=`,
		secondFile: takeResultFile, print: printAsMiniSat,
	},
	{
		name: "kissat",
		flags: [][2]string{
			{"--time=", "--timeout="}, {"--pedantic", "--strict"}, {"--stricter", "--strict"},
			{"-n", ""}, {"-q", ""}, {"-f", ""}, {"-s", "--verbose"}, {"--no-binary", ""}, {"--binary=false", ""}, {"--binary=0", ""},
			{"--banner", "--version"}, {"--build", "--version"}, {"--id", "--version"},
		},
		tuning: `ands backbone basic bigbig bump check= chrono colo compact congruence decay default definition defrag
			eagersubsume eliminate ema embedded= equivalences extract factor fastel flushproof focusedtiers force forward
			ifthenelse incremental jumpreasons lucky mineffort minimize mode otfs partial phase plain preprocess probe
			profile= promote quiet randec reduce relax reluctant reorder rephase restart
			sat shrink simplify smallclauses stable statistics substitute subsume sweep target tier
			transitive tumble unsat verbose= vivify walk warmup`,
		secondFile: takeProofFile, print: printAsKissat,
	},
}

func printAsDepQBF(w io.Writer, call *peerCall, file *dimacs.File, result dimacs.Result) error {
	if call.has("--qdo") {
		return dimacs.WriteResult(w, file, result, dimacs.QDIMACSStyle)
	}
	_, err := fmt.Fprintln(w, result.Verdict)
	return err
}

func printAsCAQE(w io.Writer, call *peerCall, file *dimacs.File, result dimacs.Result) error {
	if call.has("--qdo") {
		if err := dimacs.WriteResult(w, file, result, dimacs.QDIMACSStyle); err != nil {
			return err
		}
	}
	return printWord(w, result.Verdict, "c Satisfiable", "c Unsatisfiable", "c Unknown")
}

func printAsQuAbS(w io.Writer, call *peerCall, file *dimacs.File, result dimacs.Result) error {
	if call.has("--partial-assignment") {
		return dimacs.WriteResult(w, file, result, dimacs.QuAbSStyle)
	}
	_, err := fmt.Fprintln(w, "r", result.Verdict)
	return err
}

func printAsMiniSat(w io.Writer, _ *peerCall, _ *dimacs.File, result dimacs.Result) error {
	return printWord(w, result.Verdict, "SATISFIABLE", "UNSATISFIABLE", "INDETERMINATE")
}

func printAsKissat(w io.Writer, call *peerCall, file *dimacs.File, result dimacs.Result) error {
	if call.has("-n") {
		return printWord(w, result.Verdict, "s SATISFIABLE", "s UNSATISFIABLE", "s UNKNOWN")
	}
	return dimacs.WriteResult(w, file, result, dimacs.SATStyle)
}

func printWord(w io.Writer, verdict qbf.Verdict, sat, unsat, unknown string) error {
	_, err := fmt.Fprintln(w, [...]string{qbf.Sat: sat, qbf.Unsat: unsat, qbf.Unknown: unknown}[verdict])
	return err
}
