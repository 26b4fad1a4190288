package source

// This file turns a layer of a GIS into a table, whose lines are its features.

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/output/shell"
)

// ShapesHeader heads the column that stands for a layer's shapes.
const ShapesHeader = "(geometry)"

// mapInfoStart is how a .tab and a .mif start.
var mapInfoStart = lex.NewPattern(`(?i)^(!table\s+!version|version\s+\d+\s+charset)\s`)

// openLayer leaves alone what is no layer.
func (f *File) openLayer(data []byte, name string) (err error) {
	file, _ := decode.CutSheet(f.Name)
	s := layer.Settings{File: file, Layer: name, Encoding: f.Encoding, MaxBytes: f.Limits.Bytes}
	const convert = "convert it with ogr2ogr places.gpkg %s"
	var l *layer.Layer
	switch extension := Extension(file); {
	case layer.IsGeoPackage(data):
		l, err = layer.ReadGeoPackage(data, s)
	case decode.IsZip(data):
		l, err = layer.ReadZip(data, s)
	case slices.Contains([]string{".dbf", ".shx", ".prj", ".cpg"}, extension):
		err = fault.New("this is a part of a shapefile").Try("name its .shp")
	case decode.IsShapefile(data) || extension == ".shp":
		l, err = layer.ReadShapefile(data, f.partsBeside(file), s)
	case decode.IsSQLite(data) && bytes.Contains(data[:min(len(data), 1<<16)], []byte("geometry_columns")):
		err = fault.New("this is a SpatiaLite database").Try(convert, shell.Quote(file))
	case mapInfoStart.Regexp().Match(data[:min(len(data), 64)]):
		err = fault.New("this is a layer of MapInfo").Try(convert, shell.Quote(file))
	case extension == ".gpkg":
		err = fault.New("this is no GeoPackage, or it is cut short").Try("export the layer again")
	}
	if l == nil || err != nil {
		return err
	}
	if l.Name != "" && Extension(file) == ".gpkg" {
		if log, _ := f.Bytes(file + "-wal"); len(log) > 0 {
			f.Notef(0, "a GIS has it open, and its last edits may be in %s-wal, which was not read", filepath.Base(file)).Try("close the layer there first")
		}
	}
	return f.setLayer(l)
}

// setLayer makes f the table of a layer's attributes.
func (f *File) setLayer(l *layer.Layer) error {
	for _, note := range l.Notes {
		f.Notes.Add(note).File = f.Name
	}
	header, last := new(lex.Features), ""
	for _, field := range l.Fields {
		header.Add(lex.TextCell, field)
	}
	if l.Shapes != nil {
		f.Layer, last = l, ShapesHeader
	}
	header.EndRow(last)
	defer func() { l.Rows = lex.Features{} }() // The file has a copy.
	return f.setRows(Layer, header, &l.Rows)
}

// partsBeside finds the other files of a shapefile.
func (f *File) partsBeside(shp string) layer.Parts {
	stem := strings.TrimSuffix(shp, filepath.Ext(shp))
	return func(extension string) ([]byte, error) {
		data, err := f.Bytes(stem + extension)
		if errors.Is(err, fs.ErrNotExist) {
			return f.Bytes(stem + strings.ToUpper(extension))
		}
		return data, err
	}
}

// SystemBeside returns the .prj that GDAL writes beside a CSV, unless it is a shapefile's.
func (f *File) SystemBeside() string {
	if Extension(f.Name) != ".csv" {
		return ""
	}
	parts := f.partsBeside(f.Name)
	if _, err := parts(".shx"); !errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	prj, _ := parts(".prj") // Most have none.
	return string(prj)
}

// IsLayerFile reports whether a file is a layer. It looks at the start too, since afl-showmap names a map after its input.
func IsLayerFile(name string) bool {
	file, _ := decode.CutSheet(name)
	if !slices.Contains([]string{".shp", ".gpkg", ".geojson"}, Extension(file)) {
		return false
	}
	if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(file)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }() // It was only read.
	var head [64]byte
	n, _ := f.Read(head[:]) // What cannot be read is no layer.
	return decode.IsShapefile(head[:n]) || decode.IsSQLite(head[:n]) || bytes.ContainsRune(head[:n], '{')
}

// ShapefileIn returns the .shp of a folder that holds no other layer, as an unpacked archive
// does. Other layers in a folder are an error. Any other name is returned as it is.
func ShapefileIn(name string) (string, error) {
	if !IsFolder(name) {
		return name, nil
	}
	entries, err := os.ReadDir(name)
	if err != nil {
		return "", fault.CannotRead(name, err)
	}
	var layers []string
	for _, entry := range entries {
		if layer.IsGeodatabasePart(entry.Name()) {
			return "", fmt.Errorf("%s: %w", name, layer.GeodatabaseError(name))
		} else if IsLayerFile(filepath.Join(name, entry.Name())) {
			layers = append(layers, entry.Name())
		}
	}
	if layers == nil {
		return name, nil
	}
	first := filepath.Join(name, layers[0])
	if len(layers) == 1 && Extension(first) == ".shp" {
		return first, nil
	}
	return "", fmt.Errorf("%s: this is a folder, with %s; name the layer to read, as in %s", name, fault.QuoteAll(layers), shell.Quote(first))
}
