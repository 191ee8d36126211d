package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/internal/memory"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// output is where a result goes, and in what form.
type output struct {
	form        string
	qdo         bool
	call        *peerCall // nil for adsat's own lines
	witness     target
	certificate target
	resultFile  target // MiniSat's
	// taken says that standard output has gone to the certificate.
	taken bool
}

func (o *output) addTo(command *cli.Command) {
	o.form, o.witness.what, o.certificate.what = "auto", "witness", "certificate"
	if o.call != nil {
		o.resultFile = target{"result", o.call.resultFile}
	}
	flags := command.Flags()
	addChoiceFlag(command, &o.form, "output", "the form of the result: auto, sat, qdimacs or json", "auto", "sat", "qdimacs", "json")
	flags.BoolVar(&o.qdo, "qdo", false, "the same as --output qdimacs")
	flags.StringVar(&o.witness.path, "witness", "", "also write the witness to this `file`, a graph's as an unsatisfiable CNF")
	flags.StringVar(&o.certificate.path, "certificate", "", "write the verdict's evidence to this `file`: AIGER (.aag: ASCII), DRAT, LRAT (.lrat) or a graph's")
}

// check refuses flags that conflict, and files that cannot be written.
func (o *output) check(input string) error {
	switch {
	case o.qdo && o.form != "auto" && o.form != "qdimacs":
		return fmt.Errorf("--qdo conflicts with --output %s", o.form)
	case o.call != nil && o.form != "auto":
		return fmt.Errorf("--output conflicts with the lines of %s", o.call.name)
	case o.certificate.sameAs(o.witness):
		return errors.New("--witness and --certificate name the same file")
	}
	if err := o.certificate.check(input); errors.Is(err, errIsInput) {
		return err
	} else if err != nil { // the verdict is still worth having
		new(console).warn(err.Error())
		o.certificate.path = ""
	}
	return errors.Join(o.witness.check(input), o.resultFile.check(input))
}

func (o *output) writesFiles() bool {
	return o.witness.path != "" || o.certificate.path != "" || o.resultFile.path != ""
}

func (o *output) style() dimacs.Style {
	switch {
	case o.qdo || o.form == "qdimacs":
		return dimacs.QDIMACSStyle
	case o.form == "sat":
		return dimacs.SATStyle
	case o.form == "json":
		return dimacs.JSONStyle
	default:
		return dimacs.AutoStyle
	}
}

// commentStream is standard output where its form has room for comments.
func (o *output) commentStream() io.Writer {
	if o.form == "json" || o.call != nil || o.witness.path == "-" || o.certificate.path == "-" {
		return os.Stderr
	}
	return os.Stdout
}

// anticipate prepares for a run that ends before finish: it is then UNKNOWN.
func (o *output) anticipate(file *dimacs.File) {
	if file.Problem != nil && o.resultFile.isStored() {
		_ = o.saveResultFile(file, dimacs.Result{}) // finish reports the fault
	}
	ifMemoryIsRefused(func() memory.Farewell { return o.farewell(file, solver.Result{Reason: memory.ErrLimit.Error()}) })
}

func (o *output) farewell(file *dimacs.File, result solver.Result) memory.Farewell {
	var lines strings.Builder
	_ = o.print(&lines, file, printable(result)) // a Builder does not fail
	return memory.Farewell{Stdout: lines.String(), Code: int(o.code(result.Verdict))}
}

// saveCertificate writes a certificate whole or not at all. A failure is only a warning.
func (o *output) saveCertificate(ctx context.Context, c certifier, result solver.Result) {
	ifMemoryIsRefused(func() memory.Farewell {
		words := o.farewell(c.file, result)
		words.Stderr = fmt.Sprintln("adsat: warning:", o.certificate.failure(memory.ErrLimit))
		return words
	})
	write, err := unlessStopped(ctx, func() (writer, error) {
		if o.call != nil && o.call.name == "kissat" && result.Verdict == qbf.Sat {
			return func(io.Writer) error { return nil }, nil // its file is for proofs alone
		}
		return c.pick(ctx, result)
	})
	if err = o.certificate.failure(err); err == nil {
		o.taken = o.certificate.path == "-"
		err = o.certificate.save(ctx, write)
	}
	if err != nil && o.certificate.isStored() {
		err = fmt.Errorf("%w; the file is left from an earlier run", err)
	}
	if err != nil {
		c.options.Warn(err.Error())
	}
}

// finish writes the files and then the result. It returns the exit code as an error.
func (o *output) finish(file *dimacs.File, result solver.Result) error {
	ifMemoryIsRefused(errorFarewell(errors.New("cannot write the result: out of memory")))
	printed := printable(result)
	if err := o.saveResultFile(file, printed); err != nil {
		return err
	}
	if o.witness.path != "" && (result.Negations != nil || result.Assignment != nil) {
		write := func(w io.Writer) error { return dimacs.WriteWitness(w, file, printed) }
		if err := o.witness.save(context.Background(), write); err != nil {
			return err
		}
		if o.witness.path == "-" {
			return o.code(result.Verdict)
		}
	}
	if o.call != nil && result.Verdict == qbf.Unknown {
		fmt.Fprintln(os.Stderr, "adsat: unknown:", result.Reason)
	}
	stream := os.Stdout
	if o.taken {
		stream = os.Stderr
	}
	if err := o.print(stream, file, printed); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return o.code(result.Verdict)
}

func (o *output) saveResultFile(file *dimacs.File, result dimacs.Result) error {
	if o.resultFile.path == "" {
		return nil
	}
	return o.resultFile.save(context.Background(), func(w io.Writer) error {
		return dimacs.WriteResult(w, file, result, dimacs.MiniSatStyle)
	})
}

func (o *output) print(w io.Writer, file *dimacs.File, result dimacs.Result) error {
	if o.call == nil {
		return dimacs.WriteResult(w, file, result, o.style())
	}
	result.Comments = nil
	return o.call.print(w, o.call, file, result)
}

func (o *output) code(verdict qbf.Verdict) exitCode {
	switch {
	case verdict == qbf.Sat:
		return 10
	case verdict == qbf.Unsat:
		return 20
	case o.call != nil:
		return o.call.unknownCode
	default:
		return 0
	}
}

func printable(result solver.Result) dimacs.Result {
	printed := dimacs.Result{Verdict: result.Verdict, Negations: result.Negations, Assignment: result.Assignment}
	if a := result.Annealing; a != nil {
		printed.Comments = append(printed.Comments, fmt.Sprintf("least complexity %.6f after %d restarts", a.LeastComplexity, a.Restarts))
	}
	if result.Verdict == qbf.Unknown && result.Reason != "" {
		printed.Comments = append(printed.Comments, "unknown: "+result.Reason)
	}
	return printed
}
