package command

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/output/shell"
	"github.com/grasp/grasp/problem"
)

// The flags of this file keep their text, and inputFrom parses it, so that a
// table of cases can hold them too.

func textFlag(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }

func textsFlag(name, usage string) cli.Flag {
	return &cli.GenericFlag{Name: name, Usage: usage + " (repeatable)", Value: new(texts)}
}

// texts are the values of a repeated flag, each taken whole.
type texts []string

func (t *texts) Set(text string) error { *t = append(*t, text); return nil }
func (t *texts) String() string        { return strings.Join(*t, " ") }

func textsOf(c *cli.Context, name string) []string {
	if t, ok := c.Generic(name).(*texts); ok {
		return *t
	}
	return nil
}

// limitFlags say how much may be chosen.
func limitFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("k", "choose at most `N` sets"),
		textFlag("budget", "choose sets that cost at most `B` together; it may have a unit, as in 60s"),
	}
}

// inputFlags say how to read a file, and which sets are decided already.
func inputFlags() []cli.Flag {
	roles, _ := draft.RoleNames()
	var formats []string
	for _, f := range format.Readable() {
		formats = append(formats, string(f))
	}
	return []cli.Flag{
		textFlag("format", "read the file as `F`: "+strings.Join(formats, ", ")+" (default: recognize it)"),
		textsFlag("columns", "name a table's columns, as `ROLE=HEADER,...`; the roles are "+strings.Join(roles, ", ")+"; element=file+line joins two"),
		textFlag("split", "a cell or a line is a list whose names `SEP` parts, such as / or blank; none keeps it whole (default: recognize it)"),
		textFlag("radius", "a set covers what is at most `R` away, as in 900, 2km or 15min; without a unit, in the file's own, or metres on the ground"),
		textFlag("at-least", "in place of --radius, where higher is nearer: a pair counts if its score, its weight as an edge, or its value in a matrix is at least `S`"),
		textFlag("sites", "choose among the places in `FILE` (default: the points themselves); beside a travel table, take the sites' costs and places from it"),
		textFlag("demand", "beside a travel table, take the elements' weights and places from `FILE`"),
		textsFlag("site-columns", "name the columns of --sites, as `ROLE=HEADER,...`"),
		textFlag("crs", "coordinates that state no system are in `SYSTEM`: a code such as EPSG:25832, a .prj file, or plane"),
		textFlag("weights", "take the elements' weights from `FILE`, a table of names and numbers"),
		textFlag("costs", "take the sets' costs from `FILE`, a table of names and numbers, or tests' run times as JUnit XML or from go test -json"),
		textsFlag("include", "always choose `SET`"),
		textsFlag("exclude", "never choose `SET`"),
		textsFlag("include-from", "always choose the sets in `FILE`, a list of names or an earlier result"),
		textsFlag("exclude-from", "never choose the sets in `FILE`"),
		textFlag("only", "count only the elements that `FILE` lists"),
		textFlag("sheet", "read the workbook's sheet `NAME` (default: the first)"),
		boolFlag(new(bool), "transpose", "swap sets and elements: a matrix has a column for each set, or the destinations are the sites"),
		boolFlag(new(bool), "counts", "a matrix holds counts, such as hits of a line: any above 0 covers"),
		boolFlag(new(bool), "directed", "a vertex covers only itself and the targets of its edges"),
		boolFlag(new(bool), "branches", "a test covers branches as well as lines, where its coverage has them"),
		boolFlag(new(bool), "no-header", "the table's first row is data; --columns takes numbers"),
		textFlag("header", "the table's header is on `LINE` (default: recognize it)"),
		textFlag("skip-rows", "leave out just these `LINES` of the table, as in 7,12-14, or none (default: its sums and footnotes)"),
		textFlag("fill", "an empty cell stands for the set above it, or for none: `HOW` is down or none (default: recognize it)"),
		textFlag("encoding", "text without a byte-order mark is in `NAME`, such as windows-1250 (default: UTF-8, else Windows-1252)"),
		textFlag("delimiter", "cells are parted by `D`: comma, semicolon, tab, bar or blank (default: recognize it)"),
		textFlag("decimal", "the decimal mark in tables is `MARK`: point or comma (default: recognize it)"),
		textFlag("conflicts", "of two weights for an element, or costs for a set, take `RULE`: first, last, min, max or sum"),
		textFlag("unmatched", "`DO` this with a name in --weights, --costs or --only that matches nothing: skip or add"),
		textsFlag("input-limit", "move a limit on what is read, as `NAME=N`: sets, elements, memberships, line-bytes, json-depth, bytes"),
	}
}

// instanceFlags are all that make an instance of a file.
func instanceFlags() []cli.Flag {
	return slices.Concat(limitFlags(), experimentFlags(), ruleFlags(), inputFlags())
}

// spelled lets --delimiter and --decimal take the character itself.
var spelled = map[string]string{",": "comma", ";": "semicolon", "\t": "tab", `\t`: "tab", "|": "bar", " ": "blank", ".": "point"}

// inputFrom returns what a command's instanceFlags say about a file,
// or about the several files of a test suite.
func inputFrom(c *cli.Context, file string, more ...string) (inputSpec, error) {
	word := func(name string) string { return cmp.Or(spelled[c.String(name)], strings.ToLower(c.String(name))) }
	spec := inputSpec{
		file: file, more: more, stdin: c.App.Reader, include: textsOf(c, "include"), exclude: textsOf(c, "exclude"),
		includeFrom: textsOf(c, "include-from"), excludeFrom: textsOf(c, "exclude-from"), start: c.String("start"), covering: c.IsSet("cover"),
		options: format.Options{
			Format: format.Format(strings.ToLower(c.String("format"))),
			Sites:  c.String("sites"), Demand: c.String("demand"), CRS: c.String("crs"), Weights: c.String("weights"), Costs: c.String("costs"), Sheet: c.String("sheet"),
			Transpose: c.Bool("transpose"), Counts: c.Bool("counts"), Directed: c.Bool("directed"), NoHeader: c.Bool("no-header"),
			Encoding: c.String("encoding"), Delimiter: word("delimiter"), Decimal: word("decimal"),
			Conflicts: word("conflicts"), Unmatched: word("unmatched"), Split: c.String("split"), Only: c.String("only"),
			Branches: c.Bool("branches"), SkipRows: word("skip-rows"), Fill: word("fill"),
		},
	}
	o := &spec.options
	err := parseTexts(c, []textParser{
		{"k", func(text string) error { k, err := parseInt(text, 0); spec.limit = problem.AtMost(k); return err }},
		{"budget", func(text string) (err error) {
			spec.budget, spec.budgetUnit, err = parseQuantity(text)
			spec.limit = spec.limit.And(problem.Budget(spec.budget))
			return err
		}},
		{"radius", func(text string) (err error) {
			o.Radius = new(float64)
			*o.Radius, o.RadiusUnit, err = parseQuantity(text)
			return err
		}},
		{"at-least", func(text string) (err error) {
			o.AtLeast = new(float64)
			if *o.AtLeast, err = lex.ParseNumber(strings.TrimSpace(text)); err != nil {
				return errors.New("it must be a number, in the unit of the scores")
			}
			return nil
		}},
		{"header", func(text string) (err error) { o.Header, err = parseInt(text, 1); return err }},
		{"columns", func(text string) error { return parseColumns(&o.Columns, text) }},
		{"site-columns", func(text string) error { return parseColumns(&o.SiteColumns, text) }},
		{"input-limit", func(text string) error { return parseInputLimits(&o.Limits, text) }},
	})
	if err != nil {
		return spec, err
	}
	if o.Rules, err = rulesFrom(c); err != nil {
		return spec, err
	}
	o.AnyRadius = minimizesRadius(c)
	asked, err := servingFrom(c)
	if spec.serve(asked); err != nil {
		return spec, err
	}
	if len(more) > 0 && (file == stdinName || slices.Contains(more, stdinName)) {
		return spec, usagef("standard input cannot be one of several files, since each test is named by its file")
	}
	// The flags for an earlier answer are empty in a command that lacks them.
	if files := append(spec.files(), c.String("start"), c.String("solution")); slices.Contains(files[slices.Index(files, stdinName)+1:], stdinName) {
		return spec, usagef("only one file can come from standard input")
	}
	if err := o.Check(); err != nil {
		return spec, usageError{err}
	}
	return spec, nil
}

// A textParser reads the text of the flag of that name.
type textParser struct {
	name  string
	parse func(string) error
}

// parseTexts parses each value of the flags that were given.
func parseTexts(c *cli.Context, flags []textParser) error {
	for _, flag := range flags {
		values := textsOf(c, flag.name)
		if values == nil && c.IsSet(flag.name) {
			values = []string{c.String(flag.name)}
		}
		for _, text := range values {
			if err := flag.parse(text); err != nil {
				return usagef("invalid value %q for flag %s: %w", text, dashed(flag.name), err)
			}
		}
	}
	return nil
}

// parseQuantity reads a number that may have a unit.
func parseQuantity(text string) (float64, format.Unit, error) {
	x, unit, err := format.ParseQuantity(text)
	return math.Abs(x), unit, err // -0 is 0.
}

// parseColumns reads "set=name,weight=People, 2020": a comma without an equals
// sign after it belongs to the header.
func parseColumns(columns *map[string]string, text string) error {
	if *columns == nil {
		*columns = map[string]string{}
	}
	last := ""
	for item := range strings.SplitSeq(text, ",") {
		role, header, ok := strings.Cut(item, "=")
		role = strings.ToLower(strings.TrimSpace(role))
		earlier, again := (*columns)[role]
		switch {
		case !ok && last == "":
			return errors.New("it must be like set=HEADER,element=HEADER")
		case !ok:
			(*columns)[last] += "," + item
		case again && earlier != strings.TrimSpace(header):
			return fmt.Errorf("the role %s is given twice", role)
		default:
			(*columns)[role], last = strings.TrimSpace(header), role
		}
	}
	return nil
}

func parseInputLimits(l *format.Limits, text string) (err error) {
	limits := map[string]*int{
		"sets": &l.Sets, "elements": &l.Elements, "memberships": &l.Memberships,
		"line-bytes": &l.LineBytes, "json-depth": &l.JSONDepth, "bytes": &l.Bytes,
	}
	for item := range strings.SplitSeq(text, ",") {
		name, value, _ := strings.Cut(item, "=")
		if limits[name] == nil {
			return errors.New("it must be like memberships=500000000, for sets, elements, memberships, line-bytes, json-depth or bytes")
		}
		if *limits[name], err = parseInt(value, 1); err != nil {
			return err
		}
	}
	return nil
}

// parseInput reads a FILE with instanceFlags, quoted as for a shell.
// Its paths are relative to dir. Its errors are not the command line's, so they
// are no usage errors.
func parseInput(arguments, dir string) (spec inputSpec, err error) {
	defer func() {
		if usage, ok := errors.AsType[usageError](err); ok {
			err = usage.error
		}
	}()
	command := &cli.Command{Name: "a case", Flags: instanceFlags()}
	args, err := shell.Split(arguments)
	if err != nil {
		return spec, err
	}
	if args, err = flagsFirst(command, args); err != nil {
		return spec, err
	}
	set := flag.NewFlagSet(command.Name, flag.ContinueOnError)
	set.SetOutput(io.Discard)
	for _, f := range command.Flags {
		if err := f.Apply(set); err != nil {
			return spec, err
		}
	}
	if err := set.Parse(args[1:]); err != nil {
		return spec, err
	}
	if set.NArg() != 1 {
		return spec, fmt.Errorf("a case takes one FILE, but got %q", set.Args())
	}
	if spec, err = inputFrom(cli.NewContext(new(cli.App), set, nil), set.Arg(0)); slices.Contains(spec.files(), stdinName) {
		return spec, errors.New("a case cannot come from standard input")
	}
	spec.dir = dir
	return spec, err
}
