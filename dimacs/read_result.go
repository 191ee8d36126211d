package dimacs

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/adsat-solver/adsat/qbf"
)

// ReadResult parses what WriteResult or WriteWitness wrote for a problem, or another solver's
// status and value lines, or MiniSat's result file. The name appears in errors, which are of type
// *Error.
func ReadResult(r io.Reader, name string, problem qbf.Problem) (Result, error) {
	s, err := newScanner(r, name)
	if err != nil {
		return Result{}, err
	}
	defer s.close()
	p := resultParser{scanner: s}
	switch problem.(type) {
	case *qbf.Graph:
		p.ofGraph = true
	case *qbf.Circuit:
		if p.number, err = variableNumbers(problem); err != nil {
			return Result{}, s.errorf("%w", err)
		}
	}
	for s.skipBlanks() && s.window[s.at] == 'c' {
		s.skipLine()
	}
	switch rest := s.window[s.at:]; {
	case bytes.HasPrefix(rest, []byte("{")):
		return p.jsonResult()
	case bytes.HasPrefix(rest, []byte("p")) && p.ofGraph:
		return p.witnessCNF()
	default:
		return p.resultLines()
	}
}

type resultParser struct {
	*scanner
	ofGraph bool
	// number is nil unless variables have names.
	number func(name string) int32
	values clauseStore
}

func (p *resultParser) jsonResult() (Result, error) {
	var result Result
	var words []string
	stored := jsonResult{Assignment: &result.Assignment}
	if p.number != nil {
		stored.Assignment = &words
	}
	if err := json.NewDecoder(io.MultiReader(bytes.NewReader(p.window[p.at:]), p.source)).Decode(&stored); err != nil {
		return Result{}, p.errorAt(p.nextLine, "not a JSON result: %w", err)
	}
	if stored.Format != resultFormat {
		return Result{}, p.errorAt(p.nextLine, "result format %d, but this version reads format %d", stored.Format, resultFormat)
	}
	for _, word := range words {
		literal, err := p.namedLiteral(word)
		if err != nil {
			return Result{}, p.errorAt(p.nextLine, "%w", err)
		}
		result.Assignment = append(result.Assignment, literal)
	}
	for _, verdict := range []qbf.Verdict{qbf.Sat, qbf.Unsat, qbf.Unknown} {
		if verdict.String() == stored.Verdict {
			result.Verdict, result.Negations = verdict, stored.Negations
			return result, nil
		}
	}
	return Result{}, p.errorAt(p.nextLine, "unknown verdict %q", stored.Verdict)
}

func (p *resultParser) witnessCNF() (Result, error) {
	file, err := parse(p.scanner, Options{})
	if err != nil {
		return Result{}, err
	}
	formula, isFormula := file.Problem.(*qbf.Formula)
	if !isFormula || len(formula.Prefix) > 0 {
		return Result{}, p.errorAt(1, `a graph's witness must be a plain "p cnf" file`)
	}
	return Result{Verdict: qbf.Unsat, Negations: formula.Clauses}, nil
}

func (p *resultParser) resultLines() (result Result, err error) {
	// After a bare status word, as MiniSat writes it, the values have no letter either.
	hasStatus, bare := false, false
	for p.next(); p.kind != endToken && err == nil; {
		_, isStatus := verdictSpelled(p.text, satStatus, miniSatStatus)
		switch letter := p.letter(); {
		case letter == 'v' && p.number != nil:
			err = p.namedValues()
		case letter == 'v':
			p.next()
			err = p.numberedValues()
		case bare && p.kind == numberToken && p.number == nil:
			err = p.numberedValues()
		case letter != 's' && letter != 'r' && !isStatus:
			err = p.unexpected(`an "s", "v" or "V" line`)
		case hasStatus:
			err = p.errorf("a second status line")
		default:
			if hasStatus, bare = true, isStatus; !bare {
				p.nextKeepingComments()
			}
			result.Verdict, err = p.statusLine()
		}
	}
	if err != nil {
		return Result{}, err
	}
	if !hasStatus || p.err != nil {
		return Result{}, p.errorf(`no status line, such as "s UNSATISFIABLE"`)
	}
	if len(p.values.open()) > 0 {
		p.values.close()
	}
	if !p.ofGraph {
		result.Assignment = slices.Concat(p.values.clauses()...)
	} else if p.values.count > 0 {
		result.Negations = p.values.clauses()
	}
	return result, nil
}

func (p *resultParser) numberedValues() error {
	for ; p.kind == numberToken; p.next() {
		literal, err := p.literal()
		switch {
		case err != nil:
			return err
		case literal == 0:
			p.values.close()
		default:
			p.values.add(literal)
		}
	}
	return nil
}

// namedValues reads the rest of a line whole, since a name may be long or look like a comment.
func (p *resultParser) namedValues() error {
	var line []byte
	for {
		rest := p.window[p.at:]
		end := bytes.IndexAny(rest, "\r\n")
		if end < 0 {
			end = len(rest)
		}
		line, p.at = append(line, rest[:end]...), p.at+end
		if end < len(rest) || p.drained {
			break
		}
		p.refill()
	}
	words := bytes.FieldsFunc(line, func(r rune) bool { return r <= ' ' })
	for i, word := range words {
		if i == len(words)-1 && string(word) == "0" {
			break
		}
		literal, err := p.namedLiteral(string(word))
		if err != nil {
			return p.errorf("%w", err)
		}
		p.values.add(literal)
	}
	p.next()
	return nil
}

func (p *resultParser) namedLiteral(word string) (int32, error) {
	name, negated := strings.CutPrefix(word, "-")
	switch v := p.number(name); {
	case v <= 0:
		return 0, fmt.Errorf("%.40q is no variable of the input", name)
	case negated:
		return -v, nil
	default:
		return v, nil
	}
}

// statusLine reads a status line from its first word after the "s".
func (p *resultParser) statusLine() (qbf.Verdict, error) {
	verdict, known := verdictSpelled(p.text, satStatus, miniSatStatus)
	if string(p.text) == "cnf" {
		p.next()
		verdict, known = verdictSpelled(p.text, qdimacsStatus)
	}
	if !known {
		return qbf.Unknown, p.unexpected("SATISFIABLE, UNSATISFIABLE, UNKNOWN, or cnf with 1, 0 or -1")
	}
	p.skipLine()
	p.next()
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
