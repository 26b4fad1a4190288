package detect

// This file weighs the evidence for pairs and for places.

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/places"
	"github.com/grasp/grasp/internal/input/sets"
	"github.com/grasp/grasp/internal/input/table"
)

// findHeader returns the header of a schema and its columns, if some row near the top is
// that. In a line such as "A: x y", or above rows that have no numbers, x and y are just words.
func (c *clues) findHeader(s table.Sample, schema table.Schema) (header table.Row, found table.Columns) {
	h, found := s.FindHeader(schema)
	if found == nil || h.Delimiter == ' ' && (h.At > h.Top() || strings.HasSuffix(h.Row().Label(), ":")) {
		return header, nil
	}
	below, column := h.Rows[h.At+1:], max(found.Of(draft.X), found.Of(draft.Lat))
	if column >= 0 && !c.d.Reach.Given() && (hasMarksOnly(below) || !slices.ContainsFunc(below, func(w table.Row) bool { return len(w.Cells) > 1 && places.IsCoordinate(w.Cell(column)) })) {
		return header, nil
	}
	return h.Row(), found
}

// pairsHeader also counts how many of the two columns are the ends of routes.
func (c *clues) pairsHeader() (header table.Row, found table.Columns, ends int) {
	header, found = c.findHeader(c.Sample, sets.PairsSchema(c.d))
	return header, found, lex.Count(sets.IsRouteEnd(header.Cell(found.Of(draft.Set)))) + lex.Count(sets.IsRouteEnd(header.Cell(found.Of(draft.Element))))
}

// hasRoutes reports whether a table has the headers of a set and an element: those of a router, or the usual ones beside a distance.
func (c *clues) hasRoutes() bool {
	header, found, ends := c.pairsHeader()
	return found != nil && (ends > 0 || c.d.Demand != "" || c.d.Reach.Given() && slices.ContainsFunc(header.Cells, func(h string) bool {
		return draft.Distance.Fits(h) || sets.IsMeasure(h) && lex.Fold(h) != "length"
	}))
}

// layerFormat returns that of a layer: places, unless it has a line for each route.
func (c *clues) layerFormat() string {
	_, found, ends := c.pairsHeader()
	if c.Names(draft.Set, draft.Element, draft.Distance) || found != nil && (c.d.Demand != "" || ends+lex.Count(found.Of(draft.Distance) >= 0) > 1) {
		return "pairs"
	}
	return "points"
}

// recognizePairs looks for the headers of a set and an element. Any other table is possible.
func recognizePairs(c *clues) finding {
	d, measures := c.d, c.d.Measures()
	if c.Names(draft.Set, draft.Element, draft.Distance, draft.Score, draft.Hits) {
		return finding{evidence: flagged}
	}
	switch header, found, ends := c.pairsHeader(); {
	case found == nil:
	case ends > 0:
		if measures || len(header.Cells) > 2 { // or it may be a graph
			return finding{evidence: headed}
		}
	case d.Sites != "" && !c.hasRoutes():
		return finding{}
	case draft.Set.Fits(header.Cell(found[draft.Set])) && draft.Element.Fits(header.Cell(found[draft.Element])):
		return finding{evidence: headed}
	case (!c.isMatrix || !lex.Distinct(table.ColumnOf(c.rows, found[draft.Set]))) && !c.named && c.layout().Delimiter != ' ':
		return finding{evidence: strong}
	}
	bare := possibleWith(option.Format.Is("pairs"), option.NoHeader.On())
	switch {
	case c.NoHeader && !c.isMatrix && len(c.rows) > 0 && len(c.rows[0].Cells) > 1 && !measures && (d.Sites == "" || d.Demand != ""):
		return finding{evidence: strong}
	case !c.isMatrix && !c.named && !measures && d.Sites == "" && c.startsWithAPair():
		return bare
	case c.isMatrix || d.Sites != "" && d.Demand == "" || len(c.rows) == 0 || !c.isTable && (c.named || !table.HasTypedColumns(c.rows)):
		return finding{}
	case slices.ContainsFunc(c.rows[0].Cells[1:], lex.IsNumber) && !measures && len(c.rows[0].Cells) < widestPairs:
		return bare
	}
	schema, detail := sets.PairsSchema(d), fault.Phrasef("the headers are %s", fault.QuoteAll(c.rows[0].Cells))
	schema.Fallbacks = append(schema.Fallbacks, sets.LikelyEnds...)
	scored := d.Reach.By == option.Radius && holdsScores(c.rows)
	if scored {
		schema.Optional, schema.Wanted = append(schema.Optional, draft.Score), []*table.Role{draft.Score}
		detail = fault.Phrasef("%s; higher seems to be nearer, so leave out %s", detail, option.Radius)
	} else if d.Reach.By == option.Radius {
		detail = fault.Phrasef("%s; if higher is nearer, give %s in place of %s", detail, option.AtLeast, option.Radius)
	}
	ways := schema.Suggest(c.Options, c.rows)
	if scored && ways != nil {
		ways[0] = append(ways[0], option.AtLeast.Is(lex.FormatNumber(d.Reach.Radius)))
	}
	return finding{possibleIf(ways != nil).evidence, ways, detail}
}

// widestPairs is how many columns a table of pairs seldom has.
const widestPairs = 5

// holdsScores reports whether a header says that higher is nearer, or a thing has the highest number with itself.
func holdsScores(rows []table.Row) bool {
	own, most := 0.0, 0.0
	for _, w := range rows {
		x, _ := lex.ParseNumber(w.Cells[len(w.Cells)-1])
		if most = max(most, x); w.Cell(0) == w.Cell(1) && !lex.IsDigits(w.Cell(0)) {
			own = x
		}
	}
	return slices.ContainsFunc(rows[0].Cells, draft.Score.Fits) || own > 0 && own == most
}

// startsWithAPair reports whether two columns have no header. They have none if the first
// row has a list, as in "A<tab>x,y", or if its set has more rows and no name is in both columns.
func (c *clues) startsWithAPair() bool {
	if len(c.rows) < 2 || len(c.rows[0].Cells) != 2 || !table.HasEvenWidths(c.rows) || slices.ContainsFunc(c.lines, sets.IsEdgeComment) {
		return false
	}
	firsts, elements := table.ColumnOf(c.rows, 0), table.ColumnOf(c.rows, 1)
	if c.layout().Delimiter != ' ' && strings.ContainsAny(elements[0], ",;|") {
		return true
	}
	return slices.Contains(firsts[1:], firsts[0]) && !lex.All(firsts, lex.IsDigits) &&
		!slices.ContainsFunc(firsts, func(set string) bool { return slices.Contains(elements, set) })
}

// recognizePoints looks for the headers of coordinates, or for geometries.
func recognizePoints(c *clues) finding {
	d, candidate, radius := c.d, places.Main(c.d, c.Sample), c.d.Reach.Given()
	switch _, found := c.findHeader(candidate.Sample, candidate.Schema); {
	case c.Names(draft.X, draft.Y, draft.Lat, draft.Lon, draft.Shape), c.Names(draft.ID) && (found != nil || !c.isMatrix):
		return finding{evidence: flagged}
	case found != nil && found.Of(draft.Shape) < 0:
		return finding{evidence: headed}
	case c.hasRoutes():
		return finding{}
	case found != nil && radius && !c.Names(draft.Set, draft.Element, draft.Distance, draft.Hits):
		return finding{evidence: flagged}
	case found != nil:
		return finding{evidence: strong}
	case places.IsListOfShapes(c.File):
		return finding{evidence: headed}
	case d.Sites != "" && (!c.isMatrix || !radius):
		return finding{evidence: strong}
	case !radius || !c.isTable:
		return finding{}
	}
	candidate.Needs = candidate.Needs[:1]
	ways := candidate.Suggest(candidate.Options, c.rows)
	return finding{evidence: possibleIf(ways != nil).evidence, ways: ways}
}
