package layer

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
)

// ReadZip reads a shapefile or a GeoPackage from an archive, in any folder. It returns nil if the archive has neither.
func ReadZip(data []byte, s Settings) (*Layer, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		if !strings.EqualFold(path.Ext(s.File), ".zip") { // It may be a workbook.
			return nil, nil
		}
		return nil, fmt.Errorf("the archive is damaged or cut short: %w", err)
	}
	files := map[string]*zip.File{} // by their names in lower case
	var stems, packages []string
	geodatabase := ""
	for _, f := range archive.File {
		name := strings.ReplaceAll(f.Name, `\`, "/")
		files[strings.ToLower(name)] = f
		switch extension := path.Ext(name); {
		case strings.HasPrefix(path.Base(name), "._"): // macOS adds these.
		case strings.EqualFold(extension, ".shp"):
			stems = append(stems, strings.TrimSuffix(name, extension))
		case strings.EqualFold(extension, ".gpkg"):
			packages = append(packages, name)
		case IsGeodatabasePart(name):
			geodatabase = path.Dir(name)
		}
	}
	left := uint64(s.MaxBytes)
	unpack := func(name string) ([]byte, error) {
		f := files[strings.ToLower(name)]
		if f == nil {
			return nil, fs.ErrNotExist
		} else if f.UncompressedSize64 > left { // Package zip holds it to that size.
			return nil, decode.ErrTooLarge
		}
		left -= f.UncompressedSize64
		return readMember(f)
	}
	if stems == nil {
		if packages == nil && geodatabase != "" {
			return nil, GeodatabaseError("/vsizip/" + s.File + "/" + geodatabase)
		} else if len(packages) != 1 {
			return nil, nil
		} else if data, err = unpack(packages[0]); err != nil {
			return nil, err
		}
		return ReadGeoPackage(data, s)
	}
	names := layerNames(stems)
	name, err := s.choose(names, nil)
	if err != nil {
		return nil, err
	}
	parts := func(extension string) ([]byte, error) { return unpack(stems[slices.Index(names, name)] + extension) }
	if data, err = parts(".shp"); err != nil {
		return nil, err
	}
	l, err := ReadShapefile(data, parts, s)
	if err == nil {
		l.Name = name
	}
	return l, err
}

// layerNames returns the names of shapefiles, with their folders only if those tell them apart.
func layerNames(stems []string) (names []string) {
	seen := map[string]bool{}
	for _, stem := range stems {
		if seen[path.Base(stem)] {
			return stems
		}
		seen[path.Base(stem)], names = true, append(names, path.Base(stem))
	}
	return names
}

func readMember(f *zip.File) (data []byte, err error) {
	in, err := f.Open()
	if err == nil {
		defer in.Close()
		data, err = io.ReadAll(in)
	}
	if err != nil {
		return nil, fmt.Errorf("the archive is damaged: %w", err)
	}
	return data, nil
}
