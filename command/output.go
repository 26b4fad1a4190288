package command

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/input/crs"
	"github.com/grasp/grasp/internal/output/atomicfile"
	"github.com/grasp/grasp/report"
)

// outputOptions are the flags that say what solve and curve show and write.
type outputOptions struct {
	json, quiet, verbose                 bool
	report, title                        string
	backdrops                            []string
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
		listFlag(&o.backdrops, "backdrop", "draw the lines or areas of `FILE`, such as streets or boundaries, under the page's map"),
		fileFlag(&o.selected, "selected", "write a row for each chosen set to `FILE.csv`"),
		fileFlag(&o.assignments, "assignments", "write each element, the chosen sets that cover it and the nearest one to `FILE.csv`"),
		fileFlag(&o.gpkg, "gpkg", "write the sites, their reach and the demand as layers of the GeoPackage `FILE.gpkg`, which keeps its others"),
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

// A written is an answer or an allocation.
type written interface {
	WriteSelected(io.Writer) error
	WriteAssignments(io.Writer) error
	WriteGeoJSON(io.Writer) error
	SaveGeoPackage(path string) error
}

// An outputFile is one that a flag may name.
type outputFile struct {
	flag, path string
	write      func(written, io.Writer) error // nil for the page, which a curve has of its own, and for the GeoPackage
}

// files returns those that were asked for.
func (o *outputOptions) files() []outputFile {
	return slices.DeleteFunc([]outputFile{
		{"report", o.report, nil},
		{"selected", o.selected, written.WriteSelected},
		{"assignments", o.assignments, written.WriteAssignments},
		{"gpkg", o.gpkg, nil},
		{"geojson", o.geojson, written.WriteGeoJSON},
	}, func(f outputFile) bool { return f.path == "" })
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
	if o.quiet && o.verbose {
		return nil, usagef("--quiet and --verbose contradict each other")
	}
	if o.backdrops != nil && o.report == "" {
		return nil, usagef("--backdrop is drawn on the page, so it needs --report")
	}
	input.options.Attributes = o.geojson+o.gpkg != ""
	inputs := slices.Concat(input.files(), o.backdrops, []string{input.options.CRS})
	if start := c.String("start"); !atomicfile.Same(start, o.selected) { // --selected may bring a plan up to date.
		inputs = append(inputs, start)
	}
	if err := a.checkOutputs(o.files(), inputs); err != nil {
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
	case o.geojson != "" && inst.geometry.Geographic && !onModernDatum(inst.geometry.System):
		inst.notes = append(inst.notes, o.geojson+" gets longitude and latitude on the datum of the input, which may lie some hundred metres from WGS 84; --gpkg keeps the system")
	}
	if byCost := c.IsSet("budget") || c.IsSet("budgets") || c.String("minimize") == "cost"; byCost && inst.suite != nil && !inst.suite.HasCosts {
		inst.notes = append(inst.notes, "the tests have no times, so each costs 1; give their times with --costs")
	}
	if err := inst.readBackdrops(o.backdrops, format.Options{Limits: input.options.Limits, Open: a.openFile}); err != nil {
		return nil, err
	}
	notes := inst.notes
	if name := c.Command.Name; name == "info" || (name == "solve" || name == "curve") && a.printedNotes(notes, o) != nil {
		notes = notes[1:] // What is printed has the summary, and once is enough.
	}
	inst.announceWith(a.quietly(o.quiet).stderr, notes)
	return inst, nil
}

func (inst *instance) readBackdrops(names []string, options format.Options) error {
	for _, name := range names {
		if inst.geometry == nil {
			return usagef("--backdrop needs a map, and %s has no coordinates", inst.file)
		}
		backdrop, err := format.ReadBackdrop(name, inst.geometry, options)
		if err != nil {
			return err
		}
		inst.geometry.Backdrops, inst.notes = append(inst.geometry.Backdrops, backdrop), append(inst.notes, backdrop.Notes...)
	}
	return nil
}

// onModernDatum reports whether a system's degrees are those of GeoJSON. Without a system, they are taken to be.
func onModernDatum(system *format.System) bool {
	if system == nil {
		return true
	}
	defined, err := crs.Parse(system.WKT)
	return err != nil || defined.SharesDatum(crs.WGS84)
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
	return report.Instance{Problem: inst.problem, File: inst.file, Title: o.title, Words: o.words, Geometry: inst.geometry, Travel: inst.travel, Suite: inst.suite, Headers: inst.headers, By: inst.by, ElementGroups: inst.elementGroups, Notes: inst.notes}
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
func sameStream(a, b io.Writer) bool { return os.SameFile(fileBehind(a), fileBehind(b)) }

// writeFiles writes the page and the answer's other files, if they were asked for.
// One that fails does not keep the others back. Call it before print: if standard
// output is a closed pipe, writing to it ends the process.
func (o *outputOptions) writeFiles(page func(io.Writer) error, answer written) error {
	var errs []error
	for _, file := range o.files() {
		switch {
		case file.flag == "gpkg":
			errs = append(errs, answer.SaveGeoPackage(file.path))
		case file.write == nil:
			errs = append(errs, atomicfile.Write(file.path, page))
		default:
			errs = append(errs, atomicfile.Write(file.path, func(w io.Writer) error { return file.write(answer, w) }))
		}
	}
	return errors.Join(errs...)
}
