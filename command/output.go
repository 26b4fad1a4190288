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
	"github.com/grasp/grasp/internal/atomicfile"
	"github.com/grasp/grasp/internal/decode"
	"github.com/grasp/grasp/report"
)

// outputOptions are the flags that say what solve and curve show and write.
type outputOptions struct {
	json, quiet, verbose         bool
	report, geojson, assignments string
}

func (o *outputOptions) flags() []cli.Flag {
	return []cli.Flag{
		boolFlag(&o.json, "json", "print the result as one JSON object"),
		boolFlag(&o.quiet, "quiet", "show no progress and no notes on standard error"),
		boolFlag(&o.verbose, "verbose", "log each better answer and bound on standard error"),
		fileFlag(&o.report, "report", "write a page with the answer, charts and, for points, a map to `FILE.html`"),
		fileFlag(&o.geojson, "geojson", "write the sites, their radii and the demand to `FILE` for a GIS (points only)"),
	}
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
	for _, path := range []string{o.report, o.geojson, o.assignments} {
		switch extension := strings.ToLower(filepath.Ext(path)); {
		case path == "":
			continue
		case path == "-":
			return usagef("standard output holds the result; give a file's name in place of -")
		case slices.ContainsFunc(taken, func(other string) bool { return sameFile(path, other) }):
			return usagef("%s is named twice, and would be overwritten; choose another name", path)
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
var foreignExtensions = []string{".xlsx", ".xls", ".ods", ".docx", ".pdf", ".png", ".jpg", ".svg", ".shp", ".gpkg", ".kml", ".gz", ".zip"}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB) && infoA.Mode().IsRegular()
	}
	return filepath.Clean(a) == filepath.Clean(b)
}

// open loads the command's FILE and says what it read, having checked that the
// output can be written.
func (a *app) open(c *cli.Context, load func(inputSpec, context.Context) (*instance, error), o outputOptions) (*instance, error) {
	file, err := oneFile(c)
	if err != nil {
		return nil, err
	}
	input, err := inputFrom(c, file)
	if err != nil {
		return nil, err
	}
	if err := o.check(append(input.files(), c.String("start"))); err != nil {
		return nil, err
	}
	inst, err := load(input, c.Context)
	switch {
	case err != nil:
		return nil, err
	case o.geojson != "" && inst.geometry == nil:
		return nil, usagef("--geojson needs coordinates, which only the points format has")
	case o.geojson != "" && !inst.geometry.Geographic:
		inst.notes = append(inst.notes, "GeoJSON expects longitude and latitude, but "+o.geojson+" gets x and y as they are; tell your GIS their coordinate system")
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
func (inst *instance) reported() report.Instance {
	return report.Instance{Problem: inst.problem, File: inst.file, Geometry: inst.geometry, Notes: inst.notes}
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
	write := func(path string, content func(io.Writer) error) error {
		if path == "" {
			return nil
		}
		return atomicfile.Write(path, content)
	}
	return errors.Join(write(o.report, page), write(o.geojson, answer.WriteGeoJSON), write(o.assignments, answer.WriteAssignments))
}
