package option

// The tunables of the complete search on graphs. Odds are guessed log odds that the adversary wins
// the online game, in hundredths.
var (
	ExactChoices  = whole("exact.choices", 8, 1, 32, "bits that the player tries in a position of the online game")
	ExactPlay     = whole("exact.play", 100, -500, 1000, "odds from which a position of the online game is not played out")
	ExactSift     = whole("exact.sift", 200, -500, 1000, "odds from which a branch of the search is not played out")
	ExactPatience = whole("exact.patience", 350, 0, 5000, "how far a candidate bit may trail the best, in hundredths of a doubling")
	ExactRelax    = number("exact.relax", 2, 0, 32, "bits that a first relaxation keeps for each clause in excess of the bits")
	ExactMemo     = whole("exact.memo", 256, 0, 16384, "megabytes that the memo of positions may take")
	ExactCharts   = whole("exact.charts", 1024, 0, 16384, "megabytes that a chart of the online game may take; 0 does without")
	ExactOpening  = whole("exact.opening", 2000, 0, 100000, "microseconds of search before a chart is drawn")
	ExactEffort   = number("exact.effort", 1, 0, 10000, "weight of the search's time against the chart's")
)
