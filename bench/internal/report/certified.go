package report

import (
	"math"

	"github.com/adsat-solver/adsat/bench/internal/record"
)

// certified counts the verdicts that have a valid certificate.
type certified struct {
	valid int
	asked bool
}

func (c *certified) add(o record.Outcome) {
	if c.asked = c.asked || o.Certificate != ""; o.Certificate == record.Valid {
		c.valid++
	}
}

// value is a cell's, which stays empty if no certificate was asked for.
func (c certified) value() any {
	if !c.asked {
		return math.NaN()
	}
	return c.valid
}
