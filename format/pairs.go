package format

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

var pairsParser = parser{
	format: Pairs, meaning: "a row for each set and element", read: (*reader).pairs, recognize: recognizePairs,
	flags: tableFlags("--transpose", "--split", "--counts", "--sites", "--site-columns", "--demand", "--crs"),
}

// otherPairs are the headers of sets and elements in a table that lacks the usual ones.
var otherPairs = []table.Fallback{
	{Role: setRole, Headers: table.Headers(`(term|gsname|testmethod|testfunction|nodeid)(id|name)?|var1`)},
	{Role: elementRole, Headers: lineHeaders},
	{Role: elementRole, Headers: table.Headers(`(gene)?(symbols?|list|ids)|intersections?|leadingedge|coreenrichment|var2|variable`)},
	{Role: setRole, Headers: table.Headers(`id`), Beside: table.Headers(`generatio|coreenrichment`)}, // clusterProfiler
	{Role: setRole, Headers: table.Headers(`context`), Beside: lineHeaders},
	{Role: setRole, Headers: table.Headers(`id|name`), Beside: table.Headers(`elements|members|genes`)},
	{Role: setRole, Headers: table.Headers(`ind`), Beside: table.Headers(`values`)}, // R's stack
	{Role: elementRole, Headers: table.Headers(`values`), Beside: table.Headers(`ind`)},
	{Role: elementRole, Headers: table.Headers(`(species|taxon)(name|id)?`), Beside: table.Headers(`site(id|name)?`)},
}

// edgeEnds are the likeliest set and element in a table that may be a graph too.
var edgeEnds = []table.Fallback{{Role: setRole, Headers: table.Headers(`source|from|src`)}, {Role: elementRole, Headers: table.Headers(`target|to|dst`)}}

func (r *reader) pairsSchema() *table.Schema {
	s := &table.Schema{
		Needs:    [][]*table.Role{{setRole, elementRole}},
		Optional: append([]*table.Role{weightRole, costRole, distanceRole, hitsRole}, r.ruleRoles(setSide, elementSide)...),
		Flag:     "--columns", Named: r.Columns, NoHeader: r.NoHeader,
		Fallbacks: slices.Concat(r.travelFallbacks(), otherPairs, []table.Fallback{otherWeights}),
	}
	if r.Radius != nil {
		s.Wanted = []*table.Role{distanceRole}
	}
	if r.NoHeader {
		s.Named = map[string]string{"set": "1", "element": "2"}
		maps.Copy(s.Named, r.Columns)
	}
	return s
}

// recognizePairs looks for the headers of a set and an element. Any other table is possible.
func recognizePairs(c *clues) finding {
	r, s := c.r, c.r.pairsSchema()
	if r.namesAny(setRole, elementRole, distanceRole, hitsRole) {
		return finding{evidence: flagged}
	}
	header, found := c.findHeader(s)
	switch {
	case found == nil:
	case isTravel(header, found):
		if r.Radius != nil || len(header) > 2 { // or it may be a graph
			return finding{evidence: headed}
		}
	case r.Sites != "" && !c.hasRoutes():
		return finding{}
	case setRole.Fits(header[found[setRole]]) && elementRole.Fits(header[found[elementRole]]):
		return finding{evidence: headed}
	case (!c.isMatrix || !table.Distinct(table.ColumnOf(c.rows, found[setRole]))) && !c.named && c.layout.Separator != ' ':
		return finding{evidence: strong}
	}
	switch {
	case !c.isMatrix && !c.named && r.Radius == nil && r.Sites == "" && !r.NoHeader && startsWithAPair(c):
		return finding{evidence: possible, flags: "--format pairs --no-header"}
	case c.isMatrix || r.Sites != "" && r.Demand == "" || len(c.rows) == 0 || !c.isTable && (c.named || !hasTypedColumns(c.rows)):
		return finding{}
	case r.NoHeader && r.Radius == nil:
		return finding{evidence: strong}
	case slices.ContainsFunc(c.rows[0].Cells[1:], table.IsNumber) && !r.NoHeader && r.Radius == nil && len(c.rows[0].Cells) < 5:
		return finding{evidence: possible, flags: "--format pairs --no-header"}
	}
	s.Fallbacks = append(s.Fallbacks, edgeEnds...)
	flags := s.Suggest(append([]*table.Role{setRole, elementRole}, s.Wanted...), c.rows)
	return finding{evidence: possibleIf(flags != "").evidence, flags: flags, detail: "the headers are " + table.QuoteAll(c.rows[0].Cells)}
}

// A pairsTable has a row for each set and element. A row without an element only
// lists its set, and a row without a set only its element.
type pairsTable struct {
	*table.Table
	r *reader

	// What settleRoles finds:
	travel   bool // The rows are routes.
	fillDown bool // An empty cell stands for the set above it.
	watch    *scopeWatch
	list     *listColumn
	swapped  bool // The names of --sites or --demand say that the sets are in the elements' column.

	sets, elements, distances, counts           int // columns, or -1
	weights, costs                              *amountColumn
	reach                                       *distanceReader
	countSums                                   table.Sums
	subtotals                                   bool // One has been left out.
	lastSet                                     string
	added                                       string // the set that was last added
	addedSet                                    problem.Set
	rows, addedRow                              int      // read so far, and the first of that set
	items, numbers                              []string // of a list, and of a range in it
	noSet, noElement, filled, errorNames, nulls table.Tally
}

func (r *reader) pairs(d *table.Document) error {
	s := r.pairsSchema()
	t, err := d.OpenTable(s)
	if err != nil {
		return err
	}
	p := &pairsTable{Table: t, r: r, travel: isTravel(t.Header.Cells, t.Columns)}
	t.LeaveOutMargins(t.Columns[setRole], t.Columns[elementRole])
	if err := p.matchEnds(); err != nil {
		return err
	}
	if err := p.settleRoles(); err != nil {
		return err
	}
	r.noteSynonyms(t, s)
	r.keepHeader(setRole, t, t.Columns[setRole])
	r.keepHeader(elementRole, t, t.Columns[elementRole])
	p.sets, p.elements, p.distances, p.counts = t.Columns[setRole], t.Columns[elementRole], t.Columns.Of(distanceRole), t.Columns.Of(hitsRole)
	p.weights, p.costs = r.amountsOf(t, elementSide), r.amountsOf(t, setSide)
	r.sources.sets, r.sources.elements = t.Heading(p.sets), t.Heading(p.elements)
	if p.counts >= 0 {
		t.First(1, func(w table.Row) { r.sources.add("hits", t.Heading(p.counts), w.Cell(p.counts)) })
	}
	if p.distances >= 0 {
		p.reach = r.distancesOf(t, p.distanceUnit(p.distances))
	}
	if err := t.Each(p.read); err != nil && p.listsAcross() {
		return table.WithAdvice(err, "if each row is a set and its elements, use --format gmt --no-header")
	} else if err != nil {
		return err
	}
	d.NoteTally(p.noSet, "element %s has no set on its row; it counts towards the total all the same")
	d.NoteTally(p.noElement, "set %s has no element on its row")
	d.NoteTally(p.filled, "each set is named once, so this row without one was taken to go on with %s")
	d.NoteTally(p.errorNames, "%s was read as a name, though a spreadsheet writes it for an error")
	d.NoteTally(p.nulls, "%s was read as a name; if it stands for none, leave the cell empty")
	if p.watch != nil && p.watch.differ.Count > 0 {
		p.noteScope(p.watch.differ.Line, p.watch.column)
	}
	if p.reach != nil {
		err = p.reach.close(t.Heading(p.distances))
	}
	if err := cmp.Or(err, p.weights.close(), p.costs.close()); err != nil {
		return err
	}
	return r.readJoined()
}

// listsAcross reports whether the header has two columns, while each set has one row and some have more cells.
func (p *pairsTable) listsAcross() bool {
	rows := p.Layouts()[0].Rows
	return len(p.Header.Cells) == 2 && p.sets == 0 && table.Distinct(table.ColumnOf(rows, 0)) && slices.ContainsFunc(rows, func(w table.Row) bool { return len(w.Cells) > 3 })
}

func (p *pairsTable) read(w table.Row) error {
	set, element := w.Name(p.sets), w.Name(p.elements)
	p.rows++
	if name, ok := strings.CutSuffix(set, " Count"); ok && p.isCount(w, name) ||
		(max(p.weights.column, p.costs.column, p.counts) >= 0 || element == "" || element[0] == ':') && p.isSum(w, set, element) {
		p.subtotals = true
		p.weights.sums.EndGroup()
		p.costs.sums.EndGroup()
		p.countSums.EndGroup()
		return nil
	}
	if p.fillDown && set == "" && element != "" {
		set = p.lastSet
		p.filled.Add(w.Line, set)
	}
	p.lastSet = cmp.Or(set, p.lastSet)
	switch {
	case element == "" && w.Cell(p.weights.column) != "":
		return p.Errorf(w.Line, "this row has a weight, but no element")
	case set == "" && w.Cell(p.costs.column) != "":
		return p.Errorf(w.Line, "this row has a cost, but no set")
	case set == "" && element == "":
		return nil // It has something in a column that we do not use.
	case set == "":
		p.noSet.Add(w.Line, element)
	case element == "":
		p.noElement.Add(w.Line, set)
	case isSpreadsheetError(set):
		p.errorNames.Add(w.Line, set)
	case isSpreadsheetError(element):
		p.errorNames.Add(w.Line, element)
	case table.IsNull(set):
		p.nulls.Add(w.Line, set)
	case table.IsNull(element):
		p.nulls.Add(w.Line, element)
	}
	covers := set != "" && element != ""
	var err error
	if covers {
		covers, err = p.covers(w, set)
	}
	if err != nil || p.list == nil {
		return cmp.Or(err, p.add(w, set, element, covers))
	}
	return p.addList(w, set, element, covers)
}

// addList adds a row whose set or element is a list. What is joined to the list goes before each item.
func (p *pairsTable) addList(w table.Row, set, element string, covers bool) error {
	listed, column := &set, p.sets
	if p.list.role == elementRole {
		listed, column = &element, p.elements
	}
	prefix := p.Prefix(w, column)
	if prefix != "" && *listed != "" {
		*listed = w.Name(p.LastPart(column))
	}
	if p.items = table.AppendList(p.items[:0], *listed, p.list.separator); len(p.items) == 0 {
		*listed = ""
		return p.add(w, set, element, false)
	}
	for _, item := range p.items {
		names := []string{item}
		if p.list.rangeSign != "" {
			var isRange bool
			if p.numbers, isRange = table.AppendRange(p.numbers[:0], item, p.list.rangeSign); isRange {
				names = p.numbers
			}
		}
		for _, name := range names {
			*listed = prefix + name
			if err := p.add(w, set, element, covers); err != nil {
				return err
			}
		}
	}
	return nil
}

var spreadsheetErrors = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}

func isSpreadsheetError(name string) bool {
	return name[0] == '#' && slices.Contains(spreadsheetErrors, name)
}

// add adds a set and an element, either of which may be "", with their amounts.
func (p *pairsTable) add(w table.Row, set, element string, covers bool) (err error) {
	var s problem.Set
	var e problem.Element
	b := p.r.b
	if set != "" {
		if set != p.added { // A set's rows mostly come together.
			p.added, p.addedSet, p.addedRow = set, b.AddSet(set), p.rows
		}
		s = p.addedSet
		err = p.costs.take(w, int(s), set)
	}
	if element != "" && err == nil {
		e = b.AddElement(element)
		if err = p.weights.take(w, int(e), element); p.watch != nil && p.watch.differ.Count == 0 {
			p.watch.see(w, e, element)
		}
	}
	if err != nil {
		return err
	}
	if p.reach != nil && set != "" && element != "" {
		p.reach.keep(s, e)
	}
	if covers {
		b.AddMembers(s, e)
		p.r.memberships++
	}
	return p.r.countMemberships(p.Document, w.Line, 0)
}

// isSum reports whether a row is a total or a subtotal, and leaves it out if so. It
// is if its label says so and its amount belongs to nothing, or if the amount adds up.
func (p *pairsTable) isSum(w table.Row, set, element string) bool {
	weight, cost, count := w.Cell(p.weights.column), w.Cell(p.costs.column), w.Cell(p.counts)
	unused := element == "" && cost == "" && slices.ContainsFunc(w.Cells, table.IsNumber) // a sum of a column without a role
	if (unused || strings.HasPrefix(element, ":")) && table.IsTotalLabel(set) {           // or of lines, without a file
		return p.LeaveOut(w)
	}
	if weight == "" && cost == "" && count == "" {
		return false
	}
	if element == "" && table.SaysSum(set) && p.costs.isSum(w, false) {
		return p.LeaveOut(w)
	}
	stray := element == "" && (weight != "" || count != "") || set == "" && cost != ""
	if !stray && !table.SaysSum(element) {
		return false
	}
	if stray && table.SaysSum(w.Label()) {
		return p.LeaveOut(w)
	}
	plain := stray || table.IsTotalLabel(element) && p.subtotals
	hits, err := table.ParseNumber(count)
	return (p.weights.isSum(w, plain) || stray && p.costs.isSum(w, false) || err == nil && p.countSums.MatchesSeveral(hits) && (hits > 1 || plain)) && p.LeaveOut(w)
}

// isCount reports whether a row says how many rows the set above it has, or all sets, as Excel's
// subtotals do, and leaves it out if so.
func (p *pairsTable) isCount(w table.Row, set string) bool {
	return (set == p.added && slices.Contains(w.Cells, strconv.Itoa(p.rows-p.addedRow)) || set == "Grand" && p.subtotals) && p.LeaveOut(w)
}

// covers reports whether a row with a set and an element makes a membership.
func (p *pairsTable) covers(w table.Row, set string) (bool, error) {
	if p.counts >= 0 {
		hit, err := p.Hits(w, p.counts)
		if err != nil {
			return false, table.WithAdvice(err, "if this column does not say which rows cover, use --columns hits=")
		} else if !hit {
			if p.reach != nil {
				p.reach.last = noRoute
			}
			return false, nil
		}
		if count, err := strconv.Atoi(w.Cell(p.counts)); err == nil {
			p.countSums.Add(float64(count))
		}
	}
	if p.distances >= 0 {
		return p.reach.within(w, p.distances, set)
	}
	return true, nil
}
