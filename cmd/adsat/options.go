package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/solver"
)

func newOptionsCommand() *cli.Command {
	return &cli.Command{
		Use:   "options",
		Short: "List the tunables that --set changes",
		Long: `options prints one tunable a line: its name, default, range and meaning. Every value in a range
gives right answers. Tunables follow the engines, so a later release may have other ones.`,
		RunE: func(*cli.Command, []string) error {
			tunables, width := solver.Tunables(), 0
			for _, row := range tunables {
				width = max(width, len(row.Name))
			}
			var list strings.Builder
			for _, row := range tunables {
				fmt.Fprintf(&list, "%-*s %10s %-16s %s\n", width, row.Name, decimal(row.Default), decimal(row.Min)+".."+decimal(row.Max), row.Help)
			}
			_, err := os.Stdout.WriteString(list.String())
			return err
		},
	}
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// setFlag takes NAME=VALUE, where the value is a number, true or false.
type setFlag struct{ options *solver.Options }

func (f setFlag) Set(text string) error {
	name, word, _ := strings.Cut(text, "=")
	value, err := strconv.ParseFloat(word, 64)
	switch {
	case word == "true":
		value = 1
	case err != nil && word != "false":
		return errors.New("want NAME=NUMBER, with a name from adsat options")
	}
	if f.options.Set == nil {
		f.options.Set = map[string]float64{}
	}
	f.options.Set[name] = value
	return solver.Options{Set: f.options.Set}.Validate()
}

func (setFlag) String() string { return "" }

func (setFlag) Type() string { return "NAME=VALUE" }
