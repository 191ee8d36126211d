package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// mirror makes random calls on a session, and keeps the formula that they should have built.
type mirror struct {
	*rapid.T
	random  *rand.Rand
	session *Session
	blocks  []qbf.Block
	free    []int32
	vars    []int32
	clauses [][]int32
	frames  []int
}

const mirrorVars = 11

func (m *mirror) must(err error) {
	m.Helper()
	if err != nil {
		m.Fatal(err)
	}
}

// newVars returns up to the given number, with names that are sparse and out of order.
func (m *mirror) newVars(most int) (vars []int32) {
	for range min(m.random.IntN(most+1), mirrorVars-len(m.vars)) {
		v := int32(mirrorVars*m.random.IntN(1000) + len(m.vars) + 1)
		vars, m.vars = append(vars, v), append(m.vars, v)
	}
	return vars
}

func (m *mirror) signed(v int32) int32 { return v * (2*m.random.Int32N(2) - 1) }

func (m *mirror) growPrefix() {
	switch index := m.random.IntN(len(m.blocks) + 1); {
	case index < len(m.blocks) && m.random.IntN(3) > 0:
		vars := m.newVars(1)
		m.must(m.session.AddVars(index, vars...))
		m.blocks[index].Vars = append(m.blocks[index].Vars, vars...)
	case m.random.IntN(3) == 0:
		block := qbf.Block{Universal: m.random.IntN(2) == 0, Vars: m.newVars(2)}
		m.must(m.session.InsertBlock(index, block))
		m.blocks = slices.Insert(m.blocks, index, block)
	default:
		block := qbf.Block{Universal: m.random.IntN(5) < 2, Vars: m.newVars(3)}
		m.must(m.session.AddBlock(block))
		m.blocks = append(m.blocks, block)
	}
}

func (m *mirror) addClause() {
	var clause []int32
	if m.random.IntN(15) == 0 {
		clause = m.newVars(1)
		m.free = append(m.free, clause...)
	}
	for size := max(m.random.IntN(5), m.random.IntN(5)); size > 0 && len(m.vars) > 0; size-- {
		clause = append(clause, m.signed(m.vars[m.random.IntN(len(m.vars))]))
	}
	m.must(m.session.AddClause(clause...))
	m.clauses = append(m.clauses, clause)
}

func (m *mirror) pop() {
	if last := len(m.frames) - 1; last >= 0 {
		m.must(m.session.Pop())
		m.clauses, m.frames = m.clauses[:m.frames[last]], m.frames[:last]
	}
}

// under returns the formula with some literals fixed.
func (m *mirror) under(literals []int32) *qbf.Formula {
	f := &qbf.Formula{Prefix: append([]qbf.Block{{Vars: m.free}}, m.blocks...)}
	for _, clause := range m.clauses {
		if !slices.ContainsFunc(clause, func(l int32) bool { return slices.Contains(literals, l) }) {
			f.Clauses = append(f.Clauses, slices.DeleteFunc(slices.Clone(clause), func(l int32) bool { return slices.Contains(literals, -l) }))
		}
	}
	return f
}

func (m *mirror) solve() qbf.Verdict {
	var outer qbf.Block
	if prefix := engine.ClosedPrefix(m.under(nil)); len(prefix) > 0 {
		outer = prefix[0]
	}
	var assumptions []int32
	for range m.random.IntN(len(outer.Vars) + 1) {
		if l := m.signed(outer.Vars[m.random.IntN(len(outer.Vars))]); !slices.Contains(assumptions, -l) {
			assumptions = append(assumptions, l)
		}
	}
	ctx, f := context.Background(), m.under(assumptions)
	if m.random.IntN(4) == 0 {
		brief, cancel := context.WithTimeout(ctx, time.Duration(m.random.IntN(100))*time.Microsecond)
		defer cancel()
		if result, _ := m.session.Solve(brief, assumptions...); result.Verdict == qbf.Unknown {
			return qbf.Unknown
		}
	}
	result, err := m.session.Solve(ctx, assumptions...)
	m.must(err)
	m.must(brute.CheckFormula(f, result.Verdict, result.Assignment))
	if afresh, _ := Solve(ctx, f, Options{Threads: 1}); afresh.Verdict != result.Verdict || len(afresh.Assignment) != len(result.Assignment) {
		m.Fatalf("got %+v, but %+v from scratch", result, afresh)
	}
	failed, err := m.session.Failed(ctx)
	switch won := result.Verdict == engine.WinFor(outer); {
	case won != (err != nil):
		m.Fatalf("Failed gave %v after %v", err, result.Verdict)
	case won && !isSubset(assumptions, result.Assignment):
		m.Fatalf("the move %v lacks some of %v", result.Assignment, assumptions)
	case !won && (!isSubset(failed, assumptions) || brute.Formula(m.under(failed)) != result.Verdict):
		m.Fatalf("%v of %v do not make %v %v", failed, assumptions, m.under(nil), result.Verdict)
	}
	return result.Verdict
}

func isSubset(some, all []int32) bool {
	return !slices.ContainsFunc(some, func(l int32) bool { return !slices.Contains(all, l) })
}

func TestSessionAgreesOnRandomCalls(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		session, err := NewSession(Options{
			Seed: seed, Threads: rapid.IntRange(1, 2).Draw(t, "threads"),
			Backend: rapid.SampledFrom([]string{"auto", "gini"}).Draw(t, "backend"),
			Set:     rapid.SampledFrom([]map[string]float64{nil, {"session.head-start": 0}}).Draw(t, "set"),
		})
		m := &mirror{T: t, random: rand.New(rand.NewPCG(seed, 0)), session: session}
		m.must(err)
		for range 80 {
			switch choice := m.random.IntN(10); {
			case choice == 0 || choice < 5 && len(m.vars) < 4:
				m.growPrefix()
			case choice < 3:
				session.Push()
				m.frames = append(m.frames, len(m.clauses))
			case choice < 7:
				m.addClause()
			case m.solve() == qbf.Unsat || choice == 7:
				m.pop()
			}
		}
		if got, want := brute.Formula(session.Formula()), brute.Formula(m.under(nil)); got != want {
			t.Fatalf("Formula is %v, want %v", got, want)
		}
	})
}

func TestSessionNamesMisuse(t *testing.T) {
	ctx := context.Background()
	s, _ := NewSession(Options{})
	solve := func(assumptions ...int32) error {
		_, err := s.Solve(ctx, assumptions...)
		return err
	}
	failed := func() error {
		_, err := s.Failed(ctx)
		return err
	}
	open := func(options Options) error {
		_, err := NewSession(options)
		return err
	}
	want := func(err error, text string) {
		t.Helper()
		if (err == nil) != (text == "") || err != nil && !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q", err, text)
		}
	}
	want(s.AddBlock(qbf.Block{Universal: true, Vars: []int32{2}}), "")
	want(s.AddClause(1, 2), "")
	before := s.Formula()
	want(failed(), "no verdict")
	want(s.Pop(), "without a push")
	want(s.AddBlock(qbf.Block{Vars: []int32{3, 2}}), "variable 2 is quantified twice")
	want(s.AddVars(0, 3, 3), "variable 3 is quantified twice")
	want(s.AddVars(0, 1), "variable 1 is already free")
	want(s.AddVars(0, -4), "-4 is not a variable")
	want(s.AddVars(1, 4), "no block 1")
	want(s.InsertBlock(2, qbf.Block{}), "cannot insert at 2")
	want(s.AddClause(5, 0), "0 is not a literal")
	want(solve(math.MinInt32), "is not a literal")
	want(solve(5), "no block or clause has variable 5")
	want(solve(-2), "variable 2 is not in the outermost block")
	want(solve(1, -1), "both 1 and -1")
	if after := s.Formula(); !reflect.DeepEqual(before, after) {
		t.Errorf("errors changed %v to %v", before, after)
	}
	want(solve(1), "")
	want(failed(), "player won")
	want(solve(-1), "")
	want(failed(), "")
	want(s.AddClause(1), "")
	want(failed(), "no verdict")
	want(open(Options{Certify: true}), "no certificates")
	want(open(Options{Engine: "none"}), "unknown engine")
}

func TestSessionCarriesOnAfterACancel(t *testing.T) {
	s, _ := NewSession(Options{})
	s.Push()
	for _, clause := range brute.Pigeonhole(30) {
		if err := s.AddClause(append(clause, 1000)...); err != nil {
			t.Fatal(err)
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), 20*time.Millisecond)
	defer cancel()
	if result, err := s.Solve(ctx, -1000); err != nil || result.Verdict != qbf.Unknown || result.Reason != "time limit reached" {
		t.Errorf("got %+v, %v", result, err)
	}
	if result, err := s.Solve(context.Background(), 1000); err != nil || result.Verdict != qbf.Sat {
		t.Errorf("afterwards got %v, %v", result.Verdict, err)
	}
}
