package command

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/problem"
)

// mostCompared bounds the names that are searched for look-alikes. People do not type more.
const mostCompared = 50_000

// noteLookalikes tells of two names that may be one: of groups, and in the formats that repeat names.
func (inst *instance) noteLookalikes() {
	note := func(file, kind, first, second string) {
		if second == "" {
			return
		}
		pair := fmt.Sprintf("%.80q and %.80q", first, second)
		if decode.Plain(first) == decode.Plain(second) { // Only escapes show the difference.
			pair = fmt.Sprintf("%+.80q and %+.80q", first, second)
		}
		inst.notes = append(inst.notes, fmt.Sprintf("%s: %s look alike, and count as two %ss", file, pair, kind))
	}
	if quotas, _ := inst.problem.Rules().GroupQuotas(); quotas != nil { // The problem was built with them.
		first, second := lookalikes(slices.Values(quotas), func(q problem.Quota) string { return q.Group })
		file := inst.file
		for _, plan := range inst.reading.Beside { // The last table that has groups holds.
			if plan.Roles["group"] != "" {
				file = plan.File
			}
		}
		note(file, "group", first, second)
	}
	switch inst.format {
	case format.Pairs, format.Lines, format.JSON, format.GMT, format.GMX, format.Edges:
	default:
		return
	}
	p := inst.problem.Plain()
	if p.NumSets() <= mostCompared && inst.format != format.Edges { // Its sets are its elements.
		first, second := lookalikes(p.Sets(), p.SetName)
		note(inst.file, "set", first, second)
	}
	if p.NumElements() <= mostCompared {
		first, second := lookalikes(p.Elements(), p.ElementName)
		note(inst.file, "element", first, second)
	}
}

// lookalikes returns the first two names that differ only in case, in width, in a
// final full stop or ".0", or in what cannot be seen.
func lookalikes[ID any](ids iter.Seq[ID], nameOf func(ID) string) (first, second string) {
	seen := map[string]string{}
	for id := range ids {
		name := nameOf(id)
		key := strings.TrimSuffix(name, ".0") // as pandas writes a whole number beside an empty cell
		if strings.Trim(key, "0123456789") != "" {
			key = strings.TrimSuffix(strings.ToUpper(width.Fold.String(decode.Plain(name))), ".")
		}
		if other, ok := seen[key]; ok {
			return other, name
		}
		seen[key] = name
	}
	return "", ""
}
