package format

// This file knows the layers of a GIS among the files of a folder.

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/table"
)

// isLayerFile looks at the start too, since afl-showmap names a map after its input.
func isLayerFile(name string) bool {
	file, _ := decode.CutSheet(name)
	if !slices.Contains([]string{".shp", ".gpkg", ".geojson"}, extensionOf(file)) {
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

// shapefileIn returns the .shp of a folder that holds no other layer, as an unpacked archive
// does. Other layers in a folder are an error. Any other name is returned as it is.
func shapefileIn(name string) (string, error) {
	if !isFolder(name) {
		return name, nil
	}
	entries, err := os.ReadDir(name)
	if err != nil {
		return "", table.CannotRead(name, err)
	}
	var layers []string
	for _, entry := range entries {
		if layer.IsGeodatabasePart(entry.Name()) {
			return "", fmt.Errorf("%s: %w", name, layer.GeodatabaseError(name))
		} else if isLayerFile(filepath.Join(name, entry.Name())) {
			layers = append(layers, entry.Name())
		}
	}
	if layers == nil {
		return name, nil
	}
	first := filepath.Join(name, layers[0])
	if len(layers) == 1 && extensionOf(first) == ".shp" {
		return first, nil
	}
	return "", fmt.Errorf("%s: this is a folder, with %s; name the layer to read, as in %s", name, table.QuoteAll(layers), table.ShellWord(first))
}

// refuseLayers is for several files, which are read only if they hold tests.
func refuseLayers(all *table.Document, files []listedFile) error {
	at := slices.IndexFunc(files, func(file listedFile) bool { return isLayerFile(file.path) })
	if at < 0 {
		return nil
	}
	return all.Errorf(0, "layers are not read together; name that of the demand alone, as in %s, and that of the sites with --sites", table.ShellWord(files[at].path))
}
