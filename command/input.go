package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

// stdinName is the file name that stands for standard input.
const stdinName = "-"

// An inputSpec says where an instance is and how to read it.
type inputSpec struct {
	file                     string
	more                     []string // further files and folders, if each holds a test
	dir                      string   // what relative paths start from; "" is the working directory
	stdin                    io.Reader
	options                  format.Options
	limit                    problem.Limit // zero if no flag gave one
	budget                   float64       // that of the limit, if it has one,
	budgetUnit               format.Unit   // which may be in another unit than the costs
	include, exclude         []string
	includeFrom, excludeFrom []string // files
	start                    string   // today's plan, for a change
	serving                  serving
	covering                 bool // The question is to lose no more than a share.
}

// An instance is a problem, and what is known about where it came from.
type instance struct {
	problem *problem.Problem
	// limited says that a flag or the file gave the problem's limit. If neither
	// did, the limit allows all sets.
	limited       bool
	flagged       bool   // it was a flag
	file          string // for messages
	format        format.Format
	lists         format.Options // how to read an answer to it
	notes         []string       // a summary of what was read, then all that was assumed or left out
	roles         string         // that summary in full
	reading       format.Reading
	travel        *format.Travel    // nil unless it has distances
	geometry      *format.Geometry  // nil unless the file has coordinates
	headers       map[string]string // by role
	by            string            // the header of elementGroups
	elementGroups []string
	suite         *format.Suite // nil unless the sets are tests
	// distances is nil unless the radius is left open.
	distances *format.Distances
	service   *service // nil unless an allocation is asked for
	// budgetIn converts a budget with a unit to that of the costs.
	budgetIn func(float64, format.Unit) (float64, error)
	elapsed  time.Duration // reading and building
}

// files returns the names of the files to be read, as they were given.
func (s inputSpec) files() []string {
	return slices.DeleteFunc(slices.Concat([]string{s.file, s.options.Sites, s.options.Demand, s.options.Weights, s.options.Costs, s.options.Only, s.options.Rules.Groups}, s.includeFrom, s.excludeFrom, s.more), func(name string) bool { return name == "" })
}

// load reads the instance, which needs a limit from a flag or from the file.
func (s inputSpec) load(ctx context.Context) (*instance, error) {
	inst, err := s.loadUnlimited(ctx)
	if err == nil && !inst.limited {
		return nil, usagef("say how much may be chosen, with -k N or --budget B")
	}
	return inst, err
}

// loadUnlimited reads the instance, with or without a limit. It returns as soon
// as ctx ends, even while it waits for standard input.
func (s inputSpec) loadUnlimited(ctx context.Context) (*instance, error) {
	var inst *instance
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("internal error while reading %s: %v", s.file, cause)
			}
			done <- err
		}()
		inst, err = s.read()
	}()
	select {
	case err := <-done:
		return inst, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s inputSpec) read() (*instance, error) {
	began := time.Now()
	// Standard input goes by a name that reads well in messages.
	const stdinLabel = "(standard input)"
	options := s.options
	files := []*string{&s.file, &options.Sites, &options.Demand, &options.Weights, &options.Costs, &options.Only, &options.Rules.Groups, &s.start}
	for _, list := range []*[]string{&s.includeFrom, &s.excludeFrom} {
		*list = slices.Clone(*list)
		for i := range *list {
			files = append(files, &(*list)[i])
		}
	}
	for _, name := range files {
		if *name == stdinName {
			*name = stdinLabel
		} else if *name != "" && s.dir != "" && !filepath.IsAbs(*name) {
			*name = filepath.Join(s.dir, *name)
		}
	}
	if s.dir != "" && filepath.Ext(options.CRS) != "" && !strings.Contains(options.CRS, ":") && !filepath.IsAbs(options.CRS) { // a .prj file
		options.CRS = filepath.Join(s.dir, options.CRS)
	}
	options.Open = func(name string) (io.ReadCloser, error) {
		if name == stdinLabel {
			return io.NopCloser(s.stdin), nil
		}
		return os.Open(name)
	}
	names := append([]string{s.file}, s.more...)
	s.file = format.NameOfFiles(names)
	in, err := format.ReadFiles(names, options)
	if err != nil {
		return nil, err
	}
	units := format.Input{CostUnit: in.CostUnit, Suite: in.Suite} // without the builder, which is to be freed
	budgetIn := func(x float64, unit format.Unit) (budget float64, err error) {
		if budget, err = units.Budget(x, unit); err != nil {
			err = fmt.Errorf("%s: %w", s.file, err)
		}
		return budget, err
	}
	if s.budgetUnit != "" {
		budget, err := budgetIn(s.budget, s.budgetUnit)
		if err != nil {
			return nil, err
		}
		s.limit = s.limit.And(problem.Budget(budget))
	}
	limit := cmp.Or(s.limit, in.Limit)
	inst := &instance{
		limited: limit != problem.Limit{}, flagged: s.limit != problem.Limit{},
		file: s.file, format: in.Format, geometry: in.Geometry, travel: in.Travel, headers: in.Headers, suite: in.Suite, budgetIn: budgetIn,
		lists: format.Options{Format: in.Format, Encoding: options.Encoding, Unmatched: options.Unmatched},
	}
	inst.by, inst.elementGroups = cmp.Or(options.Rules.By, options.DefaultRules.By), in.ElementGroups
	if limit != in.Limit && in.Limit != (problem.Limit{}) {
		inst.notes = append(inst.notes, fmt.Sprintf("%s: %s replaces the file's own %s", s.file, limit, in.Limit))
	}
	if inst.service, err = s.serving.read(in, s.file, options.AnyRadius); err != nil {
		return nil, err
	} else if inst.service == nil && options.AnyRadius {
		if inst.distances, err = in.Distances(); err != nil {
			return nil, fmt.Errorf("%s: --minimize radius: %w", s.file, err)
		}
	}
	if limit, err = s.startFromToday(inst, in, options, limit); err != nil {
		return nil, err
	}
	b := in.Builder
	if err := s.readDecided(inst, b, options); err != nil {
		return nil, err
	}
	b.Include(spellings(b, s.include)...)
	if b.Exclude(spellings(b, s.exclude)...); s.covering {
		keepUnrecorded(in)
	}
	size := b.NumSets() + b.NumElements()
	collectAfter(size) // the file's text
	if inst.problem, err = in.Build(cmp.Or(limit, problem.AtMost(b.NumSets()))); err != nil {
		return nil, fmt.Errorf("%s: %w", s.file, err)
	}
	collectAfter(size) // the builder
	paceCollector()
	inst.notes = append(in.Summary(), inst.notes...)
	inst.reading, inst.roles = in.Reading, in.Explain(inst.problem)[0]
	inst.noteRounding()
	inst.noteLookalikes()
	inst.elapsed = time.Since(began)
	return inst, nil
}

// readDecided includes and excludes the sets that --include-from and --exclude-from list.
func (s inputSpec) readDecided(inst *instance, b *problem.Builder, options format.Options) error {
	if len(s.includeFrom)+len(s.excludeFrom) == 0 {
		return nil
	}
	p, err := b.Build(problem.AtMost(b.NumSets())) // A list is read by the names that it has in common with this.
	if err != nil {
		return fmt.Errorf("%s: %w", s.file, err)
	}
	options.Format = "" // Such a list is no solution, and so has no count.
	for i, file := range slices.Concat(s.includeFrom, s.excludeFrom) {
		decide := b.Include
		if i >= len(s.includeFrom) {
			decide = b.Exclude
		}
		stored, err := report.ReadFile(file, p, options)
		if errors.Is(err, format.ErrEmptyList) {
			inst.notes = append(inst.notes, file+": this list names no sets")
			continue
		} else if err != nil {
			return err
		}
		sets, err := stored.Sets()
		if err != nil {
			return err
		}
		for _, set := range sets {
			decide(p.SetName(set))
		}
		inst.notes = append(inst.notes, stored.Notes...)
	}
	return nil
}

// keepUnrecorded includes the tests that ran and left no coverage, but for those that the user excludes.
func keepUnrecorded(in *format.Input) {
	if in.Unrecorded == nil {
		return
	}
	if p, err := in.Builder.Build(problem.AtMost(in.Builder.NumSets())); err == nil { // The caller's build reports a fault.
		in.Builder.Include(slices.DeleteFunc(slices.Clone(in.Unrecorded), func(name string) bool {
			test, _ := p.FindSet(name) // Reading has added it.
			return p.IsExcluded(test)
		})...)
	}
}

// spellings returns the names of sets as the file spells them.
func spellings(b *problem.Builder, names []string) []string {
	spelt := make([]string, len(names))
	for i, name := range names {
		_, spelt[i], _ = decode.Find(name, b.FindSet) // Build reports a name that it lacks.
	}
	return spelt
}

func (inst *instance) noteRounding() {
	const note = "%s: the %s were rounded, so that their sum fits in 15 digits"
	weights, costs := inst.problem.Rounded()
	if weights {
		inst.notes = append(inst.notes, fmt.Sprintf(note, inst.file, "weights"))
	}
	if costs {
		inst.notes = append(inst.notes, fmt.Sprintf(note, inst.file, "costs"))
	}
}

// announce says what was read.
func (inst *instance) announce(w io.Writer) { inst.announceWith(w, inst.notes) }

func (inst *instance) announceWith(w io.Writer, notes []string) {
	p := inst.problem.Plain()
	set := "set"
	if inst.suite != nil {
		set = "test"
	}
	memberships := words.Counted(p.NumMemberships(), "membership")
	if inst.distances != nil || inst.service != nil && inst.service.anyRadius {
		memberships = "and their distances"
	}
	fmt.Fprintf(w, "read %s as %s: %s, %s, %s\n", safetext.Terminal(inst.file), inst.format,
		words.Counted(p.NumSets(), set), words.Counted(p.NumElements(), "element"), memberships)
	writeNotes(w, notes)
}

func writeNotes(w io.Writer, notes []string) {
	for _, note := range notes {
		fmt.Fprintln(w, "note:", safetext.Terminal(note))
	}
}
