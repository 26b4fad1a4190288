package command

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/shell"
	"github.com/grasp/grasp/internal/output/spell"
	"github.com/grasp/grasp/internal/output/words"
)

// A reading is the plan by which an instance was read, with the flags that say the same.
type reading struct {
	format.Reading
	Flags []string `json:"flags"` // as the arguments of a command
}

// meaningFlags say what a file means, or name other files. No plan can find those, so they are repeated as they were given.
var meaningFlags = strings.Fields("counts directed branches radius at-least crs sites demand weights costs only conflicts unmatched input-limit")

func readingOf(c *cli.Context, inst *instance) reading {
	var settings []option.Setting
	lists := c.IsSet("include-from") || c.IsSet("exclude-from") // They are read later, and may have another encoding.
	for _, s := range inst.reading.Settings {
		if name := option.Name(s.Option); name != option.Encoding || !lists {
			settings = append(settings, name.Is(s.Value))
		}
	}
	r := reading{inst.reading, spell.Arguments(settings)}
	for _, name := range slices.Concat([]string{"encoding", "delimiter", "decimal", "no-header", "split", "columns", "site-columns"}, meaningFlags) {
		switch flag := dashed(name); {
		case !c.IsSet(name) || slices.Contains(r.Flags, flag):
		case !takesValue(findFlag(c.Command, name)):
			r.Flags = append(r.Flags, flag)
		case textsOf(c, name) != nil:
			r.Flags = append(r.Flags, flag, strings.Join(textsOf(c, name), ","))
		default:
			r.Flags = append(r.Flags, flag, c.String(name))
		}
	}
	return r
}

func (r reading) writeText(w io.Writer) {
	plans := r.Beside
	if r.TablePlan != nil {
		plans = slices.Insert(slices.Clone(plans), 0, *r.TablePlan)
	}
	for _, plan := range plans {
		fmt.Fprintf(w, "\n%s\n", safetext.Terminal(plan.File))
		var rows [][]string
		if plan.Header > 0 {
			rows = append(rows, []string{"  header", fmt.Sprint("line ", plan.Header), ""})
		}
		all, _ := draft.RoleNames()
		for _, role := range append(all, draft.By.Name) {
			if column := plan.Roles[role]; column != "" {
				rows = append(rows, []string{"  " + role, column, "because " + plan.Reasons[role]})
			}
		}
		const most = 10
		var skipped []string
		for _, s := range plan.Skipped {
			skipped = append(skipped, fmt.Sprintf("%s (%s)", strings.Join(slices.Compact([]string{strconv.Itoa(s.From), strconv.Itoa(s.To)}), "-"), s.Why))
		}
		if skipped != nil {
			rows = append(rows, []string{"  lines skipped", words.Some(skipped, most), ""})
		}
		if len(plan.Unused) > 0 {
			rows = append(rows, []string{"  not used", words.Some(plan.Unused, most), ""})
		}
		safetext.WriteColumns(w, rows, 0, 1, 2)
	}
	flags := make([]string, len(r.Flags))
	for i, flag := range r.Flags {
		flags[i] = shell.Quote(flag)
	}
	fmt.Fprintf(w, "\nflags  %s\n", safetext.Terminal(strings.Join(flags, " ")))
}
