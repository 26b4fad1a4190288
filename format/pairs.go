package format

import (
	"cmp"
	"encoding/csv"
	"maps"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/safetext"
	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

var pairsParser = parser{format: Pairs, meaning: "a row for each set and element", read: (*reader).pairs, flags: tableFlags("--columns")}

func (r *reader) pairsSchema() *table.Schema {
	s := &table.Schema{
		Needs:    [][]*table.Role{{setRole, elementRole}},
		Optional: []*table.Role{weightRole, costRole, distanceRole, hitsRole},
		Flag:     "--columns", Named: r.Columns, NoHeader: r.NoHeader,
	}
	if r.NoHeader {
		s.Named = map[string]string{"set": "1", "element": "2"}
		maps.Copy(s.Named, r.Columns)
	}
	return s
}

// pairs reads a table with a row for each set and element. A row without an
// element only lists its set, and a row without a set only its element.
func (r *reader) pairs(d *table.Document) error {
	s := r.pairsSchema()
	t, err := d.OpenTable(s)
	if err != nil {
		return err
	}
	p := pairsTable{
		Table: t, r: r, weights: r.amountsOf(t, elementSide), costs: r.amountsOf(t, setSide),
		sets: t.Columns[setRole], elements: t.Columns[elementRole], distances: t.Columns.Of(distanceRole), counts: t.Columns.Of(hitsRole),
		plural: strings.HasSuffix(table.Fold(t.Header.Cell(t.Columns[elementRole])), "s"),
	}
	switch {
	case p.distances >= 0 && r.Radius == nil:
		return d.Errorf(t.Header.Line, "there is a column of distances; say with --radius how far a set covers, or leave it out with --columns distance=")
	case p.distances < 0 && r.Radius != nil:
		return d.Errorf(t.Header.Line, "--radius needs a column of distances; name it with --columns distance=HEADER; the headers are %s",
			table.QuoteAll(t.Header.Cells))
	}
	t.NoteColumns(s)
	if err := t.Each(p.read); err != nil {
		return err
	}
	d.NoteTally(p.noSet, "element %s has no set on its row; it counts towards the total all the same")
	d.NoteTally(p.noElement, "set %s has no element on its row")
	d.NoteTally(p.noDistance, "set %s has no distance on its row, so the row covers nothing")
	d.NoteTally(p.lists, "%s was taken for one element; to list several, write lines such as \"A: x, y\" and use --format lines")
	r.noteRadius(d)
	return cmp.Or(p.weights.close(), p.costs.close())
}

type pairsTable struct {
	*table.Table
	r                            *reader
	sets, elements               int // columns
	distances, counts            int // likewise, or -1
	weights, costs               *amountColumn
	noSet, noElement, noDistance table.Tally
	plural                       bool // The elements' header is, so a cell may be meant as a list.
	lists                        table.Tally
}

func (p *pairsTable) read(w table.Row) error {
	setName, elementName := w.Name(p.sets), w.Name(p.elements)
	strayWeight := elementName == "" && w.Cell(p.weights.column) != ""
	strayCost := setName == "" && w.Cell(p.costs.column) != ""
	strayCount := elementName == "" && w.Cell(p.counts) != ""
	switch {
	case (strayWeight || strayCost || strayCount) && p.IsTotal(w):
		return nil
	case strayWeight:
		return p.Errorf(w.Line, "this row has a weight, but no element")
	case strayCost:
		return p.Errorf(w.Line, "this row has a cost, but no set")
	case setName == "" && elementName == "":
		return nil // It has something in a column that we do not use.
	case setName == "":
		p.noSet.Add(w.Line, elementName)
	case elementName == "":
		p.noElement.Add(w.Line, setName)
	case p.plural && strings.ContainsAny(elementName, ",;|"):
		p.lists.Add(w.Line, elementName)
	}
	var s problem.Set
	var e problem.Element
	b := p.r.b
	if setName != "" {
		s = b.AddSet(setName)
		if err := p.costs.take(w, int(s), setName); err != nil {
			return err
		}
	}
	if elementName != "" {
		e = b.AddElement(elementName)
		if err := p.weights.take(w, int(e), elementName); err != nil {
			return err
		}
	}
	if setName == "" || elementName == "" {
		return p.r.countMemberships(p.Document, w.Line, 0)
	}
	if covers, err := p.covers(w, setName); !covers || err != nil {
		return cmp.Or(err, p.r.countMemberships(p.Document, w.Line, 0))
	}
	b.AddMembers(s, e)
	return p.r.countMemberships(p.Document, w.Line, 1)
}

// covers reports whether a row with a set and an element makes a membership.
func (p *pairsTable) covers(w table.Row, setName string) (bool, error) {
	if p.counts >= 0 {
		if hit, err := p.Hits(w, p.counts); !hit || err != nil {
			return false, table.WithAdvice(err, "if this column does not say which rows cover, leave it out with --columns hits=")
		}
	}
	if p.distances >= 0 {
		return p.r.within(p.Table, w, p.distances, setName, &p.noDistance)
	}
	return true, nil
}

// within reports whether the distance in a cell is at most the radius. An empty
// cell stands for no route, and is counted under the given name.
func (r *reader) within(t *table.Table, w table.Row, column int, name string, empty *table.Tally) (bool, error) {
	if w.Cell(column) == "" {
		empty.Add(w.Line, name)
		return false, nil
	}
	distance, err := t.Number(w, column, "distance")
	if err == nil && distance < 0 {
		err = t.Errorf(w.Line, "distance %s %v", table.Quote(w.Cell(column)), table.ErrNegative)
	}
	if err != nil && (distance < 0 || !table.IsNumber(w.Cell(column))) {
		err = table.WithAdvice(err, "where there is no route, leave the cell empty")
	}
	r.nearest, r.farthest = min(distance, r.nearest), max(distance, r.farthest)
	return distance <= *r.Radius, err
}

// noteRadius tells if the radius leaves nothing to choose, as one in another unit does.
func (r *reader) noteRadius(d *table.Document) {
	const advice = "; mind that --radius is in the unit of the distances, which run from %s to %s"
	least, most := table.FormatNumber(r.nearest), table.FormatNumber(r.farthest)
	switch b := r.b; {
	case r.nearest > r.farthest:
	case *r.Radius < r.nearest:
		d.Notef(0, "no set covers anything"+advice, least, most)
	case *r.Radius >= r.farthest && r.memberships >= b.NumSets()*b.NumElements():
		d.Notef(0, "every set covers everything"+advice, least, most)
	}
}

// pairs writes the memberships set by set, then the elements that are in no set.
func (w *writer) pairs() error {
	w.dropQuestion()
	sets, elements := w.names(func(name string) string {
		if name = oneLine(strings.TrimSpace(name)); table.IsRemark(name) {
			return "_" + name
		}
		return name
	}, safetext.Cell)
	weighted, costed := w.amounts()
	weighted = weighted || slices.Contains(sets, "set") // so that no row repeats the header

	out := csv.NewWriter(w.out)
	var record []string
	write := func(set, element, weight, cost string) {
		if record = append(record[:0], set, element); weighted {
			record = append(record, weight)
		}
		if costed {
			record = append(record, cost)
		}
		_ = out.Write(record) // Error reports it.
	}
	weights := make([]string, len(elements))
	for e := range w.p.Elements() {
		weights[e] = w.weight(e)
	}
	write("set", "element", "weight", "cost")
	for s := range w.p.Sets() {
		cost := w.cost(s)
		if len(w.p.Members(s)) == 0 {
			write(sets[s], "", "", cost)
		}
		for _, e := range w.p.Members(s) {
			write(sets[s], elements[e], weights[e], cost)
		}
	}
	for _, e := range w.elementsInNoSet() {
		write("", elements[e], weights[e], "")
	}
	out.Flush()
	return out.Error()
}
