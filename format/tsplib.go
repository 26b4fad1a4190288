package format

import (
	"math"
	"regexp"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

var tsplibParser = parser{
	format: TSPLIB, read: (*reader).tsplib, flags: []string{"--radius"}, extensions: []string{".tsp", ".atsp", ".vrp"},
	start:   regexp.MustCompile(`^(\s*[A-Z_]+[ \t]*:.*\n){1,30}\s*(NODE_COORD|EDGE_WEIGHT)_SECTION`),
	sources: sources{sets: "the nodes", elements: "the nodes"},
}

// tsplib reads the nodes of a TSPLIB file as places, each of which is a site too.
// The demands of a routing problem are their weights.
func (r *reader) tsplib(d *table.Document) error {
	w := wordsOf(d)
	g := new(Geometry)
	nodes, metric := -1, "EUC_2D"
	for w.err == nil {
		word := w.next()
		if word == "" || word == "EOF" {
			break
		}
		key, value, _ := strings.Cut(word+w.restOfLine(), ":")
		switch value = strings.TrimSpace(value); strings.TrimSpace(key) {
		case "DIMENSION":
			dimension := &words{d: d, rest: value, line: w.line}
			nodes = dimension.count("DIMENSION")
			w.err = dimension.checkLimits(r, nodes, nodes)
		case "EDGE_WEIGHT_TYPE":
			if metric = value; metric != "EUC_2D" && metric != "CEIL_2D" && metric != "GEO" {
				w.failf("of TSPLIB's distances, only EUC_2D, CEIL_2D and GEO can be read, and not %s; save the distances as a matrix in CSV", table.Quote(metric))
			}
		case "NODE_COORD_SECTION":
			g.Geographic = metric == "GEO"
			r.tsplibNodes(w, g, nodes)
		case "DEMAND_SECTION":
			r.sources.weights = "DEMAND_SECTION"
			for i := 0; i < len(g.Demand) && w.err == nil; i++ {
				node, err := r.b.FindElement(w.need("a node"))
				if err != nil {
					w.failf("%v", err)
				}
				r.b.SetWeight(node, w.amount("a node's demand"))
			}
		default:
			if table.IsNumber(word) && len(strings.Fields(key)) == 3 && len(g.Demand) == nodes {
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
		d.Notef(0, "distances are exact straight lines, which TSPLIB would round")
	}
	g.Sites = g.Demand
	return r.cover(d, g)
}

func (r *reader) tsplibNodes(w *words, g *Geometry, nodes int) {
	if nodes < 0 || g.Demand != nil {
		w.failf("DIMENSION must come before NODE_COORD_SECTION, and that only once")
	}
	coordinate := func() float64 {
		word := w.need("a coordinate")
		x, err := table.ParseNumber(word)
		if err == nil {
			err = table.CheckAmount(math.Abs(x))
		}
		if err != nil {
			w.failf("the coordinate %s %v", table.Quote(word), err)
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
		if r.b.AddSet(name); int(r.b.AddElement(name)) != i {
			w.failf("the node %s is listed twice", table.Quote(name))
		}
		p := Point{coordinate(), coordinate()}
		if g.Geographic {
			if p = (Point{p.Y, p.X}); math.Abs(p.Y) > 90 || math.Abs(p.X) > 180 {
				w.failf("the node %s is not at a latitude and a longitude", table.Quote(name))
			}
		}
		g.Demand = append(g.Demand, p)
		w.countMemberships(r, 0)
	}
}
