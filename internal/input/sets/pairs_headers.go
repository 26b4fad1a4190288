// Package sets reads the formats that list which set has which elements: pairs, matrices, lines,
// gene sets, edges and JSON. It also reads the small tables and lists that go beside any format.
package sets

// This file knows the headers of a table of pairs, beyond the usual ones of package draft.

import (
	"slices"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/table"
)

// The folded headers of ArcGIS, QGIS, QNEAT, r5, pgRouting and their like.
var (
	originHeaders      = lex.Headers(`(origin|orig|from|start)(o?id|vid|fid|name|node|zone|code)|(origin|from)(index|idx)|origins?|inputf?id|infid|sourceid`)
	destinationHeaders = lex.Headers(`(destination|dest|to|end)(o?id|vid|fid|name|node|zone|code)|(destination|to)(index|idx)|destinations?|dest|targetid|nearfid|did|incident(o?id|name)?`)

	timeHeaders   = lex.Headers(`(total|net|network)?(travel|drive|driving|walk|walking|transit|truck|trip|response|journey|bike|cycle)?(time|duration|minutes|mins|seconds|hours)(in)?(s|sec|secs|seconds|min|mins|minutes|h|hours)?(p\d+)?|fahrzeit|reisezeit`)
	lengthHeaders = lex.Headers(`(total|near|net|network|road|route|walk|drive|driving)?(distance|dist|length|km|kilomet(er|re)s|met(er|re)s|miles|feet)(in)?(m|km|mi|ft|miles|met(er|re)s|kilomet(er|re)s)?|entfernung|distanz`)
	// routeCostHeaders are distances only where nothing else is.
	routeCostHeaders = lex.Headers(`(total|agg|travel|route)?cost|impedance|value`)
)

// Headers, by what they suggest.
var (
	testHeaders  = lex.Headers(`test(case|method|function)?(s|id|name)?|nodeid|context`)
	placeHeaders = lex.Headers(`(site|facility|candidate|store|station|depot)(s|id|name)?`)
	// A line, and the like, is known by its name only within a file.
	lineHeaders  = lex.Headers(`(line|branch|block|statement|stmt|function|method|mutant|pos|position)(s|no|nr|num|number|id|name)?`)
	rangeHeaders = lex.Headers(`lines?(numbers)?`) // as in "3-7, 9"
	fileHeaders  = lex.Headers(`(source|src)?(file|path|module|class|package)(name|path|id)?|source|chr|chrom|chromosome|contig`)
	suiteHeaders = lex.Headers(`(test)?suite(name)?|classname|test(class|file|module|package)(name)?`)
	// scopeHeaders are those of a column within which names may start anew.
	scopeHeaders = lex.Headers(`(district|region|county|state|country|province|municipality|city|town|building|floor|day|date|weekday|period|shift|slot|` +
		`scenario|species|organism|branch|block|column|col|project|repo|document|chapter|section)(id|name|code|no|number)?`)
	hitsHeaders = lex.Headers(`value|val|count|counts|n|freq|frequency|(is|in)?(present|presence|member|membership|set|range|reach|reachable|detected|killed)|kills|incidence|occurs|coverage|taken|abundance`)
	missHeaders = lex.Headers(`(is)?(miss(ed|es|ing)?|uncovered|notcovered|survived|absent)`)
	// routeParts are what a router tells of a route, beside its length or its time.
	routeParts = lex.Headers(`(entry|network|exit)cost|shapeleng(th)?`)
)

func fallback(r *table.Role, headers string) table.Fallback {
	return table.Fallback{Role: r, Headers: lex.Headers(headers)}
}

func beside(other string, f table.Fallback) table.Fallback {
	f.Beside = lex.Headers(other)
	return f
}

// The headers of sets and elements in a table that lacks the usual ones, in the order in which they are tried.
var (
	// An origin is the set and a destination the element, or else the other way round, as beside a column "customer".
	routeEnds = []table.Fallback{
		{Role: draft.Set, Headers: originHeaders}, {Role: draft.Element, Headers: destinationHeaders},
		beside("did", fallback(draft.Set, "oid")),          // Elsewhere, an OID counts the rows.
		beside("aggcost", fallback(draft.Element, "node")), // pgr_drivingDistance
		{Role: draft.Element, Headers: originHeaders}, {Role: draft.Set, Headers: destinationHeaders},
	}
	// Without distances or scores, these may be a graph's, or anything's.
	services = []table.Fallback{
		fallback(draft.Set, `(school|hospital|clinic|depot|warehouse|shelter|hub)(id|name)?`),
		fallback(draft.Element, `(student|pupil|patient|household|resident)(id|name)?`),
	}
	measuredEnds = append([]table.Fallback{fallback(draft.Set, "from"), fallback(draft.Element, "to"), fallback(draft.Set, "name")}, services...)
	scoredEnds   = []table.Fallback{fallback(draft.Set, "query|qseqid|query(id|name|file)"), fallback(draft.Element, "ref|reference|subject|sseqid|(ref|reference|subject)(id|name|file)")}
	otherEnds    = []table.Fallback{
		fallback(draft.Set, `(term|gsname|testmethod|testfunction|nodeid)(id|name)?|var1`),
		{Role: draft.Element, Headers: lineHeaders},
		fallback(draft.Element, `(gene)?(symbols?|list|ids)|intersections?|leadingedge|coreenrichment|var2|variable`),
		beside(`generatio|coreenrichment`, fallback(draft.Set, `id`)), // clusterProfiler
		{Role: draft.Set, Headers: lex.Headers(`context`), Beside: lineHeaders},
		beside(`elements|members|genes`, fallback(draft.Set, `id|name`)),
		beside(`values`, fallback(draft.Set, `ind`)), // R's stack
		beside(`ind`, fallback(draft.Element, `values`)),
		beside(`site(id|name)?`, fallback(draft.Element, `(species|taxon)(name|id)?`)),
	}
	// LikelyEnds are only suggested, since the table may be a graph too, or no pairs at all.
	LikelyEnds = append([]table.Fallback{fallback(draft.Set, `source|from|src`), fallback(draft.Element, `target|to|dst`)}, services...)
)

// PairsSchema returns the columns that a table of pairs may have.
func PairsSchema(d *draft.Draft) table.Schema {
	s := table.Needing(draft.Set, draft.Element)
	s.Optional, s.Fallbacks = append(d.TraitRoles(draft.Elements, draft.Sets), draft.Distance, draft.Hits), routeEnds
	if d.AtLeast != nil || d.Table.Names(draft.Score) {
		s.Optional, s.Wanted, s.Fallbacks = append(s.Optional, draft.Score), []*table.Role{draft.Score}, slices.Concat(s.Fallbacks, scoredEnds, measuredEnds)
	} else if d.Reach.Given() {
		s.Wanted, s.Fallbacks = []*table.Role{draft.Distance}, slices.Concat(s.Fallbacks, measuredEnds)
	}
	s.Fallbacks = slices.Concat(s.Fallbacks, otherEnds, []table.Fallback{draft.OtherWeights})
	return s
}

// IsRouteEnd reports whether a header is that of a route's origin or destination.
func IsRouteEnd(header string) bool {
	h := lex.Fold(table.Uncut(header))
	return originHeaders.MatchString(h) || destinationHeaders.MatchString(h) || h == "from" || h == "to"
}

// IsMeasure reports whether a header is that of a route's time or length.
func IsMeasure(header string) bool { return timeHeaders.Fits(header) || lengthHeaders.Fits(header) }
