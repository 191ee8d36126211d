package cli

import (
	"fmt"
	"strings"
	"testing"
)

// testProgram records what its commands were given.
func testProgram(got *string) *Program {
	command := func(name string) Subcommand {
		return Subcommand{name, func() *Command {
			var verbose bool
			var jobs, all int
			var seed uint64
			var engines []string
			c := &Command{Use: name, Args: MaximumNArgs(2), RunE: func(_ *Command, args []string) error {
				*got = fmt.Sprintf("%s %v %d %d %d %v %v", name, verbose, jobs, all, seed, engines, args)
				return nil
			}}
			c.flags.BoolVarP(&verbose, "verbose", "v", false, "")
			c.flags.IntVarP(&jobs, "jobs", "j", 1, "")
			c.flags.IntVar(&all, "all", 0, "")
			c.flags.Lookup("all").Implied = "99"
			c.flags.StringSliceVar(&engines, "engine", nil, "")
			c.flags.Lookup("engine").Choices = []string{"exact", "duel", "dense"}
			if name == "count" {
				c.flags.Uint64Var(&seed, "seed", 0, "")
			}
			return c
		}}
	}
	return &Program{Name: "p", Commands: []Subcommand{command("solve"), command("count")}, Around: func(*Command) {}}
}

func TestCommandLines(t *testing.T) {
	for line, want := range map[string]string{
		"":                            "solve false 1 0 0 [] []",
		"solve - -v":                  "solve true 1 0 0 [] [-]",
		"a --jobs 4 b":                "solve false 4 0 0 [] [a b]",
		"-vj4":                        "solve true 4 0 0 [] []",
		"-j=010 -v=false":             "solve false 10 0 0 [] []",
		"-jobs -08 -verbose 7":        "solve true -8 0 0 [] [7]",
		"--jobs=0x10 -- count -v":     "solve false 16 0 0 [] [count -v]",
		"--engine count":              "solve false 1 0 0 [count] []",
		"--engine a,b --engine=c":     "solve false 1 0 0 [a b c] []",
		"--all a":                     "solve false 1 99 0 [] [a]",
		"--all 3 a":                   "solve false 1 3 0 [] [a]",
		"-v --seed 09 count count":    "count true 1 0 9 [] [count]",
		"--seed=1_000 count --all=02": "count false 1 2 1000 [] []",
	} {
		var got string
		if err := testProgram(&got).Run(strings.Fields(line)); err != nil || got != want {
			t.Errorf("%q: got %q, %v; want %q", line, got, err, want)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for line, want := range map[string]string{
		"cuont --seed 1":  "did you mean p count?",
		"Solve":           "did you mean p solve?",
		"help cont":       "did you mean p count?",
		"--verbos":        "did you mean --verbose?",
		"--eng=x":         "did you mean --engine?",
		"-vx":             "unknown flag: -vx (see p --help)",
		"count --seed":    "needs an argument: --seed (see p count --help)",
		"count --seed -1": `invalid argument "-1" for --seed: invalid syntax`,
		"a b c":           `unexpected argument "c"`,
		"completion csh":  "choose bash",
	} {
		if err := testProgram(new(string)).Run(strings.Fields(line)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}

func TestCompletions(t *testing.T) {
	for line, want := range map[string]string{
		"co":               "count completion :0",
		"count ":           ":0",
		"count --s":        "--seed :4",
		"--engine d":       "duel dense :4",
		"count --engine=e": "exact :4",
		"--jobs ":          ":0",
		"completion z":     "zsh :4",
	} {
		var out strings.Builder
		err := testProgram(new(string)).complete(&out, strings.Split(line, " "))
		if got := strings.Join(strings.Fields(out.String()), " "); err != nil || got != want {
			t.Errorf("%q: got %q, %v; want %q", line, got, err, want)
		}
	}
}
