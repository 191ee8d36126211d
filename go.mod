module github.com/adsat-solver/adsat

go 1.26.0

require (
	github.com/irifrance/gini v1.0.1
	github.com/klauspost/compress v1.20.5
	github.com/pkg/profile v1.6.0
	github.com/rogpeppe/go-internal v1.16.0
	github.com/ulikunitz/xz v0.5.17
	golang.org/x/sys v0.50.0
	golang.org/x/term v0.48.0
	golang.org/x/text v0.44.0
	pgregory.net/rapid v1.3.0
)

require golang.org/x/tools v0.52.0 // indirect
