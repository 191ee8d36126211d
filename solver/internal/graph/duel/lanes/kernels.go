package lanes

//go:generate go -C _generate run . -out ../kernels_amd64.s -stubs ../kernels_decl_amd64.go -pkg lanes

// kernels is one implementation of the inner loops. All give results identical to the portable
// ones, whose comments are the contracts.
type kernels struct {
	name      string
	sweep     func(rows []row, program []uint32, coins []byte, dice uint64, history []row, stride int) uint64
	moments   func(history []row, tracks []track, length int, counts *[8]uint16)
	propagate func(rows []row, program []uint32, open *openCounter)
	survey    func(rows []row, program []uint32, records []row, report *report)
	split     func(rows, twins, records []row, lanes *row)
	transfer  func(to, from []row, route *route)
}

var portable = kernels{"portable", sweepPortable, momentsPortable, propagatePortable, surveyPortable, splitPortable, transferPortable}
