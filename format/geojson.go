package format

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/table"
)

var geoJSONMarks = regexp.MustCompile(`"type"\s*:\s*"Feature(Collection)?"`)

// isGeoJSON goes by the type of the whole or of its first feature. With sorted keys, both may come after a long outline.
func isGeoJSON(d *table.Document) bool {
	head := strings.TrimLeft(d.Head(), "\x1e"+jsonSpace)
	if d.Workbook || extensionOf(d.Name) == ".geojson" {
		return !d.Workbook
	}
	return (strings.HasPrefix(head, "{") || strings.HasPrefix(head, "[") && strings.HasPrefix(strings.TrimLeft(head[1:], jsonSpace), "{")) &&
		(strings.Contains(head, `"Feature`) && geoJSONMarks.MatchString(head) ||
			strings.Contains(head, `"features"`) && strings.Contains(head, `"coordinates"`) && !strings.Contains(head, `"sets"`))
}

// A geoJSONReader gathers features into a layer.
type geoJSONReader struct {
	layer.Layer
	columns map[string]int
	ids     []string     // by feature
	cells   []table.Cell // the properties; a line is a feature's index
}

// openGeoJSON returns the table of a feature collection, of a list of features, or of a feature on each line.
func (r *reader) openGeoJSON(d *table.Document) (*table.Document, error) {
	if d.Text = strings.ReplaceAll(d.Text, "\x1e", " "); isSequence(d) { // RFC 8142 starts each with a separator.
		lines := strings.Split(strings.TrimRight(d.Text, jsonSpace), "\n")
		for i, line := range lines[:len(lines)-1] {
			if strings.TrimSpace(line) != "" {
				lines[i] += ","
			}
		}
		d.Text = "[" + strings.Join(lines, "\n") + "]"
	}
	root, err := r.parsePythonJSON(d)
	if err != nil {
		return nil, err
	}
	g, list := &geoJSONReader{columns: map[string]int{}}, root
	if root.is('{') {
		fields := root.members()
		if list = fields["features"]; fields["type"].name() == "Feature" {
			list = jsonValue{d, "[" + strings.TrimSpace(root.text) + "]", root.offset - 1}
		}
		if system := fields["crs"].members()["properties"].members(); system != nil {
			g.System = cmp.Or(system["name"].name(), system["code"].name())
		}
	}
	if !list.is('[') {
		return nil, root.errorf(`this is no GeoJSON with a list of "features"; convert it with ogr2ogr layer.gpkg %s`, table.ShellWord(d.Name))
	}
	for feature := range list.parts() {
		if err := g.read(feature); err != nil {
			return nil, err
		} else if len(g.Fields) > d.MaxCells {
			return nil, feature.errorf("the features have more than %d properties, a fifth of --input-limit elements", d.MaxCells)
		}
	}
	if g.Shapes == nil {
		return nil, d.Errorf(0, "there are no features in this file")
	}
	g.writeRows(d.MaxBytes)
	attributes := &table.Document{Settings: d.Settings, Name: d.Name}
	return attributes, attributes.Fault(r.setFeatures(attributes, features{Layer: &g.Layer, geoJSON: true}))
}

// notFinite matches a string, or else what Python and GDAL write for a number that JSON lacks.
var notFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// parsePythonJSON is parseJSON, but takes NaN and Infinity for null.
func (r *reader) parsePythonJSON(d *table.Document) (jsonValue, error) {
	root, err := r.parseJSON(d)
	if err == nil || !strings.Contains(d.Text, "NaN") && !strings.Contains(d.Text, "Infinity") {
		return root, err
	}
	d.Text = notFinite.ReplaceAllStringFunc(d.Text, func(token string) string {
		if token[0] == '"' {
			return token
		}
		return "null"
	})
	return r.parseJSON(d)
}

func isSequence(d *table.Document) bool {
	first, rest, _ := strings.Cut(strings.TrimLeft(d.Text, jsonSpace), "\n")
	first = strings.TrimSpace(first)
	return strings.HasPrefix(first, "{") && strings.HasSuffix(first, "}") && strings.HasPrefix(strings.TrimLeft(rest, jsonSpace), "{")
}

// members returns the fields of an object, or nil for another value.
func (v jsonValue) members() map[string]jsonValue {
	if !v.is('{') {
		return nil
	}
	fields := map[string]jsonValue{}
	_ = v.eachField("", func(key string, value jsonValue) error { fields[key] = value; return nil }) // It is an object.
	return fields
}

func (g *geoJSONReader) read(feature jsonValue) error {
	var shape orb.Geometry
	id := ""
	err := feature.eachField("a feature", func(key string, value jsonValue) (err error) {
		switch {
		case value.is('n'):
		case key == "geometry":
			if shape, err = layer.ParseGeoJSON([]byte(value.text)); err != nil {
				return value.errorf("in feature %d, %v", len(g.Shapes)+1, err)
			}
		case key == "id":
			id = value.name()
		case key == "attributes":
			return value.errorf("this is Esri's JSON, and no GeoJSON; convert it with ogr2ogr layer.gpkg %s", table.ShellWord(value.d.Name))
		case key == "properties" && value.is('{'):
			return value.eachField("", g.readProperty)
		}
		return nil
	})
	if !feature.is('{') {
		return feature.errorf("feature %d is no object", len(g.Shapes)+1)
	}
	g.Shapes, g.ids = append(g.Shapes, shape), append(g.ids, id)
	return err
}

func (g *geoJSONReader) readProperty(key string, value jsonValue) error {
	column, known := g.columns[key]
	if !known {
		column = len(g.Fields)
		g.columns[key], g.Fields = column, append(g.Fields, key)
	}
	if value.isNumber() { // A column of whole numbers that has a gap comes from pandas as 7.0.
		g.cells = append(g.cells, table.Cell{Line: int32(len(g.Shapes)), Column: int32(column), Kind: table.NumberCell, Text: strings.TrimSuffix(value.text, ".0")})
	} else if !value.is('n') {
		g.cells = append(g.cells, table.Cell{Line: int32(len(g.Shapes)), Column: int32(column), Text: value.name()})
	}
	return nil
}

// writeRows puts the properties in their columns, until they take more than so many bytes. The features' own
// ids come last, unless a property has that name. Without either, their numbers do.
func (g *geoJSONReader) writeRows(maxBytes int) {
	row, cells := make([]table.Cell, len(g.Fields)), g.cells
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
			g.Rows.Add(table.TextCell, cmp.Or(g.ids[i], strconv.Itoa(i+1)))
		}
		g.EndFeature()
	}
	g.cells, g.ids = nil, nil
}
