package command

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/framework"
)

// A Program is a command line for a problem of your own. It has the commands solve,
// compare, tune, report, worker and strategies, with the search flags of grasp.
type Program struct {
	// Name is that of the command, and of the kind of problem in results. It is made of
	// letters, digits, '-', '_' and '.'.
	Name string
	// Usage is a line for the help.
	Usage string
	// Version tells your builds apart in results. A worker takes runs only from a program
	// that has its own Name, Version and main package.
	Version string

	// Read reads an instance. It gets the file unpacked, if that was gzipped. It may be
	// called from several goroutines.
	Read func(io.Reader) (framework.Problem, error)
	// ReadWith takes the place of Read, for a problem that its file does not settle. It
	// asks for what users give as "--with key=value,key=value", such as a number of colors.
	ReadWith func(io.Reader, *Params) (framework.Problem, error)

	// Constructors and LocalSearches are known by name, beside those of package framework.
	Constructors  []FrameworkConstructor
	LocalSearches []FrameworkSearch
}

// Main runs the command line of this process, and exits as [Main] does. If the problem's
// state has a String method, solve prints the answer with it.
func (p Program) Main() { runProcess(p.setUp) }

// A program is a Program that has been checked.
type program struct {
	Program
	kind *frameworkKind
}

func (p Program) setUp(a *app) (err error) {
	switch {
	case !strategyName.MatchString(p.Name):
		return fmt.Errorf("the program's Name is %q; a name is made of letters, digits, '-', '_' and '.'", p.Name)
	case (p.Read == nil) == (p.ReadWith == nil):
		return errors.New("the program needs either Read or ReadWith")
	}
	own := &program{Program: p}
	if own.kind, err = newFrameworkKind(p.Name, own.decode, p.Constructors, p.LocalSearches); err != nil {
		return err
	}
	a.name, a.usage, a.files, a.version = p.Name, p.Usage, "FILE...", p.version(a.version)
	if a.usage == "" {
		a.usage = "solve " + p.Name + " with GRASP, and compare its strategies"
	}
	a.program, a.reader, a.kinds = own, own, []*kind{&own.kind.kind}
	a.commands = []*cli.Command{
		a.programSolveCommand(), a.compareCommand(), a.tuneCommand(), a.reportCommand(), a.workerCommand(), a.strategiesCommand(), a.completionCommand(),
	}
	for _, command := range a.commands {
		a.rename(command)
	}
	return nil
}

// version names the main package too, since two programs may have chosen one name.
func (p Program) version(ofGrasp string) string {
	main := p.Name
	if info, ok := debug.ReadBuildInfo(); ok && info.Path != "" {
		main = info.Path
	}
	return strings.TrimSpace(main+" "+p.Version) + " on grasp " + ofGrasp
}

// examples returns those of a command's description. The first lacks the command's name,
// and is for a [Program]; the others are for grasp.
func (a *app) examples(ofProgram string, ofGrasp ...string) string {
	if a.program != nil {
		return examples(a.name + " " + ofProgram)
	}
	return examples(ofGrasp...)
}

// graspCommand finds where a help text quotes a command line of grasp.
var graspCommand = regexp.MustCompile(`\bgrasp (solve|compare|tune|report|worker|strategies|completion)\b`)

// rename makes a command's help speak of the program.
func (a *app) rename(command *cli.Command) {
	texts := []*string{&command.UsageText, &command.Description}
	for _, flag := range command.Flags {
		switch flag := flag.(type) {
		case *cli.GenericFlag:
			texts = append(texts, &flag.Usage)
		case *cli.BoolFlag:
			texts = append(texts, &flag.Usage)
		}
	}
	for _, text := range texts {
		*text = strings.ReplaceAll(graspCommand.ReplaceAllString(*text, a.name+" $1"), "testdata/", "")
	}
}
