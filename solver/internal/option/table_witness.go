package option

// The tunables of the witness searches, and of sessions.
var (
	DuelFirstBeta = number("duel.first-beta", 6, 1, 7, "the chains' inverse temperature at the start of a run")
	DuelLastBeta  = number("duel.last-beta", 4, 1, 7, "the chains' inverse temperature at the end of a run")
	DuelHot       = number("duel.hot", 0.11, 0.01, 1, "the adversary's first temperature, in typical clause weights")
	DuelCold      = number("duel.cold", 0.02, 0.001, 1, "the adversary's last temperature, in typical clause weights")
	DuelLeans     = number("duel.leans", 0.2, 0.05, 1, "the weight, at the end of a run, of what a move gains from the biases of single bits")
	DuelFocus     = rule("duel.focus", "steer towards short refutations when listings take too long")
	DuelOffset    = number("duel.offset", 24, 1, 1000, "the most that the squeeze adds to its count of cubes")
	DuelCheckTime = number("duel.check-seconds", 30, 0.001, 1e6, "about how long a SAT solver may need to refute a witness")

	TreeProbes   = whole("tree.probes", 64, 1, 1000, "the most bits that a node looks ahead on")
	TreeEasyCost = whole("tree.easy-cost", 4000, 0, 1e9, "the most spent clauses of a witness that is not first tried on a SAT solver")

	DenseRegions = whole("dense.regions", 16, 1, 1000, "the most regions that take turns")
	DenseSeeds   = whole("dense.seeds", 64, 0, 10_000, "the most neighbourhoods of short cycles that are peeled")

	SessionHeadStart = number("session.head-start", 400, 0, 1e6, "nanoseconds for each literal that a session's kept solvers run before the engines join")
)
