package command

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/output/shell"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/solver/plugin"
)

// maxProgramInput is the most bytes of an instance, unpacked. They are kept, to be hashed
// and sent to workers.
const maxProgramInput = 1 << 30

func (p *program) flags() []cli.Flag {
	if p.ReadWith == nil {
		return nil
	}
	return []cli.Flag{stringFlag(new(string), "with", "give the problem its parameters, as `KEY=VALUE,...`")}
}

func (p *program) readFile(c *cli.Context, talk *app, path string) (compare.Solver, *kind, error) {
	solver, err := p.load(c.Context, talk, path, c.String("with"))
	return solver, &p.kind.kind, err
}

func (p *program) readCase(ctx context.Context, talk *app, row format.Case, dir string) (compare.Solver, *kind, error) {
	args, err := shell.Split(row.Arguments)
	if err != nil {
		return nil, nil, err
	}
	var files []string
	with := ""
	for i := 0; i < len(args); i++ {
		switch value, joined := strings.CutPrefix(args[i], "--with="); {
		case joined && p.ReadWith != nil:
			with = value
		case args[i] == "--with" && p.ReadWith != nil && i+1 < len(args):
			i++
			with = args[i]
		case strings.HasPrefix(args[i], "-"):
			return nil, nil, fmt.Errorf("a case cannot have %s among its arguments", args[i])
		default:
			files = append(files, args[i])
		}
	}
	if len(files) != 1 {
		return nil, nil, fmt.Errorf("a case takes one FILE, but got %q", files)
	}
	if !filepath.IsAbs(files[0]) {
		files[0] = filepath.Join(dir, files[0])
	}
	solver, err := p.load(ctx, talk, files[0], with)
	if usage, ok := errors.AsType[usageError](err); ok { // The fault is in the table.
		err = usage.error
	}
	return solver, &p.kind.kind, err
}

// load reads a file. Read has no context, so Ctrl-C leaves it behind.
func (p *program) load(ctx context.Context, a *app, path, with string) (*compare.Framework, error) {
	var solver *compare.Framework
	done := make(chan error, 1)
	go func() {
		data, err := a.unpacked(path)
		if err == nil {
			if solver, err = p.parse(data, with); err != nil && !errors.As(err, new(usageError)) {
				err = fmt.Errorf("%s: %w", path, err)
			}
		}
		done <- err
	}()
	select {
	case err := <-done:
		return solver, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// unpacked returns what a file holds, without gzip and without a byte order mark.
func (a *app) unpacked(path string) ([]byte, error) {
	file, err := a.openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	buffered := bufio.NewReader(file)
	var r io.Reader = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		r, err = gzip.NewReader(buffered)
	}
	var data []byte
	if err == nil {
		data, err = readWithin(r)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return bytes.TrimPrefix(data, []byte("\uFEFF")), nil
}

func readWithin(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxProgramInput+1))
	if len(data) > maxProgramInput {
		return nil, errors.New("an instance may have 1 GiB at most")
	}
	return data, err
}

// parse calls the user's code. The solver writes the parameters on a line, and then the data.
func (p *program) parse(data []byte, with string) (*compare.Framework, error) {
	params, err := parseParams(with)
	if err != nil {
		return nil, usagef("--with: %w", err)
	}
	var problem framework.Problem
	err = plugin.Protect(func() (err error) {
		if p.ReadWith != nil {
			problem, err = p.ReadWith(bytes.NewReader(data), params)
		} else {
			problem, err = p.Read(bytes.NewReader(data))
		}
		return err
	})
	if fault := params.check(nil); fault != nil && (err == nil || params.err != nil) {
		return nil, usagef("--with: %w", fault)
	}
	if err != nil {
		return nil, err
	}
	with = params.spelling(true).full
	solver := p.kind.solver(problem, func(w io.Writer) error {
		_, err := io.Copy(w, io.MultiReader(strings.NewReader(strconv.Quote(with)+"\n"), bytes.NewReader(data)))
		return err
	})
	if with != "" {
		solver.Limit = words.Counted(problem.Items, "item") + "; " + with
	}
	return solver, problem.Check()
}

// decode reads what the solver of parse wrote.
func (p *program) decode(r io.Reader) (framework.Problem, error) {
	data, err := readWithin(r)
	if err != nil {
		return framework.Problem{}, err
	}
	line, data, _ := bytes.Cut(data, []byte("\n"))
	with, err := strconv.Unquote(string(line))
	if err != nil {
		return framework.Problem{}, errors.New("it does not start with its parameters")
	}
	solver, err := p.parse(data, with)
	if err != nil {
		return framework.Problem{}, err
	}
	return solver.Problem, nil
}
