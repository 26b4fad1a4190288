package format

import (
	"io"
	"strconv"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A reader holds what has been read so far. Each format is a method of it.
type reader struct {
	Options
	ruleReader
	b           *problem.Builder
	memberships int
	limit       problem.Limit
	notes       []string
	geometry    *Geometry
	travel      *Travel
	layers      map[*table.Document]features // those that have shapes
	beside
	stated   bool // The user named the format.
	sources  sources
	universe universe
	headers  map[string]string
	costUnit table.Unit
	suite    *Suite
	tests    []string // the names of its sets
}

// newReader takes options that were checked.
func newReader(options Options) *reader {
	options.Limits = options.Limits.orDefault()
	r := &reader{Options: options, b: problem.NewBuilder(), stated: options.Format != ""}
	r.prepareRules()
	return r
}

// loadFile loads one of the files that go with the main one. A name such as
// "book.xlsx#Sites" stands for a sheet, and "town.gpkg#sites" for a layer.
func (r *reader) loadFile(name string) (*table.Document, error) {
	file, sheet := decode.CutSheet(name)
	f, err := r.open(file)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // It was only read.
	settings := r.settings()
	settings.Beside = true
	return r.load(f, name, sheet, settings)
}

// load makes a document of a file. A layer of a GIS becomes a table.
func (r *reader) load(in io.Reader, name, sheet string, settings table.Settings) (*table.Document, error) {
	if settings.Open = r.openLayer; r.layers == nil {
		r.layers = map[*table.Document]features{}
	}
	d, err := table.Load(in, name, sheet, settings)
	if err == nil && isGeoJSON(d) && (r.Format != JSON || settings.Beside) {
		return r.openGeoJSON(d)
	}
	return d, err
}

func (r *reader) settings() table.Settings {
	return table.Settings{
		Encoding: r.Encoding, Delimiter: r.Delimiter, Decimal: r.Decimal,
		MaxCells: max(r.Limits.Elements/5, 1<<14), MaxBytes: r.Limits.Bytes, MaxLine: r.Limits.LineBytes, Notes: &r.notes,
	}
}

// checkLimits returns an error if one of these counts is past its limit.
func (r *reader) checkLimits(d *table.Document, line, sets, elements, memberships int) error {
	switch l := &r.Limits; {
	case sets > l.Sets:
		return d.PastLimit(line, "sets", "sets", l.Sets)
	case elements > l.Elements:
		return d.PastLimit(line, "elements", "elements", l.Elements)
	case memberships > l.Memberships:
		return d.PastLimit(line, "memberships", "memberships", l.Memberships)
	}
	return nil
}

// countMemberships counts memberships that were just added, and checks all the limits.
func (r *reader) countMemberships(d *table.Document, line, memberships int) error {
	r.memberships += memberships
	return r.checkLimits(d, line, r.b.NumSets(), r.b.NumElements(), r.memberships)
}

// numbered adds the sets or the elements that a header counts, named by their
// numbers, and returns the function that finds one by its number. They need not
// all appear in the file, but it does not allocate by a count far above its size.
func (r *reader) numbered(d *table.Document, kind *side, count int) func(int) int {
	if !canMention(d, count) {
		d.Notef(0, "the header counts %d %ss, far more than the file can mention; only those that it mentions were kept", count, kind.owner.Name)
		return func(n int) int { return kind.add(r.b, strconv.Itoa(n)) }
	}
	for n := range count {
		kind.add(r.b, strconv.Itoa(n+1))
	}
	return func(n int) int { return n - 1 }
}

// canMention reports whether a header's count is in proportion to the size of its file.
func canMention(d *table.Document, count int) bool { return count <= len(d.Text)+100_000 }

// addList adds a name and its list: a set and its elements or, if the file is
// transposed, an element and its sets. It returns the number that the name has.
func (r *reader) addList(name string, list []string) int {
	if !r.Transpose {
		r.universe.see(name, list, r.b.NumSets())
		return int(r.b.AddSet(name, list...))
	}
	e := r.b.AddElement(name)
	for _, set := range list {
		r.b.AddMembers(r.b.AddSet(set), e)
	}
	return int(e)
}
