package format

// This file takes a file through the steps of reading. The packages under internal/input do the work.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/detect"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/places"
	"github.com/grasp/grasp/internal/input/sets"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/output/shell"
	"github.com/grasp/grasp/internal/output/spell"
	"github.com/grasp/grasp/problem"
)

// ReadFile reads the instance in the named file. A name such as "town.gpkg#blocks" stands
// for a layer, or for a sheet.
func ReadFile(name string, options Options) (*Input, error) {
	file, _ := decode.CutSheet(name)
	f, err := options.files().OpenFile(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(f, name, options)
}

// Read reads an instance from in. The name is for messages, and its extension
// helps to recognize the format.
func Read(in io.Reader, name string, options Options) (_ *Input, err error) {
	defer export(&err)
	r, err := newReader(options)
	if err != nil {
		return nil, err
	}
	_, part := decode.CutSheet(name)
	if r.main, err = r.Files.Read(in, name, cmp.Or(part, options.Sheet)); err != nil {
		return nil, err
	}
	r.Loaded = append(r.Loaded, r.main)
	return r.run(r.openRecords, func() error { return places.LoadBeside(r.Draft) }, r.recognize, r.readMain)
}

// ReadFiles reads a test suite from files that hold one test each, and from folders of such
// files. A test is named by its file. One name that is no folder is read as by [ReadFile],
// and so is the shapefile of a folder that has no other layer.
//
// The files are read on all cores, so Options.Open must be safe for concurrent use.
// Memory goes by what the tests cover, and by one file for each core.
func ReadFiles(names []string, options Options) (_ *Input, err error) {
	if len(names) == 0 {
		return nil, errors.New("there is no file to read")
	} else if len(names) == 1 {
		if name, err := source.ShapefileIn(names[0]); err != nil {
			return nil, err
		} else if !source.IsFolder(name) {
			return ReadFile(name, options)
		}
	}
	defer export(&err)
	r, err := newReader(options)
	if err != nil {
		return nil, err
	}
	r.main = &source.File{Settings: r.Files, Name: NameOfFiles(names), Container: "files"}
	if at := slices.IndexFunc(names, source.IsLayerFile); at >= 0 {
		return nil, r.main.Errorf(0, "layers are not read together").Try("name that of the demand alone, as in %s, and that of the sites with %s", shell.Quote(names[at]), option.Sites)
	} else if r.format != "" && !slices.Contains(suite.Formats(), r.format) {
		return nil, r.main.Errorf(0, "the format %s takes one file", r.format).Try("several files, or a folder, must hold one test each")
	}
	return r.run(func() error { return r.takeSuite(suite.ReadFiles(r.main, names, r.suiteOptions(), r.Builder)) }, r.checkOptions)
}

// NameOfFiles returns what messages call the files of one instance.
func NameOfFiles(names []string) string {
	if len(names) == 1 {
		return names[0]
	}
	return fmt.Sprintf("%s and %d more", names[0], len(names)-1)
}

// A reader is a draft, with what only this package knows of it.
type reader struct {
	*draft.Draft
	options    Options
	main       *source.File
	format     string
	suite      *suite.Suite // nil unless the sets are tests
	unrecorded []string
	ruleReader
}

func newReader(o Options) (*reader, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	files := o.files()
	files.KeepJSON = o.Format == JSON
	if rules := o.allRules(); rules.Groups != "" && len(rules.Quotas) == 0 {
		files.Notes.Add(fault.New("%s is not used without %s", rules.Groups, option.Quota))
	}
	return &reader{Draft: draft.New(o.draft(), files), options: o, format: string(o.Format)}, nil
}

// run takes the steps that read the main file, and then those that are the same for every format.
func (r *reader) run(steps ...func() error) (*Input, error) {
	for _, step := range append(steps,
		func() error { return r.readTrait(r.Weights, draft.Weight, option.Weights) },
		func() error { return r.readTrait(r.Costs, draft.Cost, option.Costs) },
		func() error { return r.readTrait(r.Groups, draft.Group, option.Groups) },
		r.readOnly,
	) {
		if err := step(); err != nil {
			return nil, err
		}
	}
	in := &Input{
		Builder: r.Builder, Format: Format(r.format), Limit: r.Limit, Geometry: exportGeometry(r.Geometry), Travel: exportTravel(r.Travel, r.NumElements()),
		Headers: r.Headers, CostUnit: Unit(r.CostUnit), Existing: r.Existing, Unrecorded: r.unrecorded, Reading: r.reading(), memberships: r.Files.Limits.Memberships,
	}
	if s := r.suite; s != nil {
		in.Suite = &Suite{Counts: s.Counts, Branches: s.Branches, Files: s.Files, HasCosts: r.Costs != "", Unrecorded: r.unrecorded}
		if r.CostUnit.Base() == "s" {
			in.Suite.TimeUnit = in.CostUnit
		}
	}
	if err := cmp.Or(r.takeCapacities(in), r.readRules(in)); err != nil {
		return nil, err
	}
	in.Notes, in.sources = spell.Notes(*r.Files.Notes), r.Sources
	for i, note := range *r.Files.Notes {
		if errors.Is(note, draft.ErrInSources) {
			in.repeated = append(in.repeated, in.Notes[i])
		}
	}
	return in, nil
}

// openRecords makes a table of a list of objects in JSON, unless that has a format of its own.
func (r *reader) openRecords() error {
	if f := r.main; slices.Contains([]Format{"", Pairs, Matrix, Points, Edges}, r.options.Format) && f.HoldsRecords() && !suite.IsTimes(f) && Format(detect.ByStart(f)) == JSON {
		return f.OpenRecords()
	}
	return nil
}

func (r *reader) recognize() (err error) {
	if r.format == "" {
		r.format, err = detect.Recognize(r.Draft, r.main)
	}
	if Format(r.format) == JSON && r.Reach.By == option.Bands { // It has distances only with bands of its own.
		r.Reach = draft.Reach{}
	}
	return err
}

func (r *reader) checkOptions() error {
	switch stray := detect.Named(r.format).Stray(r.Draft); {
	case r.main.Database != nil && Format(r.format) != CoverageDB:
		return r.main.Errorf(0, "this is an SQLite database, and not in the format %s", r.format)
	case stray != "":
		return r.main.Errorf(0, "%s does not apply to the format %s", stray, r.format)
	case r.Sites == "" && len(r.SiteColumns) > 0:
		return r.main.Errorf(0, "%s needs %s", option.SiteColumns, option.Sites)
	}
	return nil
}

func (r *reader) readMain() error {
	format := detect.Named(r.format)
	if err := r.checkOptions(); err != nil {
		return err
	} else if format.Read == nil {
		return r.takeSuite(suite.Read(r.main, r.suiteOptions(), r.Builder))
	}
	if r.Sources = format.Sources; r.Transpose {
		slices.Reverse(r.Sources.Names[:])
	}
	switch err := format.Read(r.Draft, r.main); {
	case err != nil:
		return err
	case r.Tables == nil && len(r.main.Valueless()) > 0: // A table has checked the columns that it uses.
		return r.main.CheckValues()
	case r.NumSets() == 0:
		return r.main.Errorf(0, "there are no sets in this file, read as %s", r.format)
	case r.StoredRules.Text != "":
		return r.jsonRules(r.StoredRules)
	}
	return nil
}

func (r *reader) suiteOptions() suite.Options {
	return suite.Options{Format: r.format, Branches: r.Branches, Separator: r.Separator(), Beside: []string{r.Costs, r.Weights, r.Only}}
}

func (r *reader) takeSuite(s *suite.Suite, err error) error {
	if err == nil {
		r.suite, r.format, r.Memberships = s, s.Format, s.Memberships
		r.Sources = draft.Sources{Names: [2]string{s.SetsFrom, s.ElementsFrom}, Amounts: [2]string{"", s.WeightsFrom}}
	}
	return err
}

// readTrait reads the file of an option, if it names one. Costs may also be the run times of tests, in a file or a folder.
func (r *reader) readTrait(name string, trait *draft.Trait, by option.Name) (err error) {
	if name == "" {
		return nil
	}
	f := &source.File{Settings: r.Files, Name: name}
	if trait != draft.Cost || !source.IsFolder(name) {
		if f, err = r.LoadBeside(name); err != nil {
			return err
		} else if trait != draft.Cost || !suite.IsTimes(f) {
			return sets.ReadTrait(r.Draft, f, trait, by)
		}
	}
	r.CostUnit, r.Sources.Amounts[draft.Sets.Index] = "s", draft.RunTimes
	r.unrecorded, err = suite.SetTimes(f, suite.TimeOptions{Suite: r.suite, Conflicts: r.Conflicts, Decimal: r.Table.Decimal, SkipUnmatched: r.Unmatched == SkipUnmatched}, r.Builder)
	return err
}

// readOnly drops the elements that the file of Only does not list.
func (r *reader) readOnly() error {
	if r.Only == "" {
		return nil
	}
	f, err := r.LoadBeside(r.Only)
	if err != nil {
		return err
	}
	keep, err := sets.ReadOnly(r.Draft, f)
	if err != nil {
		return err
	}
	r.Keep(keep)
	if r.keepElements(keep); r.suite != nil {
		r.suite.Files = draft.Kept(r.suite.Files, keep)
	}
	return nil
}

// takeCapacities gives every set its own, if they are asked for.
func (r *reader) takeCapacities(in *Input) error {
	if !r.options.Capacities {
		return nil
	}
	c := r.Traits[draft.Capacity]
	if c == nil {
		by := map[bool]option.Name{false: option.Columns, true: option.SiteColumns}[r.Sites != ""]
		return r.main.Errorf(0, "%s needs each site's capacity, from a column headed capacity", draft.Capacity.Option).Use("to name another column", by.Is("capacity=HEADER"))
	}
	for s, value := range lex.Extend(c.Values, r.NumSets()) {
		if in.Capacities = append(in.Capacities, value.Number); value.Line == 0 && !r.Unlisted[problem.Set(s)] {
			return c.Table.Errorf(0, "%s does not list every set", c.Table.Heading(c.Column)).Try("give each a row, with 0 if it serves none")
		}
	}
	r.Sources.Add("capacities", c.Source(), lex.FormatNumber(in.Capacities[0]))
	return nil
}
