// Package command is the grasp command line. It is public so that a main of your
// own can add constructors and local searches by name, and get every command for
// them: see [Main] and [Plugins].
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

// commands lists the commands in the order of the help text.
func (a *app) commands() []*cli.Command {
	return []*cli.Command{
		a.solveCommand(),
		a.curveCommand(),
		a.infoCommand(),
		a.verifyCommand(),
		a.convertCommand(),
		a.compareCommand(),
		a.reportCommand(),
		a.workerCommand(),
		a.generateCommand(),
		a.paperCommand(),
		a.strategiesCommand(),
		a.completionCommand(),
	}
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
func Main(plugins Plugins) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for the best answer so far; a second one kills.
	context.AfterFunc(ctx, stop)
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(a.run(ctx, plugins, os.Args[1:]))
}

// An app is one run of the command line. Results go to stdout; progress, notes
// and errors go to stderr.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	strategies     *registry
}

// run carries out the arguments and returns the exit code. Cancelling ctx is Ctrl-C.
func (a *app) run(ctx context.Context, plugins Plugins, args []string) int {
	help, err := a.dispatch(ctx, plugins, args)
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
func (a *app) dispatch(ctx context.Context, plugins Plugins, args []string) (help string, err error) {
	help = "grasp --help"
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	if a.strategies, err = newRegistry(plugins); err != nil {
		return help, err
	}
	root := a.root()
	if len(args) > 0 {
		if args[0] == completeWord {
			a.complete(root, args[1:])
			return help, nil
		}
		if args[0] == "help" {
			args = append(args[1:min(len(args), 2)], "--help")
		}
		if command := root.Command(args[0]); command != nil {
			help = "grasp " + command.Name + " --help"
			if args, err = flagsFirst(command, args[1:]); err != nil {
				return help, err
			}
		} else if !strings.HasPrefix(args[0], "-") {
			return help, unknownCommand(root, args[0])
		}
	}
	return help, root.RunContext(ctx, append([]string{"grasp"}, args...))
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
		Name:            "grasp",
		HelpName:        "grasp",
		Usage:           "choose the sets that cover the most, with a proven gap",
		Commands:        a.commands(),
		Version:         version.String(),
		HideHelpCommand: true,
		Reader:          a.stdin,
		Writer:          a.stdout,
		ErrWriter:       a.stderr,
		OnUsageError:    onUsageError,
		ExitErrHandler:  func(*cli.Context, error) {},
		Description:     examples("grasp solve testdata/cases/example.txt -k 3", "grasp solve --help"),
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
	a.notef("grasp: %v", err)
}

// A usageError is a fault in the arguments, not in a file.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// usagef returns an error that ends the command with exit code 2.
func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}
