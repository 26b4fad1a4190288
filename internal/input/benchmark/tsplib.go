package benchmark

import (
	"math"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/places"
	"github.com/grasp/grasp/internal/input/source"
)

// TSPLIBStart is its keywords, up to the first section.
var TSPLIBStart = lex.NewPattern(`^(\s*[A-Z_]+[ \t]*:.*\n){1,30}\s*(NODE_COORD|EDGE_WEIGHT)_SECTION`)

// ReadTSPLIB reads the nodes of a TSPLIB file as places, each of which is a site too.
// The demands of a routing problem are their weights.
func ReadTSPLIB(d *draft.Draft, f *source.File) error {
	w := wordsOf(f)
	g := new(draft.Geometry)
	nodes, metric := -1, "EUC_2D"
	for w.err == nil {
		word := w.next()
		if word == "" || word == "EOF" {
			break
		}
		key, value, _ := strings.Cut(word+w.restOfLine(), ":")
		switch value = strings.TrimSpace(value); strings.TrimSpace(key) {
		case "DIMENSION":
			dimension := &words{f: f, rest: value, line: w.line}
			nodes = dimension.count("DIMENSION")
			w.err = dimension.checkLimits(nodes, nodes)
		case "EDGE_WEIGHT_TYPE":
			if metric = value; metric != "EUC_2D" && metric != "CEIL_2D" && metric != "GEO" {
				w.failf("of TSPLIB's distances, only EUC_2D, CEIL_2D and GEO can be read, and not %s; save the distances as a matrix in CSV", fault.Quote(metric))
			}
		case "NODE_COORD_SECTION":
			g.Geographic = metric == "GEO"
			tsplibNodes(d, w, g, nodes)
		case "DEMAND_SECTION":
			d.Sources.Amounts[draft.Elements.Index] = "DEMAND_SECTION"
			for i := 0; i < len(g.Demand) && w.err == nil; i++ {
				node, err := d.FindElement(w.need("a node"))
				if err != nil {
					w.failf("%v", err)
				}
				d.SetWeight(node, w.amount("a node's demand"))
			}
		default:
			if lex.IsNumber(word) && len(strings.Fields(key)) == 3 && len(g.Demand) == nodes {
				w.failf("this node is one more than the %d of DIMENSION", nodes)
			}
		}
	}
	if len(g.Demand) == 0 {
		w.failf("this TSPLIB file has no NODE_COORD_SECTION")
	}
	if w.err != nil {
		return w.err
	}
	if !g.Geographic {
		f.Notef(0, "distances are exact straight lines, which TSPLIB would round")
	}
	g.Sites = g.Demand
	return places.Cover(d, f, g)
}

func tsplibNodes(d *draft.Draft, w *words, g *draft.Geometry, nodes int) {
	if nodes < 0 || g.Demand != nil {
		w.failf("DIMENSION must come before NODE_COORD_SECTION, and that only once")
	}
	coordinate := func() float64 {
		word := w.need("a coordinate")
		x, err := lex.ParseNumber(word)
		if err == nil {
			err = lex.CheckAmount(math.Abs(x))
		}
		if err != nil {
			w.failf("the coordinate %s %v", fault.Quote(word), err)
		}
		if g.Geographic { // 38.24 is 38 degrees and 24 minutes.
			degrees, fraction := math.Modf(x)
			return degrees + fraction*100/60
		}
		return x
	}
	for i := 0; i < nodes && w.err == nil; i++ {
		name := w.need("a node")
		if name == "EOF" {
			w.failf("DIMENSION counts %d nodes, but the file has %d", nodes, i)
		}
		if d.AddSet(name); int(d.AddElement(name)) != i {
			w.failf("the node %s is listed twice", fault.Quote(name))
		}
		p := draft.Point{X: coordinate(), Y: coordinate()}
		if g.Geographic {
			if p.X, p.Y = p.Y, p.X; math.Abs(p.Y) > 90 || math.Abs(p.X) > 180 {
				w.failf("the node %s is not at a latitude and a longitude", fault.Quote(name))
			}
		}
		g.Demand = append(g.Demand, p)
		w.countMemberships(d, 0)
	}
}
