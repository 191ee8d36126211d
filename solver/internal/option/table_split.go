package option

// The tunables of cutting a problem into jobs. More pieces even out the jobs, and repeat more work.
var (
	SplitSubtrees = whole("split.subtrees", 32, 1, 1024, "subtrees of a graph's search for each job")
	SplitCubes    = whole("split.cubes", 1, 1, 1024, "cubes of a formula for each job")
)
