package option

// The tunables of the native SAT core. An effort is a fraction of the search's work, and 0 turns its
// technique off.
var (
	SATModeConflicts     = whole("sat.mode-conflicts", 1000, 1, 100_000, "conflicts before a call first turns to stable mode; also the unit of its restarts and rephasing")
	SATReduceInterval    = whole("sat.reduce-interval", 400, 1, 100_000, "conflicts before learnt clauses are first thinned out; later intervals grow")
	SATLongestJump       = whole("sat.longest-jump", 100, 0, 1_000_000, "levels past which a conflict undoes only the last one")
	SATShrinkSize        = whole("sat.shrink-size", 40, 0, 1_000_000, "literals from which a learnt clause is shrunk to one a level")
	SATInprocessInterval = whole("sat.inprocess-interval", 2000, 1, 1_000_000, "conflicts before the first inprocessing; later intervals grow")
	SATPatience          = whole("sat.patience", 50, 0, 10_000, "search that an incremental solver must do before inprocessing, in passes over its clauses")
	SATCongruenceEffort  = number("sat.congruence-effort", 0.1, 0, 2, "effort for merging gates that have equivalent inputs")
	SATProbeEffort       = number("sat.probe-effort", 0.01, 0, 2, "effort for failed literals")
	SATVivifyEffort      = number("sat.vivify-effort", 0.1, 0, 2, "effort for shortening clauses by propagation")
	SATEliminateEffort   = number("sat.eliminate-effort", 0.2, 0, 2, "effort for subsumption and variable elimination")
	SATWalkEffort        = number("sat.walk-effort", 0.04, 0, 2, "effort for local search when rephasing")
)
