package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

func (p *Program) newHelpCommand() *Command {
	return &Command{
		Use:   "help [COMMAND]",
		Short: "Print a command's help",
		Args:  MinimumNArgs(0),
		RunE: func(_ *Command, args []string) error {
			command, _, err := p.find(args)
			if err != nil {
				return err
			}
			return command.writeHelp(os.Stdout)
		},
	}
}

func (c *Command) writeHelp(w io.Writer) error {
	var help strings.Builder
	fmt.Fprintln(&help, cmp.Or(c.Long, c.Short))
	if c.Epilogue != nil {
		fmt.Fprintf(&help, "\n%s", c.Epilogue())
	}
	_, synopsis, _ := strings.Cut(c.Use, " ")
	fmt.Fprintf(&help, "\nUsage:\n  %s\n", strings.TrimSpace(c.path+" "+synopsis+" [flags]"))
	if c.Example != "" {
		fmt.Fprintf(&help, "\nExamples:\n%s\n", c.Example)
	}
	if c.path == c.program.Name {
		help.WriteString("\nCommands, each with its own --help:\n")
		for _, sub := range c.program.all() {
			fmt.Fprintf(&help, "  %-12s %s\n", sub.Name, sub.New().Short)
		}
	}
	help.WriteString("\nFlags:\n")
	flags := slices.SortedFunc(slices.Values(c.flags.list), func(a, b *Flag) int { return strings.Compare(a.name, b.name) })
	width := 0
	for _, flag := range flags {
		width = max(width, len(flag.synopsis()))
	}
	for _, flag := range flags {
		fmt.Fprintf(&help, "  %-*s   %s\n", width, flag.synopsis(), flag.description())
	}
	_, err := io.WriteString(w, help.String())
	return err
}

// placeholder names the flag's value.
func (flag *Flag) placeholder() string {
	if parts := strings.Split(flag.usage, "`"); len(parts) == 3 {
		return parts[1]
	}
	return flag.value.Type()
}

func (flag *Flag) synopsis() string {
	letter := "    "
	if flag.letter != "" {
		letter = "-" + flag.letter + ", "
	}
	value := flag.placeholder()
	if value != "" && flag.Implied != "" {
		value = "[" + value + "]"
	}
	return letter + "--" + flag.name + " " + value
}

func (flag *Flag) description() string {
	text := strings.ReplaceAll(flag.usage, "`", "")
	switch initial := cmp.Or(flag.DefValue, flag.value.String()); initial {
	case "", "0", "false", "[]":
		return text
	default:
		return text + " (default " + initial + ")"
	}
}
