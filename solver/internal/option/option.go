// Package option holds the table of tunables, and the settings that a run hands to its engines.
//
// A tunable is declared once, in a table file, and `adsat options`, --set and the differential
// driver read it from there. Every value in its range must give right answers.
package option

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Row describes a tunable. A switch is a whole number from 0 to 1.
type Row struct {
	Name              string
	Default, Min, Max float64
	Whole             bool
	Help              string
}

var table []*Row

// Table returns the tunables in the order of their names.
func Table() []*Row {
	return slices.SortedFunc(slices.Values(table), func(a, b *Row) int { return strings.Compare(a.Name, b.Name) })
}

// Int is a tunable whole number.
type Int struct{ row int }

// Float is a tunable real number.
type Float struct{ row int }

// Switch is a rule that can be turned on or off.
type Switch struct{ row int }

func declare(row Row) int {
	table = append(table, &row)
	return len(table) - 1
}

func whole(name string, standard, least, most int64, help string) Int {
	return Int{declare(Row{name, float64(standard), float64(least), float64(most), true, help})}
}

func number(name string, standard, least, most float64, help string) Float {
	return Float{declare(Row{name, standard, least, most, false, help})}
}

func rule(name, help string) Switch { return Switch{declare(Row{name, 1, 0, 1, true, help})} }

// Share declares the factor on an engine's share of the time in "auto". The engine table calls it.
func Share(engine string) Float {
	return number("share."+engine, 1, 0, 100, "factor on the share of "+engine+" in auto; 0 leaves it out")
}

// Holder is what carries settings, such as a race.Task.
type Holder interface{ Settings() Settings }

// Get returns the value in force.
func (o Int) Get(h Holder) int { return int(h.Settings().value(o.row)) }

// Get returns the value in force.
func (o Float) Get(h Holder) float64 { return h.Settings().value(o.row) }

// Get reports whether the rule is on.
func (o Switch) Get(h Holder) bool { return h.Settings().value(o.row) != 0 }

// Backend chooses the SAT solver behind the CEGAR loops.
type Backend uint8

// The back ends. Auto is the native core, unless the engine's place in a schedule says gini.
const (
	Auto Backend = iota
	Gini
	Native
)

// Settings is what a run asks of its engines. The zero value has every default.
type Settings struct {
	Backend Backend
	// Certify asks for a strategy or a proof with every verdict. An engine that cannot give one
	// steps aside.
	Certify bool

	values []float64 // by row; nil for the defaults
}

func (s Settings) value(row int) float64 {
	if row < len(s.values) {
		return s.values[row]
	}
	return table[row].Default
}

// With returns the settings with one tunable changed.
func (s Settings) With(name string, value float64) (Settings, error) {
	i := slices.IndexFunc(table, func(row *Row) bool { return row.Name == name })
	if i < 0 {
		return s, fmt.Errorf("unknown option %q", name)
	}
	row := table[i]
	if !(row.Min <= value && value <= row.Max) {
		return s, fmt.Errorf("option %s must lie between %v and %v, not %v", name, row.Min, row.Max, value)
	}
	if row.Whole && value != math.Trunc(value) {
		return s, fmt.Errorf("option %s must be a whole number, not %v", name, value)
	}
	values := make([]float64, len(table))
	for other := range values {
		values[other] = s.value(other)
	}
	values[i], s.values = value, values
	return s, nil
}
