package layer

import (
	"encoding/binary"
	"errors"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
)

var (
	errDamagedShape = errors.New("the geometry is damaged or cut short")
	errCurved       = errors.New("the geometry has curves or surfaces; straighten them with ogr2ogr -nlt CONVERT_TO_LINEAR")
)

// The types of well-known binary.
const (
	wkbPoint = iota + 1
	wkbLine
	wkbPolygon
	wkbMultiPoint
	wkbMultiLine
	wkbMultiPolygon
	wkbCollection
	wkbArc
	wkbCompoundCurve
	wkbCurvePolygon
	wkbMultiCurve
	wkbMultiSurface
	wkbTriangle = 17
)

// deepestShape bounds collections within collections.
const deepestShape = 8

// parseWKB reads well-known binary, and the code of its system if PostGIS has put one in.
func parseWKB(data []byte) (shape orb.Geometry, code int, err error) {
	f := flattener{rest: data, flat: make([]byte, 0, len(data))}
	if f.shape(0); f.err != nil {
		return nil, 0, f.err
	}
	if shape, err = wkb.Unmarshal(f.flat); err != nil {
		return nil, 0, errDamagedShape
	}
	shape, err = Checked(shape)
	return shape, f.code, err
}

// A flattener copies well-known binary without its heights and measures, which orb does not read.
type flattener struct {
	rest, flat []byte
	code       int
	err        error
}

// take returns the next n bytes, or zeros once the data has ended.
func (f *flattener) take(n int) (taken []byte) {
	if len(f.rest) < n {
		f.err = errDamagedShape
		return make([]byte, n)
	}
	taken, f.rest = f.rest[:n], f.rest[n:]
	return taken
}

// each copies a count, and calls item so many times.
func (f *flattener) each(order binary.ByteOrder, item func()) {
	count := f.take(4)
	f.flat = append(f.flat, count...)
	for n := order.Uint32(count); n > 0 && f.err == nil; n-- {
		item()
	}
}

func (f *flattener) shape(depth int) {
	const hasZ, hasM, hasCode = 1 << 31, 1 << 30, 1 << 29 // PostGIS's flags; the standard adds thousands
	var order binary.ByteOrder = binary.BigEndian
	mark := f.take(1)[0]
	if mark == 1 {
		order = binary.LittleEndian
	}
	word := order.Uint32(f.take(4))
	if word&hasCode != 0 {
		f.code = int(order.Uint32(f.take(4)))
	}
	standard := word &^ (hasZ | hasM | hasCode)
	kind, extra := standard%1000, int(word/hasZ+word/hasM%2+(standard/1000+1)/2)
	if kind == wkbMultiCurve || kind == wkbMultiSurface { // They seldom hold a curve.
		kind -= wkbMultiCurve - wkbMultiLine
	}
	f.flat = append(f.flat, mark, 0, 0, 0, 0)
	order.PutUint32(f.flat[len(f.flat)-4:], kind)
	point := func() { f.flat = append(f.flat, f.take(16 + 8*extra)[:16]...) }
	switch {
	case f.err != nil:
	case mark > 1 || extra > 2 || depth > deepestShape || kind == 0 || kind > wkbTriangle:
		f.err = errDamagedShape
	case kind >= wkbArc:
		f.err = errCurved
	case kind == wkbPoint:
		point()
	case kind == wkbLine:
		f.each(order, point)
	case kind == wkbPolygon:
		f.each(order, func() { f.each(order, point) })
	default:
		f.each(order, func() { f.shape(depth + 1) })
	}
}
