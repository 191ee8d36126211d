package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

// The shells' scripts run "PROGRAM __complete WORD...", whose last word is the one being typed. It
// prints a candidate a line, and then whether files are wanted. This is cobra's protocol, so
// scripts that were installed from an earlier release keep working.
const (
	completeWord = "__complete"
	offerFiles   = ":0"
	offerNoFiles = ":4"
)

var shells = []struct{ name, script string }{
	{"bash", `__start_PROGRAM() {
  local IFS=$'\n' line=${COMP_LINE:0:COMP_POINT} words
  IFS=' ' read -ra words <<<"$line"
  [[ $line == *' ' ]] && words+=('')
  COMPREPLY=($("${1/#\~/$HOME}" __complete "${words[@]:1}" 2>/dev/null))
  [[ ${COMPREPLY[*]} == *:4 ]] && compopt +o default 2>/dev/null
  unset "COMPREPLY[${#COMPREPLY[@]}-1]"
}
complete -o default -F __start_PROGRAM PROGRAM
`},
	{"zsh", `#compdef PROGRAM
_PROGRAM() {
  local -a lines=("${(@f)$(${(Q)words[1]/#\~/$HOME} __complete "${(@Q)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)}")
  compset -P '--*='
  compadd -- "${(@)lines[1,-2]}"
  [[ ${lines[-1]} == :4 ]] || _files
}
if [[ ${funcstack[1]} == _PROGRAM ]]; then _PROGRAM; else compdef _PROGRAM PROGRAM; fi
`},
	{"fish", `function __PROGRAM_ask
  set -l words (commandline -opc)
  set -l program (string replace -r -- '^~' $HOME $words[1])
  set -l typed (commandline -ct | string trim -l -c \"\')
  set -l flag (string match -r -- '^--[^=]*=' "$typed")
  $program __complete $words[2..] "$typed" 2>/dev/null | string replace -r -- '^(?!:)' "$flag"
end
complete -c PROGRAM -f -a '(__PROGRAM_ask | string match -v ":?")'
complete -c PROGRAM -F -n 'not contains :4 (__PROGRAM_ask)'
`},
	{"powershell", `Register-ArgumentCompleter -Native -CommandName PROGRAM -ScriptBlock {
  param($typed, $command, $cursor)
  $words = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  $before = @($words | Select-Object -Skip 1)
  & $words[0] __complete @before " $typed" | Select-Object -SkipLast 1
}
`},
}

func (p *Program) newCompletionCommand() *Command {
	command := &Command{
		Use:     "completion bash|zsh|fish|powershell",
		Short:   "Print a shell's completion script",
		Example: "  source <(" + p.Name + " completion bash)",
		Args:    MaximumNArgs(1),
		RunE: func(command *Command, args []string) error {
			if len(args) == 0 {
				return command.writeHelp(os.Stdout)
			}
			for _, shell := range shells {
				if shell.name == args[0] {
					_, err := os.Stdout.WriteString(strings.ReplaceAll(shell.script, "PROGRAM", p.Name))
					return err
				}
			}
			return fmt.Errorf("no completion for %q: choose bash, zsh, fish or powershell", args[0])
		},
	}
	command.flags.BoolVar(new(bool), "no-descriptions", false, "changes nothing, as candidates have no descriptions")
	return command
}

func (p *Program) complete(w io.Writer, words []string) error {
	typed := ""
	if len(words) > 0 {
		// PowerShell drops an empty argument, so its script puts a blank first.
		typed, words = strings.TrimPrefix(words[len(words)-1], " "), words[:len(words)-1]
	}
	if flag, value, attached := strings.Cut(typed, "="); attached && isFlag(typed) {
		typed, words = value, append(words, flag)
	}
	candidates, files := p.candidates(words, typed)
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(c string) bool { return !strings.HasPrefix(c, typed) })
	_, err := fmt.Fprintln(w, strings.Join(append(candidates, files), "\n"))
	return err
}

// candidates returns what may follow some words, and whether a file may.
func (p *Program) candidates(words []string, typed string) (candidates []string, files string) {
	command, args, err := p.find(words)
	if err != nil {
		return nil, offerFiles
	}
	settings, args, err := command.flags.split(args)
	switch {
	case err != nil && len(settings) > 0:
		if choices := settings[len(settings)-1].flag.Choices; choices != nil {
			return choices, offerNoFiles
		}
	case strings.HasPrefix(typed, "-"):
		for _, flag := range command.flags.list {
			candidates = append(candidates, "--"+flag.name)
		}
		return candidates, offerNoFiles
	case command.path == p.Name+" completion":
		for _, shell := range shells {
			candidates = append(candidates, shell.name)
		}
		return candidates, offerNoFiles
	case len(args) == 0 && (command.path == p.Name || command.path == p.Name+" help"):
		return p.names(), offerFiles
	}
	return nil, offerFiles
}
