package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

var jsonParser = parser{
	format: JSON, read: (*reader).json, flags: []string{"--transpose"}, sources: sources{sets: "the keys", elements: "their lists"},
	extensions: []string{".json"}, start: regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[\[{"])`),
}

// json reads {"sets": {...}, "weights": {...}, "costs": {...}}, or the bare object
// or list of sets. The fields are read in a fixed order, whatever their order in the file.
func (r *reader) json(d *table.Document) error {
	root, err := r.parseJSON(d)
	if err != nil {
		return err
	}
	if root.is('[') {
		return r.bareSets(root)
	}
	fields := map[string]jsonValue{}
	var keys []string
	err = root.eachField("the file", func(key string, value jsonValue) error {
		if _, again := fields[key]; again {
			return value.errorf("the key %s appears twice", table.Quote(key))
		}
		fields[key], keys = value, append(keys, key)
		return nil
	})
	if err != nil {
		return err
	}
	if subsets := fields["subsets"]; !slices.Contains(keys, "sets") && (subsets.is('{') || subsets.holdsLists()) {
		fields["sets"], keys[slices.Index(keys, "subsets")] = subsets, "sets"
	}
	if sets, ok := fields["sets"]; !ok || !sets.is('{') && !sets.holdsLists() && !fields["format_version"].isNumber() {
		if !r.stated && holdsColumns(keys, fields) {
			return root.errorf("these lists look like the columns of a table or a matrix; if they are, %s; if each is a set, use --format json", saveTable)
		}
		for _, key := range keys {
			switch value := fields[key]; {
			case value.is('['), r.stated && value.isLoneName():
			case value.isLoneName() && root.holdsAList():
				return value.errorf("%s is no list; if it is a set of one element, as R writes it, use --format json", table.Quote(key))
			default:
				return value.errorf(`the set %s must be a list of names, such as ["x", "y"]; if this is a table, write it as a list of records, or %s`, table.Quote(key), saveTable)
			}
		}
		defer r.excludeUniverse(d)
		return r.bareSets(root)
	}
	if all := fields["universe"]; all.is('[') && !slices.Contains(keys, "elements") {
		fields["elements"], keys[slices.Index(keys, "universe")] = all, "elements"
	}
	if rules, ok := fields["rules"]; ok && !holdsRules(fields["format_version"]) {
		d.Notef(d.LineAt(rules.offset), `"rules" count only in a file that has "format_version": %d or more`, rule.FirstVersion)
		delete(fields, "rules")
	}
	for _, field := range []jsonField{
		{"format_version", checkJSONVersion},
		{"elements", func(v jsonValue) error { return r.jsonList(v, `"elements"`, func(e string) { r.b.AddElement(e) }) }},
		{"sets", r.jsonSets},
		{"weights", func(v jsonValue) error { return r.jsonAmounts(v, elementSide) }},
		{"costs", func(v jsonValue) error { return r.jsonAmounts(v, setSide) }},
		{"include", func(v jsonValue) error { return r.jsonList(v, `"include"`, func(s string) { r.b.Include(s) }) }},
		{"exclude", func(v jsonValue) error { return r.jsonList(v, `"exclude"`, func(s string) { r.b.Exclude(s) }) }},
		{"k", r.jsonK},
		{"budget", r.jsonBudget},
		{"rules", r.jsonRules},
	} {
		if value, ok := fields[field.key]; ok && !value.is('n') {
			if err := field.read(value); err != nil {
				return err
			}
		}
		keys = slices.DeleteFunc(keys, func(key string) bool { return key == field.key })
	}
	d.NoteTally(table.Tally{Count: len(keys), First: cmp.Or(keys...)}, "the field %s is not used")
	return nil
}

// A jsonField is a key of an object, with the function that reads its value.
type jsonField struct {
	key  string
	read func(jsonValue) error
}

func holdsRules(version jsonValue) bool {
	n, _ := strconv.Atoi(version.text)
	return n >= rule.FirstVersion
}

func checkJSONVersion(v jsonValue) error {
	if version, err := strconv.Atoi(v.text); err != nil || version < rule.PlainVersion || version > rule.LastVersion {
		return v.errorf("format_version is %s, and this version of grasp reads up to %d", table.Quote(v.text), rule.LastVersion)
	}
	return nil
}

// listedSets is the source of sets that have no names.
const listedSets = "the lists, by position"

// bareSets reads a file that is nothing but sets. Under "sets", as in a stored instance, a name is never in doubt.
func (r *reader) bareSets(sets jsonValue) error {
	if err := r.checkSplit(sets); err != nil {
		return err
	}
	return r.jsonSets(sets)
}

// jsonSets reads an object of lists, or a list of lists, which are named by their positions.
func (r *reader) jsonSets(sets jsonValue) error {
	each, kind := sets.eachField, setSide
	if r.Transpose {
		kind = elementSide
	}
	if sets.is('[') {
		if err := r.checkLists(sets); err != nil {
			return err
		}
		each = sets.eachItem
		r.sources.sets, r.sources.elements = "the items", "the items"
		r.sources.from(kind, listedSets)
	}
	var names []string
	seen := map[int]bool{} // when transposed, since "elements" may have brought them
	unboxed := sync.OnceValue(sets.holdsAList)
	return each(`"sets"`, func(name string, value jsonValue) (err error) {
		if value.isLoneName() && unboxed() { // R writes a list of one so.
			names = append(names[:0], value.name())
		} else if names, err = value.appendNames(names[:0], "the "+kind.owner.Name+" "+table.Quote(name)); err != nil {
			return err
		}
		known := r.b.NumSets()
		id := r.addList(name, names)
		if !r.Transpose && id < known || seen[id] {
			return value.errorf("the %s %s appears twice", kind.owner.Name, table.Quote(name))
		} else if r.Transpose {
			seen[id] = true
		}
		return value.locate(r.countMemberships(value.d, 0, len(names)))
	})
}

// holdsColumns reports whether an object's lists have one length, and are either
// under the headers of a table of pairs or all 0 and 1.
func holdsColumns(keys []string, fields map[string]jsonValue) bool {
	var rows []table.Row
	for _, key := range keys[:min(len(keys), table.SampleLines)] {
		names, _ := fields[key].appendNames(nil, "") // Reading the sets reports a fault.
		rows = append(rows, table.Row{Cells: names})
	}
	if len(rows) < 2 || !hasEvenWidths(rows) || len(rows[0].Cells) < 2 {
		return false
	}
	marks := len(rows[0].Cells) > 2 && !slices.ContainsFunc(rows, func(w table.Row) bool {
		return !table.All(w.Cells, table.IsMark) || !table.All(w.Cells, table.IsNumber)
	})
	return marks || len(keys) < table.SampleLines && slices.ContainsFunc(keys, setRole.Fits) && slices.ContainsFunc(keys, elementRole.Fits)
}

// checkLists refuses a list that is more likely a table than sets, unless the user has named the format.
func (r *reader) checkLists(lists jsonValue) error {
	if !lists.holdsLists() {
		return lists.errorf(`this is a list of names or records, and not of sets; write {"A": ["x", "y"]} or [["x", "y"], ["z"]], or %s`, saveTable)
	}
	var rows []table.Row
	repeats := false
	for list := range lists.parts() {
		names, err := list.appendNames(nil, "")
		if err != nil || len(rows) == table.SampleLines {
			break
		}
		rows, repeats = append(rows, table.Row{Cells: names}), repeats || !table.Distinct(names)
	}
	if r.stated || len(rows) < 2 || !hasEvenWidths(rows) {
		return nil
	}
	firsts, seconds := table.ColumnOf(rows, 0), table.ColumnOf(rows, 1)
	pairs := len(rows[0].Cells) == 2 && !table.Distinct(firsts) && !table.All(firsts, table.IsDigits) &&
		!slices.ContainsFunc(firsts, func(name string) bool { return slices.Contains(seconds, name) })
	if pairs || repeats || hasFractions(rows) || hasTypedColumns(rows) {
		return lists.errorf("these lists look like the rows of a table or a matrix; if they are, %s; if each is a set, use --format json", saveTable)
	}
	return nil
}

// checkSplit asks about lists that each hold one text, if those texts share parts between separators.
func (r *reader) checkSplit(sets jsonValue) error {
	if r.stated {
		return nil
	}
	var first jsonValue
	holders, shared := map[string]string{}, false
	for list := range sets.parts() {
		if !list.is('[') {
			continue
		}
		names, _ := list.appendNames(nil, "") // Reading the sets reports a fault.
		if len(names) > 1 {
			return nil
		}
		for _, text := range names {
			parts := strings.FieldsFunc(text, func(c rune) bool { return c == ',' || c == ';' })
			if len(parts) > 2 && first.text == "" {
				first = list
			}
			for _, part := range parts {
				part = strings.TrimSpace(part)
				shared, holders[part] = shared || holders[part] != "" && holders[part] != text, text
			}
		}
	}
	if shared && first.text != "" {
		return first.errorf(`each list holds one text, which looks like a list itself; if it is, write it as ["x", "y"]; if it is one name, use --format json`)
	}
	return nil
}

func (r *reader) jsonList(v jsonValue, what string, add func(string)) error {
	names, err := v.appendNames(nil, what)
	for _, name := range names {
		add(name)
	}
	return cmp.Or(err, v.locate(r.countMemberships(v.d, 0, 0)))
}

// jsonAmounts reads the weights or the costs. A weight may bring an element that
// no set covers; a cost needs its set, unless --unmatched says otherwise.
func (r *reader) jsonAmounts(amounts jsonValue, kind *side) error {
	given := map[int]float64{}
	var unmatched table.Tally
	rule := r.Unmatched
	if kind == elementSide {
		rule = cmp.Or(rule, AddUnmatched)
	}
	each := amounts.eachField
	if amounts.is('[') && kind == setSide && r.sources.sets == listedSets {
		each = amounts.eachItem
	}
	err := each(table.Quote(kind.role.Name+"s"), func(name string, value jsonValue) error {
		x, err := value.amount()
		if err != nil {
			return value.errorf("the %s of %s, %s, %v", kind.role.Name, table.Quote(name), table.Quote(value.name()), err)
		}
		owner, err := kind.find(r.b, name)
		if err != nil {
			if unmatched.Add(0, name); rule == SkipUnmatched {
				return nil
			} else if rule == "" {
				return value.errorf("%v; correct it, or use --unmatched skip or --unmatched add", err)
			}
			owner = kind.add(r.b, name)
		}
		if old, again := given[owner]; again {
			var ok bool
			if x, ok = resolve(r.Conflicts, old, x); !ok {
				return value.errorf("%s %s has the %ss %s and %s; %s", kind.owner.Name, table.Quote(name), kind.role.Name, table.FormatNumber(old), table.FormatNumber(x), conflictAdvice)
			}
		}
		given[owner] = x
		kind.set(r.b, owner, x)
		return value.locate(r.countMemberships(value.d, 0, 0))
	})
	r.noteUnmatched(amounts.d, unmatched, kind, rule)
	return err
}

func (r *reader) jsonK(v jsonValue) error {
	k, err := strconv.Atoi(v.text)
	if err != nil || k < 0 {
		return v.errorf("k is %s; it must be a whole number, zero or more", table.Quote(v.text))
	}
	r.limit = problem.AtMost(k)
	return nil
}

func (r *reader) jsonBudget(v jsonValue) error {
	budget, err := table.ParseNumber(v.text)
	if err != nil || budget < 0 {
		return v.errorf("the budget is %s; it must be a number, zero or more", table.Quote(v.text))
	}
	r.limit = r.limit.And(problem.Budget(math.Abs(budget)))
	return nil
}

// parseJSON checks the depth and the syntax of a document.
func (r *reader) parseJSON(d *table.Document) (jsonValue, error) {
	start := len(d.Text) - len(strings.TrimLeft(d.Text, jsonSpace))
	root := jsonValue{d, d.Text[start:], start}
	if end, ok := endOfValue(root.text, r.Limits.JSONDepth); !ok {
		return root, d.PastLimit(d.LineAt(start+end), "levels of brackets", "json-depth", r.Limits.JSONDepth)
	}
	err := json.Unmarshal([]byte(d.Text), new(anyJSON))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return root, d.Errorf(d.LineAt(int(syntax.Offset)-1), "this is not valid JSON: %v", err)
	}
	return root, err
}

// anyJSON accepts any value, and keeps nothing of it.
type anyJSON struct{}

func (*anyJSON) UnmarshalJSON([]byte) error { return nil }
