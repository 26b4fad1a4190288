package source

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/output/shell"
)

var geoJSONMarks = lex.NewPattern(`"type"\s*:\s*"Feature(Collection)?"`)

// isGeoJSON goes by the type of the whole or of its first feature. With sorted keys, both may come after a long outline.
func (f *File) isGeoJSON() bool {
	head := strings.TrimLeft(f.Head(), "\x1e"+jsonSpace)
	if f.HasCells() || Extension(f.Name) == ".geojson" {
		return !f.HasCells()
	}
	return (strings.HasPrefix(head, "{") || strings.HasPrefix(head, "[") && strings.HasPrefix(strings.TrimLeft(head[1:], jsonSpace), "{")) &&
		(strings.Contains(head, `"Feature`) && geoJSONMarks.MatchString(head) ||
			strings.Contains(head, `"features"`) && strings.Contains(head, `"coordinates"`) && !strings.Contains(head, `"sets"`))
}

// A geoJSONReader gathers features into a layer.
type geoJSONReader struct {
	layer.Layer
	columns map[string]int
	ids     []string   // by feature
	cells   []lex.Cell // the properties; a line is a feature's index
}

// openGeoJSON makes f the table of a feature collection, of a list of features, or of a feature on each line.
func (f *File) openGeoJSON() error {
	if f.Text = strings.ReplaceAll(f.Text, "\x1e", " "); isSequence(f) { // RFC 8142 starts each with a separator.
		lines := strings.Split(strings.TrimRight(f.Text, jsonSpace), "\n")
		for i, line := range lines[:len(lines)-1] {
			if strings.TrimSpace(line) != "" {
				lines[i] += ","
			}
		}
		f.Text = "[" + strings.Join(lines, "\n") + "]"
	}
	root, err := f.PythonJSON()
	if err != nil {
		return err
	}
	g, list := &geoJSONReader{columns: map[string]int{}}, root
	if root.Is('{') {
		fields := root.Members()
		if list = fields["features"]; fields["type"].Name() == "Feature" {
			list = Value{f, "[" + strings.TrimSpace(root.Text) + "]", root.offset - 1}
		}
		if system := fields["crs"].Members()["properties"].Members(); system != nil {
			g.System = cmp.Or(system["name"].Name(), system["code"].Name())
		}
	}
	if !list.Is('[') {
		return root.Errorf(`this is no GeoJSON with a list of "features"; convert it with ogr2ogr layer.gpkg %s`, shell.Quote(f.Name))
	}
	for feature := range list.Parts() {
		if err := g.read(feature); err != nil {
			return err
		} else if len(g.Fields) > f.Limits.Cells() {
			return feature.Errorf("the features have more than %d properties, a fifth of %s", f.Limits.Cells(), option.InputLimit.Is("elements"))
		}
	}
	if g.Shapes == nil {
		return f.Errorf(0, "there are no features in this file")
	}
	g.writeRows(f.Limits.Bytes)
	f.GeoJSON = true
	return f.setLayer(&g.Layer)
}

func isSequence(f *File) bool {
	first, rest, _ := strings.Cut(strings.TrimLeft(f.Text, jsonSpace), "\n")
	first = strings.TrimSpace(first)
	return strings.HasPrefix(first, "{") && strings.HasSuffix(first, "}") && strings.HasPrefix(strings.TrimLeft(rest, jsonSpace), "{")
}

func (g *geoJSONReader) read(feature Value) error {
	var shape orb.Geometry
	id := ""
	err := feature.EachField("a feature", func(key string, value Value) (err error) {
		switch {
		case value.Is('n'):
		case key == "geometry":
			if shape, err = layer.ParseGeoJSON([]byte(value.Text)); err != nil {
				return value.Errorf("in feature %d, %v", len(g.Shapes)+1, err)
			}
		case key == "id":
			id = value.Name()
		case key == "attributes":
			return value.Errorf("this is Esri's JSON, and no GeoJSON; convert it with ogr2ogr layer.gpkg %s", shell.Quote(value.File.Name))
		case key == "properties" && value.Is('{'):
			return value.EachField("", g.readProperty)
		}
		return nil
	})
	if !feature.Is('{') {
		return feature.Errorf("feature %d is no object", len(g.Shapes)+1)
	}
	g.Shapes, g.ids = append(g.Shapes, shape), append(g.ids, id)
	return err
}

func (g *geoJSONReader) readProperty(key string, value Value) error {
	column, known := g.columns[key]
	if !known {
		column = len(g.Fields)
		g.columns[key], g.Fields = column, append(g.Fields, key)
	}
	if value.IsNumber() { // A column of whole numbers that has a gap comes from pandas as 7.0.
		g.cells = append(g.cells, lex.Cell{Line: int32(len(g.Shapes)), Column: int32(column), Kind: lex.NumberCell, Text: strings.TrimSuffix(value.Text, ".0")})
	} else if !value.Is('n') {
		g.cells = append(g.cells, lex.Cell{Line: int32(len(g.Shapes)), Column: int32(column), Text: value.Name()})
	}
	return nil
}

// writeRows puts the properties in their columns, until they take more than so many bytes. The features' own
// ids come last, unless a property has that name. Without either, their numbers do.
func (g *geoJSONReader) writeRows(maxBytes int) {
	row, cells := make([]lex.Cell, len(g.Fields)), g.cells
	if _, taken := g.columns["id"]; !taken && (cmp.Or(g.ids...) != "" || g.Fields == nil) {
		g.Fields, g.Key = append(g.Fields, "id"), "id"
	}
	for i := 0; i < len(g.ids) && g.Rows.Size() <= maxBytes; i++ {
		for clear(row); len(cells) > 0 && int(cells[0].Line) == i; cells = cells[1:] {
			row[cells[0].Column] = cells[0]
		}
		for _, c := range row {
			g.Rows.Add(c.Kind, c.Text)
		}
		if g.Key != "" {
			g.Rows.Add(lex.TextCell, cmp.Or(g.ids[i], strconv.Itoa(i+1)))
		}
		g.EndFeature()
	}
	g.cells, g.ids = nil, nil
}
