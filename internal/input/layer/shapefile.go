package layer

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/grasp/grasp/internal/input/decode"
)

// Parts returns the file of a shapefile that has an extension such as ".dbf". Its error
// is [fs.ErrNotExist] if there is none.
type Parts func(extension string) ([]byte, error)

// shpHeader is the size of the header of a .shp and of a .shx.
const shpHeader = 100

// ReadShapefile reads the shapes of a .shp, with the attributes and the coordinate system
// of the files beside it, by Esri's technical description of 1998.
func ReadShapefile(shp []byte, parts Parts, s Settings) (*Layer, error) {
	var shx, dbf, prj, cpg []byte
	for _, part := range []struct {
		extension string
		data      *[]byte
	}{{".dbf", &dbf}, {".shx", &shx}, {".prj", &prj}, {".cpg", &cpg}} {
		var err error
		switch *part.data, err = parts(part.extension); {
		case errors.Is(err, fs.ErrNotExist) && part.data == &dbf:
			return nil, errors.New("the .dbf of this shapefile, which holds its names and numbers, is missing; keep its files together, or zip them")
		case err != nil && !errors.Is(err, fs.ErrNotExist):
			return nil, err
		}
	}
	records, err := shapeRecords(shp, shx)
	if err != nil {
		return nil, err
	}
	attributes, err := openDBF(dbf)
	if err != nil {
		return nil, err
	} else if len(attributes.records) != len(records) {
		return nil, fmt.Errorf("the .shp has %d shapes, but the .dbf has %d rows, so they do not belong together; export the layer again", len(records), len(attributes.records))
	}
	l := &Layer{System: string(bytes.TrimSpace(prj))}
	for i, record := range records {
		if isDeleted(attributes.records[i]) {
			continue
		}
		shape, err := parseShape(record)
		if err == nil {
			shape, err = Checked(shape)
		}
		if l.Shapes = append(l.Shapes, shape); err != nil {
			return nil, inFeature(len(l.Shapes), err)
		}
	}
	return l, attributes.read(l, cmp.Or(s.Encoding, string(bytes.TrimSpace(cpg))))
}

// shapeRecords returns the content of each record. An editor may leave old ones behind, which only the index tells.
func shapeRecords(shp, shx []byte) (records [][]byte, err error) {
	words := func(data []byte) int { return 2 * int(binary.BigEndian.Uint32(data)) }
	if !decode.IsShapefile(shp) || len(shp) < shpHeader || len(shp) < words(shp[24:]) {
		return nil, errors.New("the .shp is damaged or cut short; copy it again")
	}
	indexed := len(shx) > 0
	errIndex := errors.New("the .shx is cut short, or does not belong to this .shp; copy it again, or delete it")
	if indexed && (!decode.IsShapefile(shx) || len(shx) < shpHeader || len(shx) != words(shx[24:]) || len(shx)%8 != shpHeader%8) {
		return nil, errIndex
	}
	shp = shp[:words(shp[24:])]
	for at, entry, left := shpHeader, shpHeader, len(shp); indexed && entry < len(shx) || !indexed && at < len(shp); entry += 8 {
		if indexed {
			at = words(shx[entry:])
		}
		size := len(shp)
		if at+8 <= len(shp) {
			size = words(shp[at+4:])
		}
		switch left -= size; {
		case indexed && (size != words(shx[entry+4:]) || left < 0):
			return nil, errIndex
		case at+8+size > len(shp):
			return nil, inFeature(len(records)+1, errDamagedShape)
		}
		records, at = append(records, shp[at+8:at+8+size]), at+8+size
	}
	return records, nil
}

// parseShape reads a record. Its heights and measures come last, and are left there.
func parseShape(record []byte) (orb.Geometry, error) {
	const (
		null, point, line, polygon, multiPoint, multiPatch = 0, 1, 3, 5, 8, 31
		afterBox                                           = 36 // bytes
	)
	whole := true
	number := func(at int) int {
		if whole = whole && at+4 <= len(record); !whole {
			return 0
		}
		return int(binary.LittleEndian.Uint32(record[at:]))
	}
	points := func(at, n int) (all []orb.Point) {
		for whole = whole && at+16*n <= len(record); whole && n > 0; n, at = n-1, at+16 {
			all = append(all, orb.Point{math.Float64frombits(binary.LittleEndian.Uint64(record[at:])), math.Float64frombits(binary.LittleEndian.Uint64(record[at+8:]))})
		}
		return all
	}
	var shape orb.Geometry
	switch kind := number(0); {
	case kind == null:
	case kind == multiPatch:
		return nil, errors.New("the geometry is a solid; flatten the layer with ogr2ogr -nlt MULTIPOLYGON -dim XY")
	case kind%10 == point:
		if p := points(4, 1); whole {
			shape = p[0]
		}
	case kind%10 == multiPoint:
		shape = orb.MultiPoint(points(afterBox+4, number(afterBox)))
	case kind%10 == line || kind%10 == polygon:
		parts := number(afterBox)
		all := points(afterBox+8+4*parts, number(afterBox+4))
		var lines orb.MultiLineString
		for i := parts - 1; i >= 0 && whole; i-- {
			from := number(afterBox + 8 + 4*i)
			if whole = from <= len(all); whole && from < len(all) {
				lines, all = append(lines, all[from:]), all[:from:from]
			}
		}
		slices.Reverse(lines)
		if shape = lines; kind%10 == polygon {
			shape = assemble(lines)
		}
	default:
		whole = false
	}
	if !whole {
		return nil, errDamagedShape
	}
	return shape, nil
}

// assemble makes polygons of rings. An outline runs clockwise, and a hole the other way. One that is in no outline is an outline too.
func assemble(rings orb.MultiLineString) (area orb.MultiPolygon) {
	var holes []orb.Ring
	var boxes []orb.Bound
	for _, line := range rings {
		if ring := orb.Ring(line); ring.Orientation() == orb.CCW {
			holes = append(holes, ring)
		} else {
			area, boxes = append(area, orb.Polygon{ring}), append(boxes, ring.Bound())
		}
	}
	for _, hole := range holes {
		owner, box := -1, hole.Bound()
		for i, outer := range boxes {
			if outer.Contains(box.Min) && outer.Contains(box.Max) && (owner < 0 || boxes[owner].Contains(outer.Center())) && (len(boxes) == 1 || planar.RingContains(area[i][0], hole[0])) {
				owner = i
			}
		}
		if owner < 0 {
			area = append(area, orb.Polygon{hole})
		} else {
			area[owner] = append(area[owner], hole)
		}
	}
	return area
}
