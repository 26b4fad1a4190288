package command

import (
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/solver/ranged"
)

type compareOptions struct {
	studyOptions
	summary summaryOptions
}

func (a *app) compareCommand() *cli.Command {
	var o compareOptions
	e, k := &o.experiment, a.kinds[0]
	e.Runs = compare.DefaultRuns
	return &cli.Command{
		Name:      "compare",
		Usage:     "run constructors and local searches with equal effort, and test which is better",
		UsageText: "grasp compare (" + a.files + " | --cases FILE) [--constructor SPEC]... [--local-search SPEC]... [options]",
		Description: "Every constructor meets every local search, on every instance, with the seeds S, S+1, ... Each run has one core.\n" +
			"In a SPEC, a range such as p=1..4 makes an algorithm of each whole number.\n" +
			"With --out, runs are stored as they end, and the same command carries on where it was stopped.\n\n" +
			a.examples(
				"compare a.txt b.txt --constructor randomized --constructor bigstep --local-search tabu --iterations 20 --out study",
				"grasp compare --cases testdata/random/cases.csv --constructor randomized --constructor bigstep:p=2 --iterations 20 --runs 5 --out study",
				"grasp compare testdata/random/1.txt -k 12 --constructor greedy --local-search swap --local-search tabu --time-limit 20ms",
			),
		Flags: slices.Concat(
			category("1. The experiment", append([]cli.Flag{
				listFlag(&o.constructors, "constructor", "compare the constructor `SPEC`; by default "+words.Listed(k.defaultConstructors)),
				listFlag(&o.localSearches, "local-search", "compare the local search `SPEC`; by default "+words.Listed(k.defaultSearches)),
				intFlag(&e.Runs, "runs", 1, "run each algorithm on each instance with `R` seeds"),
			}, o.effortFlags(a.switchFlags())...)),
			category("2. The input", append(o.cases.flags(), a.reader.flags()...)),
			category("3. The machines", append(o.machineFlags(),
				valueFlag(new(bool), "shard", "do only share `I/N` of the runs, with I from 0; 'grasp report' merges the shares", o.parseShard))),
			category("4. The output", append([]cli.Flag{
				stringFlag(&e.Dir, "out", "keep runs.jsonl, summary.csv and report.html in the folder `DIR`"),
				boolFlag(&o.quiet, "quiet", "show no progress and no notes on standard error"),
			}, o.summary.flags()...)),
		),
		Action: func(c *cli.Context) error { return a.compare(c, &o) },
	}
}

// switchFlags are those flags of solve that switch parts of the search on or off.
func (a *app) switchFlags() []cli.Flag {
	return slices.DeleteFunc(a.searchFlags(new(searchOptions)), takesValue)
}

func (o *compareOptions) parseShard(text string) (given bool, err error) {
	e := &o.experiment
	shard, shards, _ := strings.Cut(text, "/")
	if e.Shard, err = parseInt(shard, 0); err == nil {
		e.Shards, err = parseInt(shards, 1)
	}
	if err != nil || e.Shard >= e.Shards {
		return false, errors.New("it must be I/N with I from 0 to N-1, such as 0/8")
	}
	return true, nil
}

// algorithms returns those that the specs name. Where one of stored is the same under
// another spelling, it has that one, so that the folder of an earlier release resumes.
func (o *compareOptions) algorithms(k *kind, stored []compare.Algorithm) ([]compare.Algorithm, error) {
	var storedFirst, storedSecond []string
	for _, a := range stored {
		storedFirst, storedSecond = append(storedFirst, a.Constructor), append(storedSecond, a.LocalSearch)
	}
	constructors, localSearches := o.specs(k)
	constructors, err := spellAll(k.constructors, constructors, storedFirst)
	if err != nil {
		return nil, err
	}
	localSearches, err = spellAll(k.localSearches, localSearches, storedSecond)
	return compare.Cross(constructors, localSearches), err
}

func spellAll(p phase, specs, stored []string) (names []string, _ error) {
	for _, text := range specs {
		expanded, err := expand(p, text)
		if err != nil {
			return nil, err
		}
		for _, spec := range expanded {
			s, err := p.spell(spec)
			if err != nil {
				return nil, err
			}
			name := storedAs(p, s, stored)
			if slices.Contains(names, name) {
				return nil, usagef("%s is given twice", name)
			}
			names = append(names, name)
		}
	}
	return names, nil
}

// storedAs returns the name that stored runs have for a strategy, or else its full spelling.
func storedAs(p phase, s spelling, stored []string) string {
	if slices.Contains(stored, s.short) {
		return s.short
	}
	for _, name := range stored {
		if other, err := p.spell(name); err == nil && other.full == s.full {
			return name
		}
	}
	return s.full
}

// maxExpansion keeps a range that was meant for tune from becoming a comparison of thousands.
const maxExpansion = 200

// expand returns a spec for each whole number of the ranges.
func expand(p phase, text string) ([]string, error) {
	if _, err := p.spell(text); err == nil { // It has no range, or a plug-in takes that as text.
		return []string{text}, nil
	}
	spec, err := ranged.Parse(text)
	if err != nil {
		return nil, usageError{err}
	}
	count := 1.0
	for _, r := range spec.Ranges {
		if count *= r.Count(); !r.Whole {
			return nil, usagef("%s: compare takes a range of whole numbers; give each value of %s a spec of its own, or let tune search the range", text, r.Key)
		}
	}
	if count > maxExpansion {
		return nil, usagef("%s makes %s algorithms, and the most is %d; let tune search the range", text, words.Grouped(count), maxExpansion)
	}
	return slices.Collect(spec.Each), nil
}

// storedAlgorithms returns those of a folder. If it cannot be read, the run will say why.
func storedAlgorithms(dir string) []compare.Algorithm {
	if dir == "" {
		return nil
	}
	results, err := compare.Load(dir)
	if err != nil {
		return nil
	}
	return results.Algorithms()
}

func (a *app) compare(c *cli.Context, o *compareOptions) (err error) {
	e, talk := &o.experiment, a.quietly(o.quiet)
	if c.IsSet("shard") && e.Dir == "" {
		return usagef("--shard needs --out, a folder for each share")
	}
	if err := checkSummaryFolder(c, e.Dir, o.summary.outside); err != nil {
		return err
	}
	stored := storedAlgorithms(e.Dir)
	k, err := o.load(c, talk, func(k *kind) error {
		_, err := o.algorithms(k, stored)
		return err
	})
	if err != nil {
		return err
	}
	if e.Algorithms, err = o.algorithms(k, stored); err != nil {
		return err
	}
	if err := talk.prepareSummary(c, &o.summary, e); err != nil {
		return err
	}
	closeExecutor := o.connect(talk)
	show, stop := talk.showCount("runs")
	started := false
	e.Progress = func(done, total int) {
		if !started && done > 0 {
			talk.notef("resuming: %s holds %d of the %s", e.Dir, done, words.Counted(total, "run"))
		}
		started = true
		show(done, total)
	}
	results, err := compare.Run(c.Context, *e)
	stop()
	if closeErr := closeExecutor(); closeErr != nil {
		err = errors.Join(err, closeErr)
	}
	if results == nil {
		return err
	}
	summary, unfit := a.analyze(results, &o.summary)
	if unfit != nil || summary.Runs == 0 && err != nil {
		return errors.Join(err, unfit)
	}
	if c.Err() != nil && e.Dir != "" {
		talk.notef("interrupted; the same command carries on from here")
	}
	err = errors.Join(err, talk.writeSummary(summary, e.Dir, &o.summary))
	if err == nil && len(summary.Missing) > 0 && e.Shards > 1 {
		talk.notef("shard %d/%d is complete; the missing runs are those of the others. Merge all with: %s report DIR... --out DIR", e.Shard, e.Shards, a.name)
	}
	return err
}
