package option

// Tunables of the engines for formulas.
var (
	ExpandKeptLiterals  = whole("cegar.kept-literals", 4<<20, 0, 1<<30, "literals in all levels' solvers, past which they are dropped and rebuilt")
	ExpandFewUniversals = whole("cegar.few-universals", 10, 0, 64, "most universals of a preprocessed formula on which auto favours cegar")
	ExpandGuessShare    = number("cegar.guess-share", 0.9, 0, 0.99, "share of the time for annealed moves, while they are harder to answer than the solver's")

	ClausalPatience = whole("clausal.patience", 20, 0, 1<<20, "clauses that a level learns before its first expansion")

	GroundBits   = whole("ground.bits", 8, 0, 64, "most inputs of the next to last block for which the last is eliminated")
	GroundEffort = whole("ground.effort", 1000, 0, 1<<20, "milliseconds of work for each search for definitions")
	GroundShare  = number("ground.share", 50, 0.01, 1000, "share of the time in auto once the positions are gates")
	GroundNodes  = whole("ground.nodes", 50_000, 0, 1<<24, "size of the circuit past which no more inputs are expanded or decoded")

	SubstituteShapes = whole("substitute.shapes", 16, 0, 1<<20, "subgames whose replies are widened into functions")

	DeterminizeRestart = whole("determinize.restart", 16, 1, 1<<20, "conflicts after which the order and the defaults are renewed")
)
