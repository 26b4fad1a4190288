package sets

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

var asJSON = option.Format.Is("json")

// ReadJSON reads {"sets": {...}, "weights": {...}, "costs": {...}}, or the bare object
// or list of sets. The fields are read in a fixed order, whatever their order in the file.
func ReadJSON(d *draft.Draft, f *source.File) error {
	root, err := f.JSON()
	if err != nil {
		return err
	}
	if root.Is('[') {
		return bareSets(d, root)
	}
	fields := map[string]source.Value{}
	var keys []string
	err = root.EachField("the file", func(key string, value source.Value) error {
		if _, again := fields[key]; again {
			return value.Errorf("the key %s appears twice", fault.Quote(key))
		}
		fields[key], keys = value, append(keys, key)
		return nil
	})
	if err != nil {
		return err
	}
	if subsets := fields["subsets"]; !slices.Contains(keys, "sets") && (subsets.Is('{') || subsets.HoldsLists()) {
		fields["sets"], keys[slices.Index(keys, "subsets")] = subsets, "sets"
	}
	if sets, ok := fields["sets"]; !ok || !sets.Is('{') && !sets.HoldsLists() && !fields["format_version"].IsNumber() {
		if !d.Stated && holdsColumns(keys, fields) {
			return root.Errorf("these lists look like the columns of a table or a matrix").Try("if they are, %s", source.SaveAsTable).Use("if each is a set", asJSON)
		}
		for _, key := range keys {
			switch value := fields[key]; {
			case value.Is('['), d.Stated && value.IsLoneName():
			case value.IsLoneName() && root.HoldsAList():
				return value.Errorf("%s is no list", fault.Quote(key)).Use("if it is a set of one element, as R writes it", asJSON)
			default:
				return value.Errorf(`the set %s must be a list of names, such as ["x", "y"]`, fault.Quote(key)).Try("if this is a table, write it as a list of records, or %s", source.SaveAsTable)
			}
		}
		return bareSets(d, root)
	}
	if all := fields["universe"]; all.Is('[') && !slices.Contains(keys, "elements") {
		fields["elements"], keys[slices.Index(keys, "universe")] = all, "elements"
	}
	version, _ := strconv.Atoi(fields["format_version"].Text) // Its field reports a fault.
	if rules, ok := fields["rules"]; ok && version < rule.FirstVersion {
		f.Notef(rules.Line(), `"rules" count only in a file that has "format_version": %d or more`, rule.FirstVersion)
		delete(fields, "rules")
	}
	for _, field := range []struct {
		key  string
		read func(source.Value) error
	}{
		{"format_version", checkJSONVersion},
		{"elements", func(v source.Value) error { return jsonList(d, v, `"elements"`, func(e string) { d.AddElement(e) }) }},
		{"sets", func(v source.Value) error { return jsonSets(d, v, new(universe)) }},
		{"weights", func(v source.Value) error { return jsonAmounts(d, v, draft.Elements) }},
		{"costs", func(v source.Value) error { return jsonAmounts(d, v, draft.Sets) }},
		{"include", func(v source.Value) error { return jsonList(d, v, `"include"`, func(s string) { d.Include(s) }) }},
		{"exclude", func(v source.Value) error { return jsonList(d, v, `"exclude"`, func(s string) { d.Exclude(s) }) }},
		{"k", func(v source.Value) error { return jsonK(d, v) }},
		{"budget", func(v source.Value) error { return jsonBudget(d, v) }},
		{"rules", func(v source.Value) error { d.StoredRules = v; return nil }},
	} {
		if value, ok := fields[field.key]; ok && !value.Is('n') {
			if err := field.read(value); err != nil {
				return err
			}
		}
		keys = slices.DeleteFunc(keys, func(key string) bool { return key == field.key })
	}
	f.NoteTally(fault.Tally{Count: len(keys), First: cmp.Or(keys...)}, "the field %s is not used")
	return nil
}

func checkJSONVersion(v source.Value) error {
	if version, err := strconv.Atoi(v.Text); err != nil || version < rule.PlainVersion || version > rule.LastVersion {
		return v.Errorf("format_version is %s, and this version of grasp reads up to %d", fault.Quote(v.Text), rule.LastVersion)
	}
	return nil
}

// listedSets is the source of sets that have no names.
const listedSets = "the lists, by position"

// bareSets reads a file that is nothing but sets. Under "sets", as in a stored instance, a name is never in doubt.
func bareSets(d *draft.Draft, sets source.Value) error {
	if err := checkSplit(d, sets); err != nil {
		return err
	}
	var all universe
	err := jsonSets(d, sets, &all)
	all.exclude(d, sets.File, "json")
	return err
}

// jsonSets reads an object of lists, or a list of lists, which are named by their positions.
func jsonSets(d *draft.Draft, sets source.Value, all *universe) error {
	each := sets.EachField
	side, _ := d.Sides()
	if sets.Is('[') {
		if err := checkLists(d, sets); err != nil {
			return err
		}
		each = sets.EachItem
		d.Sources = draft.From("the items", "the items")
		d.Sources.Names[side.Index] = listedSets
	}
	var names []string
	seen := map[int]bool{} // when transposed, since "elements" may have brought them
	unboxed := sync.OnceValue(sets.HoldsAList)
	return each(`"sets"`, func(name string, value source.Value) (err error) {
		if value.IsLoneName() && unboxed() { // R writes a list of one so.
			names = append(names[:0], value.Name())
		} else if names, err = value.AppendNames(names[:0], "the "+side.Name+" "+fault.Quote(name)); err != nil {
			return err
		}
		known := d.NumSets()
		id := all.add(d, name, names)
		if !d.Transpose && id < known || seen[id] {
			return value.Errorf("the %s %s appears twice", side.Name, fault.Quote(name))
		} else if d.Transpose {
			seen[id] = true
		}
		return value.Locate(d.Count(value.File, 0, len(names)))
	})
}

// holdsColumns reports whether an object's lists have one length, and are either
// under the headers of a table of pairs or all 0 and 1.
func holdsColumns(keys []string, fields map[string]source.Value) bool {
	var rows []table.Row
	for _, key := range keys[:min(len(keys), source.SampleLines)] {
		names, _ := fields[key].AppendNames(nil, "") // Reading the sets reports a fault.
		rows = append(rows, table.Row{Cells: names})
	}
	if len(rows) < 2 || !table.HasEvenWidths(rows) || len(rows[0].Cells) < 2 {
		return false
	}
	marks := len(rows[0].Cells) > 2 && !slices.ContainsFunc(rows, func(w table.Row) bool {
		return !lex.All(w.Cells, lex.IsMark) || !lex.All(w.Cells, lex.IsNumber)
	})
	return marks || len(keys) < source.SampleLines && slices.ContainsFunc(keys, draft.Set.Fits) && slices.ContainsFunc(keys, draft.Element.Fits)
}

// checkLists refuses a list that is more likely a table than sets, unless the user has named the format.
func checkLists(d *draft.Draft, lists source.Value) error {
	if !lists.HoldsLists() {
		return lists.Errorf(`this is a list of names or records, and not of sets`).Try(`write {"A": ["x", "y"]} or [["x", "y"], ["z"]], or %s`, source.SaveAsTable)
	}
	var rows []table.Row
	repeats := false
	for list := range lists.Parts() {
		names, err := list.AppendNames(nil, "")
		if err != nil || len(rows) == source.SampleLines {
			break
		}
		rows, repeats = append(rows, table.Row{Cells: names}), repeats || !lex.Distinct(names)
	}
	if d.Stated || len(rows) < 2 || !table.HasEvenWidths(rows) {
		return nil
	}
	firsts, seconds := table.ColumnOf(rows, 0), table.ColumnOf(rows, 1)
	pairs := len(rows[0].Cells) == 2 && !lex.Distinct(firsts) && !lex.All(firsts, lex.IsDigits) &&
		!slices.ContainsFunc(firsts, func(name string) bool { return slices.Contains(seconds, name) })
	if pairs || repeats || table.HasFractions(rows) || table.HasTypedColumns(rows) {
		return lists.Errorf("these lists look like the rows of a table or a matrix").Try("if they are, %s", source.SaveAsTable).Use("if each is a set", asJSON)
	}
	return nil
}

// checkSplit asks about lists that each hold one text, if those texts share parts between separators.
func checkSplit(d *draft.Draft, sets source.Value) error {
	if d.Stated {
		return nil
	}
	var first source.Value
	holders, shared := map[string]string{}, false
	for list := range sets.Parts() {
		if !list.Is('[') {
			continue
		}
		names, _ := list.AppendNames(nil, "") // Reading the sets reports a fault.
		if len(names) > 1 {
			return nil
		}
		for _, text := range names {
			parts := strings.FieldsFunc(text, func(c rune) bool { return c == ',' || c == ';' })
			if len(parts) > 2 && first.Text == "" {
				first = list
			}
			for _, part := range parts {
				part = strings.TrimSpace(part)
				shared, holders[part] = shared || holders[part] != "" && holders[part] != text, text
			}
		}
	}
	if shared && first.Text != "" {
		return first.Errorf(`each list holds one text, which looks like a list itself`).Try(`if it is, write it as ["x", "y"]`).Use("if it is one name", asJSON)
	}
	return nil
}

func jsonList(d *draft.Draft, v source.Value, what string, add func(string)) error {
	names, err := v.AppendNames(nil, what)
	for _, name := range names {
		add(name)
	}
	return cmp.Or(err, v.Locate(d.Count(v.File, 0, 0)))
}

// jsonAmounts reads the weights or the costs. A weight may bring an element that
// no set covers; a cost needs its set, unless the options say otherwise.
func jsonAmounts(d *draft.Draft, amounts source.Value, side *draft.Side) error {
	given := map[int]float64{}
	var unmatched fault.Tally
	policy := d.Unmatched
	if side == draft.Elements {
		policy = cmp.Or(policy, draft.AddUnmatched)
	}
	each := amounts.EachField
	if amounts.Is('[') && side == draft.Sets && d.Sources.Names[0] == listedSets {
		each = amounts.EachItem
	}
	err := each(fault.Quote(side.Amount().Name+"s"), func(name string, value source.Value) error {
		x, err := value.Amount()
		if err != nil {
			return value.Errorf("the %s of %s, %s, %v", side.Amount().Name, fault.Quote(name), fault.Quote(value.Name()), err)
		}
		owner, err := side.Find(d.Builder, name)
		if err != nil {
			if unmatched.Add(0, name); policy == draft.SkipUnmatched {
				return nil
			} else if policy == "" {
				return draft.NoMatch(value.Errorf("%v", err), true)
			}
			owner = side.Add(d.Builder, name)
		}
		if old, again := given[owner]; again {
			var ok bool
			if x, ok = draft.Resolve(d.Conflicts, old, x); !ok {
				return draft.Conflict(value.Errorf("%s %s has the %ss %s and %s", side.Name, fault.Quote(name), side.Amount().Name, lex.FormatNumber(old), lex.FormatNumber(x)))
			}
		}
		given[owner] = x
		side.SetAmount(d.Builder, owner, x)
		return value.Locate(d.Count(value.File, 0, 0))
	})
	draft.NoteUnmatched(amounts.File, unmatched, side.Amount(), policy)
	return err
}

func jsonK(d *draft.Draft, v source.Value) error {
	k, err := strconv.Atoi(v.Text)
	if err != nil || k < 0 {
		return v.Errorf("k is %s; it must be a whole number, zero or more", fault.Quote(v.Text))
	}
	d.Limit = problem.AtMost(k)
	return nil
}

func jsonBudget(d *draft.Draft, v source.Value) error {
	budget, err := lex.ParseNumber(v.Text)
	if err != nil || budget < 0 {
		return v.Errorf("the budget is %s; it must be a number, zero or more", fault.Quote(v.Text))
	}
	d.Limit = d.Limit.And(problem.Budget(math.Abs(budget)))
	return nil
}
