package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

const helpFlag = "help"

// Value is what a flag sets.
type Value interface {
	Set(text string) error
	// String returns the value, for the help to show as the default.
	String() string
	// Type is the value's name in the help, unless the usage has a word in backquotes.
	Type() string
}

// Flag is a declared flag.
type Flag struct {
	// DefValue replaces the default that the help shows.
	DefValue string
	// Choices are offered by completion.
	Choices []string
	// Implied is the value of a flag that is given without one. Unless the flag is Boolean, a whole
	// number that follows it is its value too.
	Implied string

	name, letter, usage string
	value               Value
	changed             bool
}

// Flags is the set of a command's flags.
type Flags struct{ list []*Flag }

// Var declares a flag whose default is what the value holds.
func (f *Flags) Var(value Value, name, usage string) *Flag {
	flag := &Flag{name: name, usage: usage, value: value}
	f.list = append(f.list, flag)
	return flag
}

// Lookup returns the flag of that name, or nil.
func (f *Flags) Lookup(name string) *Flag {
	for _, flag := range f.list {
		if flag.name == name {
			return flag
		}
	}
	return nil
}

// Changed reports whether the flag was given.
func (f *Flags) Changed(name string) bool {
	flag := f.Lookup(name)
	return flag != nil && flag.changed
}

// BoolVar declares a flag that needs no value.
func (f *Flags) BoolVar(target *bool, name string, initial bool, usage string) {
	f.BoolVarP(target, name, "", initial, usage)
}

// BoolVarP is BoolVar with a one-letter form.
func (f *Flags) BoolVarP(target *bool, name, letter string, initial bool, usage string) {
	flag := f.Var(parsed(target, initial, "", strconv.ParseBool), name, usage)
	flag.letter, flag.Implied = letter, "true"
}

// IntVar declares a flag that takes a whole number.
func (f *Flags) IntVar(target *int, name string, initial int, usage string) {
	f.IntVarP(target, name, "", initial, usage)
}

// IntVarP is IntVar with a one-letter form.
func (f *Flags) IntVarP(target *int, name, letter string, initial int, usage string) {
	f.Var(parsed(target, initial, "int", func(text string) (int, error) {
		n, err := strconv.ParseInt(text, baseOf(text), strconv.IntSize)
		return int(n), err
	}), name, usage).letter = letter
}

// Uint64Var declares a flag that takes a whole number from 0 up.
func (f *Flags) Uint64Var(target *uint64, name string, initial uint64, usage string) {
	f.Var(parsed(target, initial, "uint", func(text string) (uint64, error) {
		return strconv.ParseUint(text, baseOf(text), 64)
	}), name, usage)
}

// baseOf makes plain digits decimal, with leading zeros too, and leaves 0x10 and 1_000 to strconv.
func baseOf(number string) int {
	if isDigits(strings.TrimLeft(number, "+-")) {
		return 10
	}
	return 0
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// Float64Var declares a flag that takes a number.
func (f *Flags) Float64Var(target *float64, name string, initial float64, usage string) {
	f.Var(parsed(target, initial, "float", func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }), name, usage)
}

// StringVar declares a flag that takes any text.
func (f *Flags) StringVar(target *string, name, initial, usage string) {
	f.Var(parsed(target, initial, "string", func(text string) (string, error) { return text, nil }), name, usage)
}

// StringArrayVar declares a flag that adds an item each time that it is given.
func (f *Flags) StringArrayVar(target *[]string, name string, initial []string, usage string) {
	f.Var(parsed(target, initial, "string", func(text string) ([]string, error) { return append(*target, text), nil }), name, usage)
}

// StringSliceVar is StringArrayVar with commas between items too.
func (f *Flags) StringSliceVar(target *[]string, name string, initial []string, usage string) {
	f.Var(parsed(target, initial, "string", func(text string) ([]string, error) {
		return append(*target, strings.FieldsFunc(text, func(r rune) bool { return r == ',' })...), nil
	}), name, usage)
}

// parsedValue is a variable of a plain type with the function that parses it.
type parsedValue[T any] struct {
	target   *T
	typeName string
	parse    func(string) (T, error)
}

func parsed[T any](target *T, initial T, typeName string, parse func(string) (T, error)) Value {
	*target = initial
	return parsedValue[T]{target, typeName, parse}
}

func (v parsedValue[T]) Set(text string) (err error) {
	*v.target, err = v.parse(text)
	if number, isNumber := errors.AsType[*strconv.NumError](err); isNumber {
		return number.Err
	}
	return err
}

func (v parsedValue[T]) String() string { return fmt.Sprint(*v.target) }

func (v parsedValue[T]) Type() string { return v.typeName }
