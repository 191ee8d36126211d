package dimacs

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
)

// ReadResult parses what WriteResult or WriteWitness wrote for a problem, or another solver's
// status and value lines, or MiniSat's result file. The name appears in errors, which are of type *Error.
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
	for _, verdict := range []qbf.Verdict{qbf.Sat, qbf.Unsat, qbf.Unknown} {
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
	hasStatus, bare := false, false
	for s.next(); s.kind != endToken && err == nil; {
		_, isStatus := verdictSpelled(s.text, satStatus, miniSatStatus)
		switch letter := s.letter(); {
		case letter == 'v':
			s.next()
			err = s.valueLine(&values)
		case bare && s.kind == numberToken:
			err = s.valueLine(&values)
		case letter != 's' && letter != 'r' && !isStatus:
			err = s.unexpected(`an "s", "v" or "V" line`)
		case hasStatus:
			err = s.errorf("a second status line")
		default:
			hasStatus, bare = true, isStatus
			if !bare {
				s.nextKeepingComments()
			}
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
	for ; s.kind == numberToken; s.next() {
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

// statusLine reads a status line from its first word after the "s".
func (s *scanner) statusLine() (qbf.Verdict, error) {
	verdict, known := verdictSpelled(s.text, satStatus, miniSatStatus)
	if string(s.text) == "cnf" {
		s.next()
		verdict, known = verdictSpelled(s.text, qdimacsStatus)
	}
	if !known {
		return qbf.Unknown, s.unexpected("SATISFIABLE, UNSATISFIABLE, UNKNOWN, or cnf with 1, 0 or -1")
	}
	s.skipLine()
	s.next()
	return verdict, nil
}

// verdictSpelled finds the verdict that has the word in one of the spellings.
func verdictSpelled(word []byte, spellings ...statusWords) (qbf.Verdict, bool) {
	for _, words := range spellings {
		if verdict := slices.Index(words[:], string(word)); verdict >= 0 {
			return qbf.Verdict(verdict), true
		}
	}
	return qbf.Unknown, false
}
