package sat

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat/gini"
	"github.com/adsat-solver/adsat/solver/internal/sat/native"
)

// Decide solves clauses once, however their variables are numbered. A model has a literal for each
// variable that occurs, in ascending order. The cases are literals to try first, each by itself,
// which helps where the clauses say that one of many easy things holds.
//
// If the task's settings ask to certify, the native core runs whatever the back end, and a refutation
// of the clauses as given is recorded for proof.WriteLRAT and proof.WriteDRAT.
func Decide(task *race.Task, clauses [][]int32, cases ...int32) (model []int32, refutation *proof.Spool, verdict qbf.Verdict) {
	index := cnf.NewIndex(nil, clauses)
	names, dense := index.Occurring(), make([]int32, index.Slots())
	for i, name := range names {
		dense[index.Slot(name)] = int32(i + 1)
	}
	rename := func(renamed, literals []int32) []int32 {
		for _, literal := range literals {
			if v := dense[index.Slot(cnf.Var(literal))]; v != 0 { // a case need not occur
				renamed = append(renamed, cnf.WithSign(v, literal))
			}
		}
		return renamed
	}
	cases = rename(nil, cases)
	var s backend
	if settings := task.Settings(); settings.Backend == option.Gini && !settings.Certify && len(names) <= gini.MostVars {
		s = gini.New(task)
	} else {
		core := native.New(task)
		if settings.Certify {
			refutation = &proof.Spool{}
			core.Trace(&proof.Recorder{Spool: refutation, Names: names}, len(clauses))
		}
		core.Reserve(len(names))
		core.Finalize(len(clauses), cnf.Literals(clauses), cases...)
		s = core
	}
	defer s.Release()
	var renamed []int32
	for _, clause := range clauses {
		renamed = rename(renamed[:0], clause)
		s.Add(renamed...)
	}
	// A case that fails is left false at the root.
	holds := func(literal int32) bool { return s.SolveWithin(math.MaxInt64, literal) == qbf.Sat }
	if !slices.ContainsFunc(cases, holds) && s.SolveWithin(math.MaxInt64) != qbf.Sat {
		return nil, refutation, qbf.Unsat
	}
	model = make([]int32, len(names))
	for i, name := range names {
		if model[i] = name; !s.Value(int32(i + 1)) {
			model[i] = -name
		}
	}
	return model, nil, qbf.Sat
}
