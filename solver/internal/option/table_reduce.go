package option

// The tunables of the preprocessor, gate recovery, the split into parts and the sweep of strategies.
var (
	SimplifySubsume   = rule("simplify.subsume", "remove and strengthen clauses by their subsets")
	SimplifyEquate    = rule("simplify.equate", "substitute equivalent literals")
	SimplifyBlocked   = rule("simplify.blocked", "remove blocked clauses and blocked universal literals")
	SimplifyProbe     = rule("simplify.probe", "remove asymmetric tautologies and covered clauses, and shorten the rest")
	SimplifyEliminate = rule("simplify.eliminate", "eliminate existential variables by resolution")
	SimplifyInnermost = rule("simplify.innermost", "eliminate the last block's variables before the others")
	SimplifyExpand    = rule("simplify.expand", "expand innermost universal variables")

	SimplifyEffort      = whole("simplify.effort", 2000, 0, 100_000, "steps of the first stage for each literal")
	SimplifyResolutions = whole("simplify.resolutions", 2000, 0, 100_000, "pairs of clauses to resolve for one variable")
	SimplifyResolvent   = whole("simplify.resolvent", 32, 2, 1000, "literals in a resolvent")
	SimplifyGrowth      = whole("simplify.growth", 2000, 0, 100_000, "literals that one expansion may add")
	SimplifyWidenings   = whole("simplify.widenings", 12, 0, 15, "times that the second stage widens the first one's bounds")

	Arrange = rule("arrange", "put the clauses and variables of a scattered formula in order")

	GatesOneSided = rule("gates.onesided", "recover definitions that are given in one direction only")
	GatesNested   = rule("gates.nested", "substitute monotone inputs, and those that a conjunct defines")
	GatesExcuses  = rule("gates.excuses", "recover gates that hold only where their output matters")
	GatesUnguard  = rule("gates.unguard", "drop the literals by which a label's clauses repeat those around its use")
	GatesOrient   = rule("gates.orient", "where signs look arbitrary, negate inputs so that the engines' first guess, false, serves their player")
	GatesEffort   = whole("gates.effort", 3000, 0, 100_000, "ticks of that substitution for each node")

	SweepEffort = whole("sweep.effort", 500, 0, 1_000_000, "millions of ticks for merging a certificate's equal gates")

	PartsLanes = whole("parts.lanes", 3, 1, 16, "independent parts that are open at a time")
)
