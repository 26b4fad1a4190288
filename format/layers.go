package format

// This file turns a layer of a GIS into a table, whose lines are its features.

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/table"
)

// A features is a layer that has been made a table. Its shapes stay beside that.
type features struct {
	*layer.Layer
	geoJSON bool // Its coordinates are degrees, unless it says otherwise.
}

// shapesHeader heads the column that stands for a layer's shapes.
const shapesHeader = "(geometry)"

// mapInfoStart is how a .tab and a .mif start.
var mapInfoStart = regexp.MustCompile(`(?i)^(!table\s+!version|version\s+\d+\s+charset)\s`)

// openLayer is a [table.Settings.Open]. It leaves alone what is no layer.
func (r *reader) openLayer(d *table.Document, data []byte, name string) (opened bool, err error) {
	file, _ := decode.CutSheet(d.Name)
	s := layer.Settings{File: file, Layer: name, Encoding: r.Encoding, MaxBytes: r.Limits.Bytes}
	var l *layer.Layer
	switch extension := extensionOf(file); {
	case layer.IsGeoPackage(data):
		l, err = layer.ReadGeoPackage(data, s)
	case decode.IsZip(data):
		l, err = layer.ReadZip(data, s)
	case slices.Contains([]string{".dbf", ".shx", ".prj", ".cpg"}, extension):
		err = errors.New("this is a part of a shapefile; name its .shp")
	case decode.IsShapefile(data) || extension == ".shp":
		l, err = layer.ReadShapefile(data, r.partsBeside(file), s)
	case decode.IsSQLite(data) && bytes.Contains(data[:min(len(data), 1<<16)], []byte("geometry_columns")):
		err = fmt.Errorf("this is a SpatiaLite database; convert it with ogr2ogr places.gpkg %s", table.ShellWord(file))
	case mapInfoStart.Match(data[:min(len(data), 64)]):
		err = fmt.Errorf("this is a layer of MapInfo; convert it with ogr2ogr places.gpkg %s", table.ShellWord(file))
	case extension == ".gpkg":
		err = errors.New("this is no GeoPackage, or it is cut short; export the layer again")
	}
	if l == nil || err != nil {
		return false, err
	}
	if l.Name != "" && extensionOf(file) == ".gpkg" {
		if log, _ := r.readPart(file + "-wal"); len(log) > 0 {
			d.Notef(0, "a GIS has it open, and its last edits may be in %s-wal, which was not read; close the layer there first", filepath.Base(file))
		}
	}
	return true, r.setFeatures(d, features{Layer: l})
}

// partsBeside finds the other files of a shapefile.
func (r *reader) partsBeside(shp string) layer.Parts {
	stem := strings.TrimSuffix(shp, filepath.Ext(shp))
	return func(extension string) ([]byte, error) {
		data, err := r.readPart(stem + extension)
		if errors.Is(err, fs.ErrNotExist) {
			return r.readPart(stem + strings.ToUpper(extension))
		}
		return data, err
	}
}

func (r *reader) readPart(name string) ([]byte, error) {
	f, err := r.open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // It was only read.
	return decode.Unpack(f, r.Limits.Bytes, r.Limits.Bytes)
}

// systemBeside returns the .prj that GDAL writes beside a CSV, unless it is a shapefile's.
func (r *reader) systemBeside(name string) string {
	if extensionOf(name) != ".csv" {
		return ""
	}
	parts := r.partsBeside(name)
	if _, err := parts(".shx"); !errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	prj, _ := parts(".prj") // Most have none.
	return string(prj)
}

// setFeatures makes d the table of a layer's attributes.
func (r *reader) setFeatures(d *table.Document, f features) error {
	for _, note := range f.Notes {
		d.Notef(0, "%s", note)
	}
	header, last := new(table.Features), ""
	for _, field := range f.Fields {
		header.Add(table.TextCell, field)
	}
	if f.Shapes != nil {
		r.layers[d], last = f, shapesHeader
	}
	header.EndRow(last)
	defer func() { f.Rows = table.Features{} }() // The document has a copy.
	return d.SetFeatures(header, &f.Rows)
}
