package crs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A node is KEYWORD[...] in well-known text. Its methods take nil for one that is absent.
type node struct {
	keyword  string
	values   []string // texts and numbers
	children []*node
}

var (
	wktToken   = regexp.MustCompile(`^[\s,]*("(?:[^"]|"")*"|[\])]|[^\s,"\[\]()]+(?:\s*[\[(])?)`)
	errNotWKT  = errors.New("is neither a code such as EPSG:25832 nor a whole definition in well-known text")
	errNoShape = errors.New("lacks a valid ellipsoid or unit")
)

func parseWKT(text string) (*node, error) {
	const deepest, longest = 16, 1 << 16
	var open []*node
	for len(text) <= longest && len(open) < deepest {
		parts := wktToken.FindStringSubmatch(text)
		if parts == nil {
			break
		}
		token, last := parts[1], len(open)-1
		switch text = text[len(parts[0]):]; {
		case strings.HasSuffix(token, "[") || strings.HasSuffix(token, "("):
			open = append(open, &node{keyword: strings.ToUpper(strings.TrimSpace(token[:len(token)-1]))})
		case last < 0:
			return nil, errNotWKT
		case token != "]" && token != ")":
			open[last].values = append(open[last].values, strings.Trim(token, `"`))
		case last == 0: // Esri's vertical system may follow.
			return open[0], nil
		default:
			open[last-1].children, open = append(open[last-1].children, open[last]), open[:last]
		}
	}
	return nil, errNotWKT
}

// child returns the first child that has one of the keywords.
func (n *node) child(keywords ...string) *node {
	if n != nil {
		if i := slices.IndexFunc(n.children, func(c *node) bool { return slices.Contains(keywords, c.keyword) }); i >= 0 {
			return n.children[i]
		}
	}
	return nil
}

func (n *node) text(i int) string {
	if n == nil || i >= len(n.values) {
		return ""
	}
	return n.values[i]
}

// number returns 0 for what is no finite number.
func (n *node) number(i int) float64 {
	x, err := strconv.ParseFloat(n.text(i), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0
	}
	return x
}

// unit returns the size of the unit of a node or of its first axis, in metres or radians.
func (n *node) unit() float64 {
	keywords := []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT"}
	return cmp.Or(n.child(keywords...), n.child("AXIS").child(keywords...)).number(1)
}

// inDegrees returns the size of an angular unit, of which files give some 15 digits.
func inDegrees(radians float64) float64 { return math.Round(radians/degree*1e9) / 1e9 }

func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// system reads the horizontal part of a definition.
func (n *node) system(text string) (*System, error) {
	s := &System{Name: cmp.Or(n.text(0), "unnamed"), WKT: text}
	if id := n.child("AUTHORITY", "ID"); id.number(1) > 0 && id.number(1) < math.MaxInt32 {
		s.Authority, s.Code = strings.ToUpper(id.text(0)), int(id.number(1))
	}
	for slices.Contains([]string{"COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"}, n.keyword) && len(n.children) > 0 {
		n = n.children[0]
	}
	base := n
	switch s.Unit = n.unit(); n.keyword {
	case "LOCAL_CS", "ENGCRS":
		s.Unit = cmp.Or(max(s.Unit, 0), 1)
		return s, nil
	case "GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS":
		s.Geographic, s.Unit = true, inDegrees(s.Unit)
	case "PROJCS", "PROJCRS", "PROJECTEDCRS":
		base = n.child("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS")
	default:
		return nil, fmt.Errorf("is of the kind %.20q, which is no map's", n.keyword)
	}
	datum := base.child("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF")
	shape := datum.child("SPHEROID", "ELLIPSOID")
	s.datum = datumKey(datum.text(0), base.child("PRIMEM").number(1))
	s.ellipsoid = newEllipsoid(shape.number(1)*cmp.Or(shape.unit(), 1), shape.number(2))
	if !(s.ellipsoid.a > 0 && s.ellipsoid.e < 1 && s.Unit > 0) {
		return nil, errNoShape
	}
	if !s.Geographic {
		s.readProjection(n, inDegrees(cmp.Or(base.unit(), degree)))
	}
	return s, nil
}

// modernDatums are those that were fixed by satellites, and so agree with WGS 84 within about two metres.
var modernDatums = regexp.MustCompile(`^(wgs(19)?84|worldgeodeticsystem1984|etr[sf]|europeanterrestrial|euref|itrf|internationalterrestrial|` +
	`nad(19)?83|northamerican(datum)?1983|gda|geocentricdatumofaustralia|nzgd2000|newzealandgeodeticdatum2000|sirgas|sistemadereferenciageocentrico|` +
	`rgf(19)?93|reseaugeodesiquefrancais1993|sweref99|irenet95|rdn2008|retedinamicanazionale|jgd20|japanesegeodeticdatum20|china2000|cgcs2000|` +
	`korea2000|geocentricdatumofkorea|koreangeodeticdatum2002|twd(19)?97|taiwandatum1997|svy21|hartebeesthoek|magna|marcogeocentriconacional|mexicoitrf)`)

// datumKey returns the same text for datums that agree, however a dialect spells them.
func datumKey(name string, primeMeridian float64) string {
	key := fold(strings.TrimPrefix(name, "D_"))
	if modernDatums.MatchString(key) {
		key = "wgs84"
	}
	key = strings.NewReplacer("ordnancesurveyofgreatbritain", "osgb", "reseaunational", "", "datum", "").Replace(key)
	return fmt.Sprintf("%s %t", key, primeMeridian == 0)
}

// parameterNames are the folded names that each parameter has in the dialects.
var parameterNames = map[parameter]*regexp.Regexp{
	easting:        regexp.MustCompile(`easting`),
	northing:       regexp.MustCompile(`northing`),
	meridian:       regexp.MustCompile(`^(centralmeridian|longitudeof)`),
	origin:         regexp.MustCompile(`^(centralparallel|latitudeof.*(origin|center|centre))$`),
	firstParallel:  regexp.MustCompile(`^(standardparallel1|latitudeof(1st)?standardparallel)$`),
	secondParallel: regexp.MustCompile(`^(standardparallel2|latitudeof2ndstandardparallel)$`),
	scale:          regexp.MustCompile(`^scalefactor`),
}

// readProjection reads the method and its parameters. Version 1 gives them in the units of the system.
func (s *System) readProjection(n *node, angle float64) {
	conversion := cmp.Or(n.child("CONVERSION"), n)
	s.method, s.parameters = fold(conversion.child("PROJECTION", "METHOD").text(0)), parameters{scale: 1}
	for _, c := range conversion.children {
		for p, names := range parameterNames {
			switch x := c.number(1); {
			case c.keyword != "PARAMETER" || !names.MatchString(fold(c.text(0))):
			case p == scale:
				s.parameters[p] = x
			case p == easting || p == northing:
				s.parameters[p] = x * cmp.Or(c.unit(), s.Unit)
			default:
				s.parameters[p] = x * cmp.Or(inDegrees(c.unit()), angle)
			}
		}
	}
	// Version 1 has no method for Web Mercator, and calls it Mercator.
	if strings.HasPrefix(s.method, "mercator") && (strings.Contains(n.child("EXTENSION").text(1), "+b=6378137") || webMercatorNames.MatchString(fold(s.Name))) {
		s.method = webMercator
	}
	s.method, s.projection = newProjection(s.method, s.ellipsoid, s.parameters)
}

var webMercatorNames = regexp.MustCompile(`(web|pseudo|google(maps)?(global)?)mercator|popularvisuali`)
