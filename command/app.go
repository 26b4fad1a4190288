// Package command is the grasp command line. It is public so that a main of your own
// can add constructors and local searches by name, with [Main] and [Plugins], or have
// the same commands for another problem, with [Program].
package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/version"
)

// setUp makes the app grasp itself.
func (plugins Plugins) setUp(a *app) (err error) {
	if a.strategies, err = newCoverageRegistry(plugins); err != nil {
		return err
	}
	if a.allocation, err = newAllocationKind(plugins); err != nil {
		return err
	}
	a.usage, a.files = "choose the sets that cover the most, with a proven gap", "FILE... (-k N | --budget B)"
	a.reader, a.kinds = graspReader{}, []*kind{coverageKind(a.strategies), &a.allocation.kind}
	a.commands = []*cli.Command{ // in the order of the help text
		a.solveCommand(),
		a.curveCommand(),
		a.infoCommand(),
		a.verifyCommand(),
		a.convertCommand(),
		a.compareCommand(),
		a.tuneCommand(),
		a.reportCommand(),
		a.workerCommand(),
		a.generateCommand(),
		a.paperCommand(),
		a.strategiesCommand(),
		a.completionCommand(),
	}
	return nil
}

// The exit codes.
const (
	exitOK          = 0
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// Main runs the command line of this process with the built-in strategies and
// the given ones, and exits: with 0 on success, 1 on bad input or a failure, 2 on
// bad usage and 130 after Ctrl-C.
func Main(plugins Plugins) { runProcess(plugins.setUp) }

func runProcess(setUp func(*app) error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for the best answer so far; a second one kills.
	context.AfterFunc(ctx, stop)
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(a.run(ctx, setUp, os.Args[1:]))
}

// An app is one run of the command line. Results go to stdout; progress, notes
// and errors go to stderr.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	name, usage, version string
	commands             []*cli.Command
	files                string // how compare and tune are given their instances, for the help
	reader               instanceReader
	kinds                []*kind // of problem, the usual one first

	strategies coverageRegistry // in grasp itself
	allocation *frameworkKind   // and there too
	program    *program         // in any other
}

// run carries out the arguments and returns the exit code. Cancelling ctx is Ctrl-C.
func (a *app) run(ctx context.Context, setUp func(*app) error, args []string) int {
	a.name, a.version = "grasp", version.String()
	help, err := a.dispatch(ctx, setUp, args)
	if err != nil && !errors.Is(err, context.Canceled) {
		a.printError(err)
	}
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case errors.As(err, new(usageError)):
		a.notef("Run %q for the options and an example.", help)
		return exitUsage
	case err != nil:
		return exitFailure
	}
	return exitOK
}

// dispatch runs the command that args name. It also returns the command line that
// shows the help for it.
func (a *app) dispatch(ctx context.Context, setUp func(*app) error, args []string) (help string, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	if err := setUp(a); err != nil {
		return "", err
	}
	help, root := a.name+" --help", a.root()
	if len(args) > 0 {
		if args[0] == completeWord {
			a.complete(root, args[1:])
			return help, nil
		}
		if args[0] == "help" {
			args = append(args[1:min(len(args), 2)], "--help")
		}
		if command := root.Command(args[0]); command != nil {
			help = a.name + " " + command.Name + " --help"
			if args, err = flagsFirst(command, args[1:]); err != nil {
				return help, err
			}
		} else if !strings.HasPrefix(args[0], "-") {
			return help, unknownCommand(root, args[0])
		}
	}
	return help, root.RunContext(ctx, append([]string{a.name}, args...))
}

func unknownCommand(root *cli.App, word string) error {
	var names []string
	for _, command := range root.Commands {
		names = append(names, command.Name)
	}
	if near := nearest(word, names); near != "" {
		return usagef("there is no command %q; the nearest is %s", word, near)
	}
	if info, err := os.Stat(word); err == nil && !info.IsDir() {
		return usagef("there is no command %q; to solve this file, put solve before it", word)
	}
	return usagef("there is no command %q", word)
}

// longFlag finds a flag that the parser's message spells with one dash.
var longFlag = regexp.MustCompile(`(for |for flag |not defined: )-(\w[\w-]+)`)

func (a *app) root() *cli.App {
	onUsageError := func(_ *cli.Context, err error, _ bool) error {
		return usagef("%s", longFlag.ReplaceAllString(err.Error(), "$1--$2"))
	}
	root := &cli.App{
		Name:            a.name,
		HelpName:        a.name,
		Usage:           a.usage,
		Commands:        a.commands,
		Version:         a.version,
		HideHelpCommand: true,
		Reader:          a.stdin,
		Writer:          a.stdout,
		ErrWriter:       a.stderr,
		OnUsageError:    onUsageError,
		ExitErrHandler:  func(*cli.Context, error) {},
		Description:     a.examples("solve a.txt", "grasp solve testdata/cases/example.txt -k 3", "grasp solve --help"),
	}
	for _, command := range root.Commands {
		command.OnUsageError = onUsageError
		command.HideHelpCommand = true // a file may be named "help"
	}
	return root
}

// notef writes a line to standard error. Control characters in it are escaped,
// so it may quote what a file holds.
func (a *app) notef(format string, args ...any) {
	fmt.Fprintln(a.stderr, safetext.Terminal(fmt.Sprintf(format, args...)))
}

// printError gives each of several joined errors a line of its own.
func (a *app) printError(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok && strings.Contains(err.Error(), "\n") {
		for _, each := range joined.Unwrap() {
			a.printError(each)
		}
		return
	}
	a.notef("%s: %v", a.name, err)
}

// A usageError is a fault in the arguments, not in a file.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// usagef returns an error that ends the command with exit code 2.
func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}
