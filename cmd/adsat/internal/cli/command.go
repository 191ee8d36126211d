// Package cli parses adsat's command line: subcommands, GNU-style flags, help and shell completion.
//
// It stands in for cobra and pflag, because pflag imports net. That links the C library wherever a
// C compiler is installed, which alone makes a Go program take two thirds longer to start, and
// lets thread stacks and malloc's arenas exhaust a limit on address space.
package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// Command is a program or one of its subcommands.
type Command struct {
	// Use is the synopsis, which starts with the command's name.
	Use string
	// Short is the line in the list of commands. Long and Example make up the help.
	Short, Long, Example string
	// Epilogue returns text to follow Long. It may be nil.
	Epilogue func() string
	// Args bounds the number of arguments that are not flags.
	Args Arity
	// RunE does the work.
	RunE func(command *Command, args []string) error

	flags   Flags
	program *Program
	path    string
}

// Flags returns the command's flags, to declare or to look up.
func (c *Command) Flags() *Flags { return &c.flags }

// CommandPath returns the words that invoke the command, such as "adsat gen".
func (c *Command) CommandPath() string { return c.path }

// Arity is a range of argument counts.
type Arity struct{ least, most int }

// NoArgs allows flags only.
var NoArgs Arity

// ExactArgs asks for n arguments.
func ExactArgs(n int) Arity { return Arity{n, n} }

// MaximumNArgs allows up to n arguments.
func MaximumNArgs(n int) Arity { return Arity{0, n} }

// MinimumNArgs asks for n arguments or more.
func MinimumNArgs(n int) Arity { return Arity{n, 1 << 30} }

func (a Arity) check(args []string) error {
	switch {
	case len(args) < a.least:
		return fmt.Errorf("too few arguments: got %d of %d", len(args), a.least)
	case len(args) > a.most:
		return fmt.Errorf("unexpected argument %q", args[a.most])
	default:
		return nil
	}
}

// Subcommand names a command. Only the one that runs is built.
type Subcommand struct {
	Name string
	New  func() *Command
}

// Program is a set of commands.
type Program struct {
	Name string
	// Commands are in the order of the help. The first also runs when none is named.
	Commands []Subcommand
	// Around declares the flags that all commands share, and may wrap RunE.
	Around func(*Command)
}

// Run runs the command that the arguments name. Flags may stand on either side of its name.
func (p *Program) Run(args []string) error {
	if len(args) > 0 && strings.HasPrefix(args[0], completeWord) {
		return p.complete(os.Stdout, args[1:])
	}
	command, args, err := p.find(args)
	if err != nil {
		return err
	}
	settings, args, err := command.flags.split(args)
	given := func(name string) bool {
		return slices.ContainsFunc(settings, func(s setting) bool { return s.flag.name == name && s.text != "false" })
	}
	if given(helpFlag) {
		return command.writeHelp(os.Stdout)
	}
	if err == nil {
		err = apply(settings)
	}
	if err == nil && !given("version") { // which, like help, ignores the arguments
		err = command.Args.check(args)
	}
	if err != nil {
		return fmt.Errorf("%w (see %s --help)", err, command.path)
	}
	return command.RunE(command, args)
}

func (p *Program) all() []Subcommand {
	return append(slices.Clip(p.Commands), Subcommand{"completion", p.newCompletionCommand}, Subcommand{"help", p.newHelpCommand})
}

func (p *Program) names() (names []string) {
	for _, sub := range p.all() {
		names = append(names, sub.Name)
	}
	return names
}

func (p *Program) build(sub Subcommand, path string) *Command {
	command := sub.New()
	command.program, command.path = p, path
	command.flags.BoolVarP(new(bool), helpFlag, "h", false, "print this help")
	p.Around(command)
	return command
}

// find returns the command that the first word names, and the other arguments.
func (p *Program) find(args []string) (*Command, []string, error) {
	fallback := p.build(p.Commands[0], p.Name)
	at := fallback.flags.firstWord(args)
	if at < 0 {
		return fallback, args, nil
	}
	word := args[at]
	for _, sub := range p.all() {
		if sub.Name == word {
			return p.build(sub, p.Name+" "+word), slices.Delete(slices.Clone(args), at, at+1), nil
		}
	}
	if _, err := os.Stat(word); err != nil {
		if meant := closest(word, p.names()); meant != "" {
			return nil, nil, fmt.Errorf("%q is neither a file nor a command: did you mean %s %s?", word, p.Name, meant)
		}
	}
	return fallback, args, nil
}
