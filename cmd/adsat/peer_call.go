package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
)

// peerCall is a command line that was written for another solver.
type peerCall struct {
	*peer
	args []string
	// resultFile is MiniSat's second file.
	resultFile string
}

func peerNames() (names []string) {
	for _, p := range peers {
		names = append(names, p.name)
	}
	return names
}

// findPeerCall returns the call that --as or the program's own name makes, or nil.
func findPeerCall(command string, args []string) *peerCall {
	name := strings.TrimSuffix(filepath.Base(command), ".exe")
	for i, arg := range args {
		if arg == "--" {
			break
		}
		if given, attached := strings.CutPrefix(arg, "--as="); attached {
			name = given
		} else if arg == "--as" && i+1 < len(args) {
			name = args[i+1]
		}
	}
	for i := range peers {
		if peers[i].name == name {
			return &peerCall{peer: &peers[i], args: args}
		}
	}
	return nil // the flag's own parser refuses a wrong name
}

func (c *peerCall) has(flag string) bool { return slices.Contains(c.args, flag) }

// run solves with the call's arguments put into adsat's words.
func (c *peerCall) run() error {
	solve := func() *cli.Command { return newSolveCommandFor(c) }
	own := solve()
	addProfiling(own)
	args, err := c.translate(own.Flags())
	if err != nil {
		return err
	}
	alone := cli.Program{Name: program.Name, Commands: []cli.Subcommand{{Name: "solve", New: solve}}, Around: addProfiling}
	return alone.Run(args)
}

func (c *peerCall) translate(own *cli.Flags) (flags []string, err error) {
	var files []string
	rest := c.args
	if len(rest) > 0 && rest[0] == "solve" {
		rest = rest[1:]
	}
	for len(rest) > 0 {
		arg := rest[0]
		rest = rest[1:]
		switch {
		case arg == "--":
			files, rest = append(files, rest...), nil
		case len(arg) > 1 && arg[0] == '-':
			words, takesNext, known := c.translateFlag(arg, rest, own)
			if !known {
				return nil, fmt.Errorf("%s is not among the flags of %s that adsat can honour", arg, c.name)
			}
			if flags = append(flags, words...); takesNext && len(rest) == 0 {
				return nil, fmt.Errorf("flag needs an argument: %s", arg)
			} else if takesNext {
				rest = rest[1:]
			}
		case c.takesSeconds && arg != "" && strings.Trim(arg, "0123456789") == "":
			flags = append(flags, "--timeout="+arg)
		default:
			files = append(files, arg)
		}
	}
	if len(files) == 2 && c.secondFile != nil {
		more, err := c.secondFile(c, files[1])
		if err != nil {
			return nil, err
		}
		flags, files = append(flags, more...), files[:1]
	}
	return slices.Concat(flags, []string{"--"}, files), nil
}

// translateFlag returns adsat's words for a flag, and whether its value is the next argument.
func (c *peerCall) translateFlag(arg string, next []string, own *cli.Flags) (words []string, takesNext, known bool) {
	name, value, attached := strings.Cut(arg, "=")
	if !attached && len(next) > 0 {
		value = next[0]
	}
	for _, pair := range c.flags {
		if pair[0] == arg {
			return strings.Fields(pair[1]), false, true
		}
		if pair[0] == name+"=" && (attached || c.detached) {
			words = strings.Fields(pair[1])
			words[len(words)-1] = strings.Replace(words[len(words)-1], "=", "="+value, 1)
			return words, !attached, true
		}
	}
	bare := strings.TrimPrefix(strings.TrimLeft(arg, "-"), "no-")
	if slices.ContainsFunc(strings.Fields(c.tuning), func(start string) bool { return strings.HasPrefix(bare, start) }) {
		return nil, c.detached && !attached, true
	}
	flag := own.Lookup(strings.TrimLeft(name, "-"))
	if flag != nil && flag.Implied == "" && !attached {
		return []string{arg, value}, true, true
	}
	return []string{arg}, false, flag != nil || slices.Contains([]string{"-h", "--help", "-help", "-v"}, arg)
}

func takeResultFile(call *peerCall, path string) ([]string, error) {
	call.resultFile = path
	return nil, nil
}

// takeProofFile spares, as Kissat does, what looks like a second problem.
func takeProofFile(call *peerCall, path string) ([]string, error) {
	switch filepath.Ext(path) {
	case ".7z", ".bz2", ".gz", ".lzma", ".xz":
		return nil, fmt.Errorf("cannot write a compressed proof to %s", path)
	case ".cnf", ".dimacs":
		if (target{path: path}).isStored() && !call.has("-f") && !call.has("--force") {
			return nil, fmt.Errorf("not writing a proof over %s without -f", path)
		}
	}
	if path == "-" {
		path = "/dev/stdout" // which leaves the status line there
	}
	return []string{"--certificate=" + path}, nil
}
