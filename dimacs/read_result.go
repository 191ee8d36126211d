package dimacs

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
)

// ReadResult parses what WriteResult or WriteWitness wrote for a problem, or another solver's
// status and value lines. The name appears in errors, which are of type *Error.
func ReadResult(r io.Reader, name string, problem qbf.Problem) (Result, error) {
	s, err := newScanner(r, name)
	if err != nil {
		return Result{}, err
	}
	defer s.close()
	for s.skipBlanks() && s.window[s.at] == 'c' {
		s.skipLine()
	}
	_, isGraph := problem.(*qbf.Graph)
	switch rest := s.window[s.at:]; {
	case bytes.HasPrefix(rest, []byte("{")):
		return s.jsonResult()
	case bytes.HasPrefix(rest, []byte("p")) && isGraph:
		return s.witnessCNF()
	default:
		return s.resultLines(isGraph)
	}
}

func (s *scanner) jsonResult() (Result, error) {
	var stored jsonResult
	if err := json.NewDecoder(io.MultiReader(bytes.NewReader(s.window[s.at:]), s.source)).Decode(&stored); err != nil {
		return Result{}, s.errorAt(s.nextLine, "not a JSON result: %w", err)
	}
	if stored.Format != resultFormat {
		return Result{}, s.errorAt(s.nextLine, "result format %d, but this version reads format %d", stored.Format, resultFormat)
	}
	for verdict := range satStatus {
		if verdict.String() == stored.Verdict {
			return Result{Verdict: verdict, Negations: stored.Negations, Assignment: stored.Assignment}, nil
		}
	}
	return Result{}, s.errorAt(s.nextLine, "unknown verdict %q", stored.Verdict)
}

func (s *scanner) witnessCNF() (Result, error) {
	file, err := parse(s, Options{})
	if err != nil {
		return Result{}, err
	}
	formula, isFormula := file.Problem.(*qbf.Formula)
	if !isFormula || len(formula.Prefix) > 0 {
		return Result{}, s.errorAt(1, `a graph's witness must be a plain "p cnf" file`)
	}
	return Result{Verdict: qbf.Unsat, Negations: formula.Clauses}, nil
}

func (s *scanner) resultLines(isGraph bool) (result Result, err error) {
	var values clauseStore
	hasStatus := false
	for s.next(); s.kind != endToken && err == nil; {
		switch letter := s.letter(); {
		case letter == 'v':
			err = s.valueLine(&values)
		case letter != 's':
			err = s.unexpected(`an "s", "v" or "V" line`)
		case hasStatus:
			err = s.errorf("a second status line")
		default:
			hasStatus = true
			result.Verdict, err = s.statusLine()
		}
	}
	if err != nil {
		return Result{}, err
	}
	if !hasStatus || s.err != nil {
		return Result{}, s.errorf(`no status line, such as "s UNSATISFIABLE"`)
	}
	if len(values.open()) > 0 {
		values.close()
	}
	if !isGraph {
		result.Assignment = slices.Concat(values.clauses()...)
	} else if values.count > 0 {
		result.Negations = values.clauses()
	}
	return result, nil
}

func (s *scanner) valueLine(values *clauseStore) error {
	for s.next(); s.kind == numberToken; s.next() {
		literal, err := s.literal()
		switch {
		case err != nil:
			return err
		case literal == 0:
			values.close()
		default:
			values.add(literal)
		}
	}
	return nil
}

func (s *scanner) statusLine() (qbf.Verdict, error) {
	s.nextKeepingComments()
	quantified := string(s.text) == "cnf"
	if quantified {
		s.next()
	}
	for verdict, word := range satStatus {
		if quantified && s.kind == numberToken && s.value == qdimacsStatus[verdict] || !quantified && string(s.text) == word {
			s.skipLine()
			s.next()
			return verdict, nil
		}
	}
	return qbf.Unknown, s.unexpected("SATISFIABLE, UNSATISFIABLE, UNKNOWN, or cnf with 1, 0 or -1")
}
