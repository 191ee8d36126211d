// Package report turns stored results into tables, CSV files and plots.
package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/adsat-solver/adsat/bench/internal/plot"
)

// Output is where a report goes. It keeps the first error, and writes nothing after it.
type Output struct {
	Dir  string
	Text io.Writer
	Warn func(line string)

	written []string
	err     error
}

func (o *Output) printf(format string, args ...any) {
	if o.err == nil {
		_, o.err = fmt.Fprintf(o.Text, format, args...)
	}
}

// finish names the files written.
func (o *Output) finish() error {
	o.printf("Wrote to %s: %s\n", printable(o.Dir), strings.Join(o.written, " "))
	return o.err
}

// save writes a file, or removes what an earlier report left when there is no content.
func (o *Output) save(name string, content []byte) {
	if o.err == nil {
		o.err = os.MkdirAll(o.Dir, 0o777)
	}
	if o.err != nil {
		return
	}
	path := filepath.Join(o.Dir, name)
	if content != nil {
		o.err, o.written = os.WriteFile(path, content, 0o666), append(o.written, name)
	} else if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		o.err = err
	}
}

func (o *Output) figure(name string, f plot.Figure) {
	var content []byte
	if !f.Empty() {
		content = f.SVG()
	}
	o.save(name, content)
}

// A cell is a string, an int, or a float64, of which NaN stands for no value.
type cell struct {
	column string
	value  any
}

// table is rows that have the same columns.
type table [][]cell

func (o *Output) csv(name string, t table) {
	if len(t) == 0 {
		o.save(name, nil)
		return
	}
	rows := make([][]string, len(t)+1)
	for _, c := range t[0] {
		rows[0] = append(rows[0], c.column)
	}
	for i, row := range t {
		for _, c := range row {
			rows[i+1] = append(rows[i+1], csvField(c.value))
		}
	}
	var content bytes.Buffer
	o.err = errors.Join(o.err, csv.NewWriter(&content).WriteAll(rows))
	o.save(name, content.Bytes())
}

func csvField(value any) string {
	switch v := value.(type) {
	case string:
		// A spreadsheet would take these for the start of a formula.
		if strings.IndexAny(strings.TrimLeft(v, " \n"), "=+-@\t\r") == 0 {
			return "'" + v
		}
		return v
	case float64:
		if math.IsNaN(v) {
			return ""
		}
		return strconv.FormatFloat(math.Round(v*1e6)/1e6, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}

// print aligns a table, without the columns that have no value.
func (o *Output) print(t table) {
	if len(t) == 0 {
		return
	}
	lines := make([]string, len(t)+1)
	for column, head := range t[0] {
		fields, used := []string{head.column}, false
		for _, row := range t {
			field := textField(row[column].value)
			fields, used = append(fields, cmp.Or(field, "-")), used || field != ""
		}
		for i := 0; used && i < len(lines); i++ {
			lines[i] += fields[i] + "\t"
		}
	}
	var aligned strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(w, strings.Join(lines, "\n"))
	o.err = errors.Join(o.err, w.Flush())
	o.printf("%s\n", aligned.String())
}

func textField(value any) string {
	if v, isFloat := value.(float64); isFloat {
		return formatKnown("%.3f", v)
	}
	return printable(fmt.Sprint(value))
}

// formatKnown formats numbers, or returns "" if one of them is NaN.
func formatKnown(format string, numbers ...float64) string {
	args := make([]any, len(numbers))
	for i, number := range numbers {
		if args[i] = number; math.IsNaN(number) {
			return ""
		}
	}
	return fmt.Sprintf(format, args...)
}

// printable quotes text that would otherwise break a line or command a terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return strconv.Quote(text)
	}
	return text
}
