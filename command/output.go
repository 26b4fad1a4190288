package command

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/output/atomicfile"
	"github.com/grasp/grasp/report"
)

// outputOptions are the flags that say what solve and curve show and write.
type outputOptions struct {
	json, quiet, verbose                 bool
	report, title                        string
	words                                report.Words
	selected, assignments, geojson, gpkg string
}

func (o *outputOptions) flags() []cli.Flag {
	return []cli.Flag{
		boolFlag(&o.json, "json", "print the result as one JSON object"),
		boolFlag(&o.quiet, "quiet", "show no progress and no notes on standard error"),
		boolFlag(&o.verbose, "verbose", "log each better answer and bound on standard error"),
		fileFlag(&o.report, "report", "write a page with the answer, charts and, with coordinates, a map to `FILE.html`"),
		stringFlag(&o.title, "title", "head the page with `TEXT`"),
		valueFlag(new(bool), "words", "what the page calls things, as `ROLE=WORD,...`, such as site=clinics,weight=people; the roles are site, place, weight, cost, unit", o.parseWords),
		fileFlag(&o.selected, "selected", "write a row for each chosen set to `FILE.csv`"),
		fileFlag(&o.assignments, "assignments", "write each element, the chosen sets that cover it and the nearest one to `FILE.csv`"),
		fileFlag(&o.gpkg, "gpkg", "write the sites, their reach and the demand as layers of the GeoPackage `FILE.gpkg`"),
		fileFlag(&o.geojson, "geojson", "write the same as one collection of GeoJSON to `FILE`"),
	}
}

func (o *outputOptions) parseWords(text string) (given bool, _ error) {
	w := &o.words
	roles := map[string]*string{"site": &w.Site, "set": &w.Site, "place": &w.Place, "element": &w.Place, "weight": &w.Weight, "cost": &w.Cost, "unit": &w.Unit}
	for item := range strings.SplitSeq(text, ",") {
		role, word, _ := strings.Cut(item, "=")
		to := roles[strings.ToLower(strings.TrimSpace(role))]
		if word = strings.TrimSpace(word); to == nil || word == "" {
			return false, errors.New("it must be like site=clinics,weight=people, for site, place, weight, cost or unit")
		}
		*to = word
	}
	return true, nil
}

// An outputFile is one that a flag may name.
type outputFile struct {
	flag, path string
	write      func(*report.Answer, io.Writer) error // nil for the page, which a curve has of its own
}

// files returns those that were asked for.
func (o *outputOptions) files() []outputFile {
	return slices.DeleteFunc([]outputFile{
		{"report", o.report, nil},
		{"selected", o.selected, (*report.Answer).WriteSelected},
		{"assignments", o.assignments, (*report.Answer).WriteAssignments},
		{"gpkg", o.gpkg, (*report.Answer).WriteGeoPackage},
		{"geojson", o.geojson, (*report.Answer).WriteGeoJSON},
	}, func(f outputFile) bool { return f.path == "" })
}

// check finds what would keep the files from being written, before a long search
// is spent on them.
func (o *outputOptions) check(inputs []string) error {
	if o.quiet && o.verbose {
		return usagef("--quiet and --verbose contradict each other")
	}
	var taken []string
	for _, input := range inputs {
		if file, _ := decode.CutSheet(input); file != "" {
			taken = append(taken, file)
		}
	}
	for _, file := range o.files() {
		path := file.path
		switch extension := strings.ToLower(filepath.Ext(path)); {
		case path == "-":
			return usagef("standard output holds the result; give a file's name in place of -")
		case slices.ContainsFunc(taken, func(other string) bool { return sameFile(path, other) }):
			return usagef("%s is named twice, and would be overwritten; choose another name", path)
		case file.flag == "gpkg" && extension != ".gpkg":
			return usagef("the name of a GeoPackage must end in .gpkg, or a GIS does not open it")
		case file.flag != "gpkg" && extension == ".gpkg":
			return usagef("--%s writes no GeoPackage; for that, use --gpkg %s", file.flag, path)
		case slices.Contains(foreignExtensions, extension):
			return usagef("cannot write %s: grasp writes no %s files; choose another name", path, extension)
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
		taken = append(taken, path)
	}
	return nil
}

// foreignExtensions promise what no output is, so that its program would call the file damaged.
var foreignExtensions = []string{".xlsx", ".xls", ".ods", ".docx", ".pdf", ".png", ".jpg", ".svg", ".shp", ".shx", ".dbf", ".prj", ".cpg", ".kml", ".gz", ".zip"}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB) && infoA.Mode().IsRegular()
	}
	return filepath.Clean(a) == filepath.Clean(b)
}

// open loads the command's FILEs and says what it read, having checked that the
// output can be written.
func (a *app) open(c *cli.Context, load func(inputSpec, context.Context) (*instance, error), o outputOptions) (*instance, error) {
	if c.NArg() == 0 {
		return nil, usagef("%s needs a FILE, or - for standard input", c.Command.Name)
	}
	input, err := inputFrom(c, c.Args().First(), c.Args().Tail()...)
	if err != nil {
		return nil, err
	}
	inputs := input.files()
	if start := c.String("start"); !sameFile(start, o.selected) { // --selected may bring a plan up to date.
		inputs = append(inputs, start)
	}
	if err := o.check(inputs); err != nil {
		return nil, err
	}
	inst, err := load(input, c.Context)
	switch {
	case err != nil:
		return nil, err
	case o.geojson+o.gpkg != "" && inst.geometry == nil:
		return nil, usagef("--gpkg and --geojson need coordinates, and %s has none", inst.file)
	case o.geojson != "" && !inst.geometry.Geographic && (inst.geometry.System == nil || inst.geometry.System.Degrees == nil):
		inst.notes = append(inst.notes, "GeoJSON expects longitude and latitude, but "+o.geojson+" gets x and y as they are; see that your GIS has their coordinate system")
	}
	if byCost := c.IsSet("budget") || c.IsSet("budgets") || c.String("minimize") == "cost"; byCost && inst.suite != nil && !inst.suite.HasCosts {
		inst.notes = append(inst.notes, "the tests have no times, so each costs 1; give their times with --costs")
	}
	inst.announce(a.quietly(o.quiet).stderr)
	return inst, nil
}

// watch makes a search show its progress as the flags ask, until stop is called.
func (a *app) watch(config *grasp.Config, o outputOptions, m meter) (stop func()) {
	stop = func() {}
	switch {
	case o.verbose:
		config.Logger = a.logger()
	case !o.quiet:
		config.Progress, stop = a.showProgress(m)
	}
	return stop
}

// reported returns what a report needs to know of an instance.
func (o *outputOptions) reported(inst *instance) report.Instance {
	return report.Instance{Problem: inst.problem, File: inst.file, Title: o.title, Words: o.words, Geometry: inst.geometry, Travel: inst.travel, Suite: inst.suite, Headers: inst.headers, Notes: inst.notes}
}

// A printable is an answer, a curve or a verdict.
type printable interface {
	WriteText(io.Writer) error
	WriteJSON(io.Writer) error
}

func (a *app) print(p printable, asJSON bool) error {
	if asJSON {
		return p.WriteJSON(a.stdout)
	}
	return p.WriteText(a.stdout)
}

// printedNotes returns the notes to print with a result. The JSON has them all. The text
// leaves them out under --quiet, and where the reader has just seen them on standard error.
func (a *app) printedNotes(notes []string, o outputOptions) []string {
	if !o.json && (o.quiet || sameStream(a.stdout, a.stderr)) {
		return nil
	}
	return notes
}

// sameStream reports whether two writers are one terminal, pipe or file.
func sameStream(a, b io.Writer) bool {
	stat := func(w io.Writer) (info os.FileInfo) {
		if file, ok := w.(*os.File); ok {
			info, _ = file.Stat() // Without it, the file is like no other.
		}
		return info
	}
	return os.SameFile(stat(a), stat(b))
}

// writeFiles writes the page and the answer's other files, if they were asked for.
// One that fails does not keep the others back. Call it before print: if standard
// output is a closed pipe, writing to it ends the process.
func (o *outputOptions) writeFiles(page func(io.Writer) error, answer *report.Answer) error {
	var errs []error
	for _, file := range o.files() {
		write := page
		if file.write != nil {
			write = func(w io.Writer) error { return file.write(answer, w) }
		}
		errs = append(errs, atomicfile.Write(file.path, write))
	}
	return errors.Join(errs...)
}
