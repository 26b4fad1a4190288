package suite

// This file finds what is more often a slip in recording than a fact about the tests.

import (
	"slices"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
)

func noteSlips(all *source.File, readers []*reader, items []item, runs []*run) {
	var remarks, roots []string
	for _, r := range readers {
		remarks, roots = append(remarks, r.remarks...), append(roots, r.roots...)
	}
	if len(roots) > 0 && slices.Min(roots) != slices.Max(roots) {
		all.Notef(0, "the reports have different sources, such as %s and %s, whose files were kept apart", fault.Quote(slices.Min(roots)), fault.Quote(slices.Max(roots))).
			Try("if those are copies of one folder, record all tests in the same")
	}
	slices.Sort(remarks)
	for _, remark := range slices.Compact(remarks) {
		all.Notef(0, "%s", remark)
	}
	if test := coversAll(runs, len(items)); test != "" {
		all.Notef(0, "%s alone covers all that the other tests do", fault.Quote(test)).Try("if it is their merged report, leave it out, " +
			"and if the counts ran on from test to test, reset them before each, as with lcov --zerocounters or JaCoCo's append=false")
	}
	if file := unevenBranches(readers, items); file != "" {
		all.Notef(0, "the tests list different branches of %s, as c8 and other users of V8's coverage do, so one number may not be one branch, "+
			"and the chosen tests may miss some", file).Try("record with nyc or Jest's default provider, or leave out %s", option.Branches)
	}
	if slices.ContainsFunc(runs, func(r *run) bool { return r.name == "" && !r.outside && len(r.covers) > 0 }) {
		all.Notef(0, "some records name no test; their lines count in the total, but no test has their hits")
	}
}

// coversAll returns a test that covers all that any does, or "". Where the tool has told the tests apart itself, that is no slip.
func coversAll(runs []*run, items int) (test string) {
	const fewestRuns = 3 // Of two, one may well hold the other.
	lastRun, count, reached, most := make([]int, items), 0, 0, 0
	for _, run := range runs {
		if run.name == "" || run.own || len(run.covers) == 0 {
			continue
		}
		count++
		distinct := 0
		for _, item := range run.covers {
			reached, distinct = reached+lex.Count(lastRun[item] == 0), distinct+lex.Count(lastRun[item] != count)
			lastRun[item] = count
		}
		if distinct > most {
			test, most = run.name, distinct
		}
	}
	if count < fewestRuns || most < reached {
		return ""
	}
	return test
}

// unevenBranches returns a source file of which some section of lcov lists only a part of the branches, or "".
// V8 numbers the branches that a run tells apart, so one number is not one branch in all runs.
func unevenBranches(readers []*reader, items []item) string {
	branches := 0
	for i, it := range items { // They are in the order of their files.
		if i > 0 && it.File != items[i-1].File {
			branches = 0
		}
		branches += lex.Count(it.Detail != "")
		for _, r := range readers {
			if fewest, known := r.fewestBranches[it.File]; known && fewest < branches {
				return it.File
			}
		}
	}
	return ""
}
