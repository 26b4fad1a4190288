package crs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/grasp/grasp/internal/input/lex"
)

// A node is KEYWORD[...] in well-known text. Its methods take nil for one that is absent.
type node struct {
	keyword  string
	values   []string // texts and numbers
	children []*node
}

var (
	wktToken   = lex.NewPattern(`^[\s,]*("(?:[^"]|"")*"|[\])]|[^\s,"\[\]()]+(?:\s*[\[(])?)`)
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
	s.datum, s.parameters = datumKey(datum.text(0)), parameters{}
	s.ellipsoid = newEllipsoid(shape.number(1)*cmp.Or(shape.unit(), 1), shape.number(2))
	if !(s.ellipsoid.a > 0 && s.ellipsoid.e < 1 && s.Unit > 0) {
		return nil, errNoShape
	}
	if !s.Geographic {
		s.readProjection(n, inDegrees(cmp.Or(base.unit(), degree)))
	}
	s.parameters[meridian] += primeMeridian(base.child("PRIMEM"))
	return s, nil
}

// primeMeridian returns degrees east of Greenwich. Where it has no unit of its own, GDAL and Esri write degrees, and
// others that of the system. Paris is the only one whose systems are in grads.
func primeMeridian(n *node) float64 {
	const paris, degreesPerGrad = 2.33722917, 0.9
	if x := n.number(1) * cmp.Or(inDegrees(n.unit()), 1); math.Abs(x*degreesPerGrad-paris) > 1e-6 {
		return x
	}
	return paris
}

// parameterNames are the folded names that each parameter has in the dialects.
var parameterNames = map[parameter]*lex.Pattern{
	easting:        lex.NewPattern(`easting`),
	northing:       lex.NewPattern(`northing`),
	meridian:       lex.NewPattern(`^(centralmeridian|longitudeof)`),
	origin:         lex.NewPattern(`^(centralparallel|latitudeof.*(origin|center|centre))$`),
	firstParallel:  lex.NewPattern(`^((pseudo)?standardparallel1|latitudeof(1st|pseudo)?standardparallel)$`),
	secondParallel: lex.NewPattern(`^(standardparallel2|latitudeof2ndstandardparallel)$`),
	azimuth:        lex.NewPattern(`^(azimuth|colatitudeofconeaxis)`),
	skew:           lex.NewPattern(`^(rectifiedgridangle|anglefromrectified|xyplanerotation)`),
	scale:          lex.NewPattern(`^(scale|ellipsoidscaling)factor`),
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
	s.axes, s.parameters[scale] = s.readAxes(n), math.Abs(s.parameters[scale])
	s.method, s.projection = newProjection(s.method, s.ellipsoid, s.parameters)
}

// readAxes returns the axes in the order in which a GIS stores them: as they are defined, but east before
// north. Esri names none, and turns a grid by its parameters.
func (s *System) readAxes(n *node) axes {
	var stated axes
	for _, c := range n.children {
		if way := strings.ToLower(c.text(1)); c.keyword == "AXIS" && way != "" && len(stated) < 2 {
			stated += axes(way[:1])
		}
	}
	switch {
	case s.parameters[scale] < 0 || strings.HasSuffix(s.method, "mercatorsouthorientated"):
		return "ws"
	case strings.HasSuffix(s.method, "orientated"): // The method has said it.
		return eastNorth
	case slices.Contains([]axes{"ws", "sw", "wn", "nw", "es", "se"}, stated):
		return stated
	case s.method == "krovakmodified":
		return "sw"
	}
	if rotation, given := s.parameters[skew]; s.method == "krovak" && given && rotation == 0 {
		return "sw"
	} else if s.method == "krovak" && given && !slices.ContainsFunc(n.children, func(c *node) bool { return fold(c.text(0)) == "xscale" && c.number(1) < 0 }) {
		return "ws"
	}
	return eastNorth // Around a pole too, where both point north or south.
}

var webMercatorNames = lex.NewPattern(`(web|pseudo|google(maps)?(global)?)mercator|popularvisuali`)
