package cli

import (
	"fmt"
	"strings"
)

// setting is a flag with the value that the command line gives it.
type setting struct {
	flag *Flag
	text string
}

func isFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' }

// split tells the flags from the other arguments. It returns the settings so far with an error.
func (f *Flags) split(args []string) (settings []setting, words []string, err error) {
	for len(args) > 0 && err == nil {
		switch arg := args[0]; {
		case arg == "--":
			return settings, append(words, args[1:]...), nil
		case isFlag(arg):
			var taken []setting
			taken, args, err = f.take(arg, args[1:])
			settings = append(settings, taken...)
		default:
			words, args = append(words, arg), args[1:]
		}
	}
	return settings, words, err
}

// firstWord returns the place of the first argument that is neither a flag nor its value, or -1.
// An unknown flag may be a subcommand's, and is taken to have a value.
func (f *Flags) firstWord(args []string) int {
	for rest := args; len(rest) > 0 && rest[0] != "--"; {
		arg := rest[0]
		if !isFlag(arg) {
			return len(args) - len(rest)
		}
		var err error
		_, rest, err = f.take(arg, rest[1:])
		attached := strings.Contains(arg, "=") || arg[1] != '-' && len(arg) > 2
		if err != nil && !attached && len(rest) > 0 {
			rest = rest[1:]
		}
	}
	return -1
}

// take reads the flag in arg, or the several letters in it, and returns the arguments that follow
// its value. A flag's full name may have one dash, as in Go's own programs.
func (f *Flags) take(arg string, next []string) ([]setting, []string, error) {
	name, text, attached := strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
	if flag := f.Lookup(name); flag != nil {
		s, next, err := flag.withValue(text, attached, next)
		return []setting{s}, next, err
	}
	if arg[1] == '-' {
		return nil, next, f.unknown("--"+name, name)
	}
	var settings []setting
	for letters := arg[1:]; letters != ""; letters = letters[1:] {
		flag := f.byLetter(letters[:1])
		if flag == nil {
			return nil, next, f.unknown(arg, name)
		}
		text, hasEquals := strings.CutPrefix(letters[1:], "=")
		if hasEquals || flag.Implied == "" {
			s, next, err := flag.withValue(text, len(letters) > 1, next)
			return append(settings, s), next, err
		}
		settings = append(settings, setting{flag, flag.Implied})
	}
	return settings, next, nil
}

func (f *Flags) byLetter(letter string) *Flag {
	for _, flag := range f.list {
		if flag.letter == letter {
			return flag
		}
	}
	return nil
}

func (f *Flags) unknown(arg, name string) error {
	var names []string
	for _, flag := range f.list {
		names = append(names, flag.name)
	}
	if meant := closest(name, names); meant != "" {
		return fmt.Errorf("unknown flag: %s; did you mean --%s?", arg, meant)
	}
	return fmt.Errorf("unknown flag: %s", arg)
}

func (flag *Flag) withValue(text string, attached bool, next []string) (setting, []string, error) {
	switch {
	case attached:
		return setting{flag, text}, next, nil
	case len(next) > 0 && (flag.Implied == "" || flag.value.Type() != "" && isDigits(next[0])):
		return setting{flag, next[0]}, next[1:], nil
	case flag.Implied != "":
		return setting{flag, flag.Implied}, next, nil
	default:
		return setting{flag: flag}, next, fmt.Errorf("flag needs an argument: --%s", flag.name)
	}
}

func apply(settings []setting) error {
	for _, s := range settings {
		if err := s.flag.value.Set(s.text); err != nil {
			return fmt.Errorf("invalid argument %q for --%s: %w", s.text, s.flag.name, err)
		}
		s.flag.changed = true
	}
	return nil
}
