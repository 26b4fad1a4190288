package draft

// This file lists every role that a column can have, with its usual headers as lex.Fold leaves them.

import (
	"slices"

	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/table"
)

// The roles that say which set or element a row is about, where it is, and whether it covers.
var (
	Set = table.NewRole("set", table.Names,
		`(set|subset|site|facility|candidate|store|station|sensor|test|testcase|geneset|pathway|basket|transaction)(s|id|name)?`)
	Element = table.NewRole("element", table.Names,
		`(element|item|member|customer|client|point|demandpoint|tract|gene|line|requirement)(s|id|name)?|demandid`)
	Distance = table.NewRole("distance", table.Measures, `(travel|total)?(distance|dist)(m|km|mi|miles|meters|metres)?|(travel|drive)time`)
	Score    = table.NewRole("score", table.Measures,
		`(combined|bit|sim)?score|(\w*similarity|sim|ani|aai|(pct|percent|p)?ident(ity)?|correlation|corr?|r2|jaccard|tanimoto|dice|cosine|overlap|rssi|signal)(score|percent|pct)?`)
	Hits     = table.NewRole("hits", table.Numbers, `covered|covers|iscovered|hit|hitcount|executed`)
	ID       = table.NewRole("id", table.Labels, `.*(id|name)|label|code|site|place|point|location|facility|city|town|village`)
	X        = table.NewRole("x", table.Numbers, `(point|coord|pos|utm)?x(coord|coordinate|m|km)?|easting`)
	Y        = table.NewRole("y", table.Numbers, `(point|coord|pos|utm)?y(coord|coordinate|m|km)?|northing`)
	Lat      = table.NewRole("lat", table.Degrees, `(decimal|gps)?(lat|latitude)(deg|dd)?|breitengrad|latitud(ine)?`)
	Lon      = table.NewRole("lon", table.Degrees, `(decimal|gps)?(lon|long|lng|longitude)(deg|dd)?|l(ä|ae)ngengrad|longitud(ine)?`)
	Shape    = table.NewRole("geometry", table.Names, `wkt|geom|shape`)
	Radius   = table.NewRole("radius", table.Numbers, `(site|service|cover|coverage|catchment|max)?(radius|reach|range)(in)?(m|km|mi|ft|miles|met(er|re)s|s|sec|min|minutes)?`)
	Existing = table.NewRole("existing", table.Names, `(is|already)?(existing|exists|open|built|required)|facilityty(pe)?`)
)

// The traits. Every table that lists sets or elements reads theirs, so one more needs only a line here and in Traits.
var (
	Weight = &Trait{Of: Elements, Needed: true,
		Role: table.NewRole("weight", table.Numbers, `(total)?(weights?|demands?|population|pop|people|residents|inhabitants|profit)(total)?\d*`)}
	Cost = &Trait{Of: Sets, Needed: true,
		Role: table.NewRole("cost", table.Numbers, `(total|fixed|site|set|opening)?(costs?|price)(eur|usd|gbp)?`)}
	Capacity = &Trait{Of: Sets, Needed: true, Option: option.Capacity.Is("own"),
		Role: table.NewRole("capacity", table.Numbers, `(site|facility|max|total)?(capacity|capacities|cap)|maxload|beds|seats|kapazit(ä|ae)t`)}
	Group = &Trait{Of: Sets, Option: option.Quota.On(), Role: table.NewRole("group", table.Names, `group|district|region|zone|type`)}
	Times = &Trait{Of: Elements, Option: option.Times.Is("1"), Role: table.NewRole("times", table.Numbers, `times`)}
	By    = &Trait{Of: Elements, Option: option.By.On(), Role: table.NewRole("by", table.Names, `by`)}

	// Traits lists them all.
	Traits = []*Trait{Weight, Cost, Capacity, Group, Times, By}
)

// RoleNames returns the roles that the user may name: for any table, and for that of the sites.
func RoleNames() (all, ofSites []string) {
	all, ofSites = []string{Set.Name, Element.Name, Distance.Name, Score.Name, Hits.Name}, nil
	for _, r := range []*table.Role{ID, X, Y, Lat, Lon, Shape, Radius, Existing} {
		all, ofSites = append(all, r.Name), append(ofSites, r.Name)
	}
	for _, t := range Traits {
		if t != By { // Its option names the column.
			all = append(all, t.Name)
		}
		if t.Of == Sets {
			ofSites = append(ofSites, t.Name)
		}
	}
	return append(all, table.Unused.Name), ofSites
}

// OtherWeights are the headers of weights in a table that has none of the usual ones.
var OtherWeights = table.Fallback{Role: Weight.Role, Headers: lex.Headers(
	`(einwohner(zahl)?|bevölkerung|habitants|habitantes|abitanti|inwoners|población|poblacion|população|popolazione|befolkning|popest|totpop|popn)\d*`)}

// DurationHeaders are the headers of how long a test runs, which is a cost where nothing else is.
const DurationHeaders = `(test|total|call|mean|avg)?(duration|runtime|elapsed(time)?|(exec|execution|wall|cpu)time|seconds|secs)(s|ms|us|ns|sec|secs|seconds|min|minutes)?|time(s|ms|sec|secs|seconds)`

// Durations matches them.
var Durations = lex.Headers(DurationHeaders)

// IsLabel reports whether a header is one that a column of names would have.
func IsLabel(header string) bool {
	header = lex.Fold(header)
	return header == "" || header == "id" || header == "name" || Set.Fits(header) || Element.Fits(header)
}

// IsRoleName reports whether a header is one that only a table would have.
func IsRoleName(header string) bool {
	return slices.ContainsFunc([]*table.Role{Set, Element, Weight.Role, Cost.Role, Distance, Lat, Lon},
		func(r *table.Role) bool { return r.Fits(header) })
}

// IsIdentifier reports whether a header is one of numbers that are no amounts, such as "OriginID" or "zip".
func IsIdentifier(header string) bool {
	words := lex.Words(header)
	return len(words) == 0 || identifierWords.MatchString(words[len(words)-1]) || words[0] == "unnamed" || statistics.MatchString(lex.Fold(header))
}

var statistics = lex.Headers(`(adjusted|adj|old)*[pq]val(ue)?|padj(ust)?|fdr|n?es|oddsratio|(combined|z)score`)

var identifierWords = lex.Headers(`[fgov]?id|objectid|geoid\d*|uuid|index|idx|no|nr|number|code|zip|postcode|plz|fips|rank|seq|year|row|phone|lat|lon|latitude|longitude|x|y|z`)
