package command

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/safetext"
)

// An instanceReader reads the instances of compare and tune. It may tell talk what it read.
type instanceReader interface {
	// flags say how to read each FILE. A case has them among its arguments.
	flags() []cli.Flag
	readFile(c *cli.Context, talk *app, path string) (compare.Solver, *kind, error)
	// readCase takes paths to be relative to dir.
	readCase(ctx context.Context, talk *app, row format.Case, dir string) (compare.Solver, *kind, error)
}

// graspReader is the instanceReader of grasp itself.
type graspReader struct{}

func (graspReader) flags() []cli.Flag { return instanceFlags() }

func (graspReader) readFile(c *cli.Context, talk *app, path string) (compare.Solver, *kind, error) {
	input, err := inputFrom(c, path)
	if err != nil {
		return nil, nil, err
	}
	load := input.load
	if input.serving.cover != nil {
		load = input.loadUnlimited
	}
	inst, err := load(c.Context)
	if err != nil {
		return nil, nil, err
	}
	return talk.solverOf(inst)
}

func (graspReader) readCase(ctx context.Context, talk *app, row format.Case, dir string) (compare.Solver, *kind, error) {
	input, err := parseInput(row.Arguments, dir)
	if err != nil {
		return nil, nil, err
	}
	inst, err := input.loadUnlimited(ctx)
	if err != nil {
		return nil, nil, err
	}
	if !inst.limited && input.serving.cover == nil {
		return nil, nil, fmt.Errorf("the arguments of %q need -k N or --budget B", row.Name)
	}
	return talk.solverOf(inst)
}

// solverOf says what was read, and returns it as an experiment takes it.
func (a *app) solverOf(inst *instance) (compare.Solver, *kind, error) {
	if inst.announce(a.stderr); inst.service != nil {
		return a.allocationSolver(inst)
	}
	return compare.Coverage{Problem: inst.problem, Strategies: a.strategies.byName}, a.kinds[0], nil
}

// caseOptions are the flags that take instances from a table.
type caseOptions struct {
	file   string
	suites []string
}

func (o *caseOptions) flags() []cli.Flag {
	return []cli.Flag{
		stringFlag(&o.file, "cases", "take instances from the table `FILE`, with the columns name, arguments and, optionally, reference and suite"),
		listFlag(&o.suites, "suite", "take only the cases whose suite is `NAME`"),
	}
}

// readInstances reads the files among the arguments, each named by its path, and then the
// cases. All must be of one kind.
func (a *app) readInstances(c *cli.Context, cases caseOptions) (instances []compare.Instance, all *kind, err error) {
	if err := cases.check(c, a.reader.flags()); err != nil {
		return nil, nil, err
	}
	add := func(in compare.Instance, k *kind) error {
		if all != nil && k != all {
			return fmt.Errorf("%s asks for %s, but %s for %s; they have other strategies, so compare them apart", in.Name, k.title, instances[0].Name, all.title)
		}
		instances, all = append(instances, in), k
		return nil
	}
	for _, file := range c.Args().Slice() {
		name := safetext.Terminal(filepath.ToSlash(filepath.Clean(file)))
		if slices.ContainsFunc(instances, func(in compare.Instance) bool { return in.Name == name }) {
			return nil, nil, usagef("%s is given twice", file)
		}
		solver, k, err := a.reader.readFile(c, a, file)
		if err != nil && isTableOfCases(file) {
			err = usagef("%s is a table of cases; give it as --cases %[1]s", file)
		} else if err == nil {
			err = add(compare.Instance{Name: name, Solver: solver}, k)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	rows, err := cases.read()
	if err != nil {
		return nil, nil, err
	}
	for _, row := range rows {
		solver, k, err := a.reader.readCase(c.Context, a, row, filepath.Dir(cases.file))
		// A cover is never worth less than 0, so there a reference of 0 means none.
		if _, coverage := solver.(compare.Coverage); coverage && row.Reference < 0 {
			err = fmt.Errorf("the reference is %g; it must be 0 or more", row.Reference)
		} else if err == nil {
			err = add(compare.Instance{Name: row.Name, Solver: solver, Reference: row.Reference, ZeroReference: row.HasReference && !coverage, Suite: row.Suite}, k)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s:%d: %w", cases.file, row.Line, err)
		}
	}
	return instances, all, nil
}

// isTableOfCases reads the file once more, so it leaves out pipes and large files.
func isTableOfCases(file string) bool {
	if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() || info.Size() > 1<<20 {
		return false
	}
	_, err := format.ReadCases(file)
	return err == nil
}

func (o *caseOptions) check(c *cli.Context, fileFlags []cli.Flag) error {
	switch {
	case o.file == "" && len(o.suites) > 0:
		return usagef("--suite needs --cases")
	case c.Args().Present():
		return nil
	case o.file == "":
		return usagef("%s needs a FILE or more, or --cases", c.Command.Name)
	}
	for _, flag := range fileFlags {
		if name := flag.Names()[0]; c.IsSet(name) {
			return usagef("%s applies to each FILE, and there is none; a case has its flags in the column arguments", dashed(name))
		}
	}
	return nil
}

// read returns the rows of the chosen suites.
func (o *caseOptions) read() ([]format.Case, error) {
	if o.file == "" {
		return nil, nil
	}
	rows, err := format.ReadCases(o.file)
	if err != nil || len(o.suites) == 0 {
		return rows, err
	}
	for _, suite := range o.suites {
		if !slices.ContainsFunc(rows, func(row format.Case) bool { return row.Suite == suite }) {
			return nil, fmt.Errorf("%s: no case has the suite %q", o.file, suite)
		}
	}
	return slices.DeleteFunc(rows, func(row format.Case) bool { return !slices.Contains(o.suites, row.Suite) }), nil
}
