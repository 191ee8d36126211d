package option

// The portfolio's scheduling rules.
var (
	Fade        = rule("auto.fade", "engines that seldom win late lose most of their share after an opening")
	Pace        = rule("auto.pace", "a formula engine's share follows its yield of conflicts")
	EveryCore   = rule("auto.every-core", "stochastic graph engines run a copy on every core")
	Opening     = rule("auto.opening", "large graphs begin with the engines that take little memory")
	Gateless    = rule("auto.gateless", "formulas with a universal in most clauses favour cegar")
	Promise     = rule("auto.promise", "the preprocessed formula's share follows how much it shrank")
	Parts       = rule("auto.parts", "the preprocessed formula is split into independent parts")
	CheckEffort = whole("auto.check-ms", 20_000, 0, 1e9, "milliseconds of work for which a witness's check comes before the other engines")
)
