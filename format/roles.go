package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

// The roles of columns, with the headers that they usually have.
var (
	setRole = table.NewRole("set", table.Names,
		`(set|subset|site|facility|candidate|store|station|sensor|test|testcase|geneset|pathway|basket|transaction)(s|id|name)?`)
	elementRole = table.NewRole("element", table.Names,
		`(element|item|member|customer|client|point|demandpoint|tract|gene|line|requirement)(s|id|name)?|demandid`)
	idRole       = table.NewRole("id", table.Labels, `.*(id|name)|label|code|site|place|point|location|facility|city|town|village`)
	weightRole   = table.NewRole("weight", table.Numbers, `(total)?(weights?|demands?|population|pop|people|residents|inhabitants|profit)(total)?\d*`)
	costRole     = table.NewRole("cost", table.Numbers, `(total|fixed|site|set|opening)?(costs?|price)(eur|usd|gbp)?`)
	distanceRole = table.NewRole("distance", table.Distances, `(travel|total)?(distance|dist)(m|km|mi|miles|meters|metres)?|(travel|drive)time`)
	hitsRole     = table.NewRole("hits", table.Numbers, `covered|covers|iscovered|hit|hitcount|executed`)
	radiusRole   = table.NewRole("radius", table.Numbers, `(site|service|cover|coverage|catchment|max)?(radius|reach|range)(in)?(m|km|mi|ft|miles|met(er|re)s|s|sec|min|minutes)?`)
	existingRole = table.NewRole("existing", table.Names, `(is|already)?(existing|exists|open|built)`)
	geometryRole = table.NewRole("geometry", table.Names, `wkt|geom|shape`)
	xRole        = table.NewRole("x", table.Numbers, `(point|coord|pos|utm)?x(coord|coordinate|m|km)?|easting`)
	yRole        = table.NewRole("y", table.Numbers, `(point|coord|pos|utm)?y(coord|coordinate|m|km)?|northing`)
	latRole      = table.NewRole("lat", table.Degrees, `(decimal|gps)?(lat|latitude)(deg|dd)?|breitengrad|latitud(ine)?`)
	lonRole      = table.NewRole("lon", table.Degrees, `(decimal|gps)?(lon|long|lng|longitude)(deg|dd)?|l(ä|ae)ngengrad|longitud(ine)?`)
)

// isLabel reports whether a header is one that a column of names would have.
func isLabel(header string) bool {
	header = table.Fold(header)
	return header == "" || header == "id" || header == "name" || setRole.Fits(header) || elementRole.Fits(header)
}

func isRoleName(header string) bool {
	return slices.ContainsFunc([]*table.Role{setRole, elementRole, weightRole, costRole, distanceRole, latRole, lonRole},
		func(r *table.Role) bool { return r.Fits(header) })
}

func (r *reader) namesAny(roles ...*table.Role) bool {
	return slices.ContainsFunc(roles, func(role *table.Role) bool { _, ok := r.Columns[role.Name]; return ok })
}

// otherWeights are the headers of weights in a table that has none of the usual ones.
var otherWeights = table.Fallback{Role: weightRole, Headers: table.Headers(
	`(einwohner(zahl)?|bevölkerung|habitants|habitantes|abitanti|inwoners|población|poblacion|população|popolazione|befolkning|popest|totpop|popn)\d*`)}

// isIdentifier reports whether a header is one of numbers that are no amounts, such as "OriginID" or "zip".
func isIdentifier(header string) bool {
	words := table.Words(header)
	return len(words) == 0 || identifierWords.MatchString(words[len(words)-1]) || words[0] == "unnamed" || statistics.MatchString(table.Fold(header))
}

var statistics = table.Headers(`(adjusted|adj|old)*[pq]val(ue)?|padj(ust)?|fdr|n?es|oddsratio|(combined|z)score`)

var identifierWords = table.Headers(`[fgov]?id|objectid|geoid\d*|uuid|index|idx|no|nr|number|code|zip|postcode|plz|fips|rank|seq|year|row|phone|lat|lon|latitude|longitude|x|y|z`)

// noteCouldBe names the flags that would give a column one of the roles, and reports whether there is any.
func noteCouldBe(t *table.Table, column int, roles []*table.Role) bool {
	var uses []string
	for _, role := range roles {
		uses = append(uses, fmt.Sprintf("if it is the %s, use %s", role.Name, t.Use(role, column)))
	}
	if uses != nil {
		t.Notef(t.Header.Line, "%s is not used; %s", t.Heading(column), strings.Join(uses, "; "))
	}
	return uses != nil
}

// declines reports whether the user has said that the table lacks the amount that this header would be.
func (r *reader) declines(header string) bool {
	return slices.ContainsFunc([]*table.Role{weightRole, costRole}, func(role *table.Role) bool {
		return r.namesAny(role) && r.Columns[role.Name] == "" && role.Fits(header)
	})
}
