package crs

// GeoJSON, PostGIS and users name a system by its code alone. This file defines the usual
// ones, with the figures of IOGP's EPSG dataset. Other layers bring their own definitions.

import (
	"fmt"
	"strings"
)

// A datum is a geographic system, with its ellipsoid's radius and inverse flattening.
type datum struct {
	name, full    string
	a, flattening float64
}

func onGRS80(name, full string) datum { return datum{name, full, 6378137, 298.257222101} }

var datums = map[int]datum{
	4326: {"WGS 84", "WGS_1984", 6378137, 298.257223563},
	4258: onGRS80("ETRS89", "European_Terrestrial_Reference_System_1989"),
	4269: onGRS80("NAD83", "North_American_Datum_1983"),
	6318: onGRS80("NAD83(2011)", "NAD83_National_Spatial_Reference_System_2011"),
	4617: onGRS80("NAD83(CSRS)", "NAD83_Canadian_Spatial_Reference_System"),
	4283: onGRS80("GDA94", "Geocentric_Datum_of_Australia_1994"),
	7844: onGRS80("GDA2020", "Geocentric_Datum_of_Australia_2020"),
	4167: onGRS80("NZGD2000", "New_Zealand_Geodetic_Datum_2000"),
	4674: onGRS80("SIRGAS 2000", "Sistema_de_Referencia_Geocentrico_para_las_AmericaS_2000"),
	4171: onGRS80("RGF93 v1", "Reseau_Geodesique_Francais_1993_v1"),
	4619: onGRS80("SWEREF99", "SWEREF99"),
	4173: onGRS80("IRENET95", "IRENET95"),
	6668: onGRS80("JGD2011", "Japanese_Geodetic_Datum_2011"),
	4490: onGRS80("CGCS2000", "China_2000"),
	4757: {"SVY21", "SVY21", 6378137, 298.257223563},
	4277: {"OSGB36", "Ordnance_Survey_of_Great_Britain_1936", 6377563.396, 299.3249646},
	4314: {"DHDN", "Deutsches_Hauptdreiecksnetz", 6377397.155, 299.1528128},
	4289: {"Amersfoort", "Amersfoort", 6377397.155, 299.1528128},
	4150: {"CH1903+", "CH1903+", 6377397.155, 299.1528128},
	4313: {"BD72", "Reseau_National_Belge_1972", 6378388, 297},
}

// A method has the names of its parameters, which the false easting and northing follow.
type method struct{ name, parameters string }

var (
	tm     = method{"Transverse_Mercator", "latitude_of_origin central_meridian scale_factor"}
	merc   = method{"Mercator_1SP", "central_meridian scale_factor"}
	lcc    = method{"Lambert_Conformal_Conic_2SP", "latitude_of_origin central_meridian standard_parallel_1 standard_parallel_2"}
	albers = method{"Albers_Conic_Equal_Area", "latitude_of_center longitude_of_center standard_parallel_1 standard_parallel_2"}
	laea   = method{"Lambert_Azimuthal_Equal_Area", "latitude_of_center longitude_of_center"}
	stereo = method{"Oblique_Stereographic", tm.parameters}
	hotine = method{"Hotine_Oblique_Mercator_Azimuth_Center", "latitude_of_center longitude_of_center azimuth rectified_grid_angle scale_factor"}
)

// A grid is a projected system. One whose name ends in (ftUS) is in US survey feet.
type grid struct {
	datum  int
	name   string
	method method
	values []float64
}

var grids = map[int]grid{
	3857:  {4326, "Pseudo-Mercator", merc, []float64{0, 1, 0, 0}},
	3395:  {4326, "World Mercator", merc, []float64{0, 1, 0, 0}},
	3035:  {4258, "LAEA Europe", laea, []float64{52, 10, 4321000, 3210000}},
	3034:  {4258, "LCC Europe", lcc, []float64{52, 10, 35, 65, 4000000, 2800000}},
	3067:  {4258, "TM35FIN(E,N)", tm, []float64{0, 27, 0.9996, 500000, 0}},
	2180:  {4258, "CS92", tm, []float64{0, 19, 0.9993, 500000, -5300000}},
	3763:  {4258, "Portugal TM06", tm, []float64{39.6682583333333, -8.13310833333333, 1, 0, 0}},
	3006:  {4619, "TM", tm, []float64{0, 15, 0.9996, 500000, 0}},
	2157:  {4173, "Irish Transverse Mercator", tm, []float64{53.5, -8, 0.99982, 600000, 750000}},
	2154:  {4171, "Lambert-93", lcc, []float64{46.5, 3, 49, 44, 700000, 6600000}},
	27700: {4277, "British National Grid", tm, []float64{49, -2, 0.9996012717, 400000, -100000}},
	31467: {4314, "3-degree Gauss-Kruger zone 3", tm, []float64{0, 9, 1, 3500000, 0}},
	31468: {4314, "3-degree Gauss-Kruger zone 4", tm, []float64{0, 12, 1, 4500000, 0}},
	31370: {4313, "Belgian Lambert 72", lcc, []float64{90, 4.36748666666667, 51.1666672333333, 49.8333339, 150000.013, 5400088.438}},
	28992: {4289, "RD New", stereo, []float64{52.1561605555556, 5.38763888888889, 0.9999079, 155000, 463000}},
	2056:  {4150, "LV95", hotine, []float64{46.9524055555556, 7.43958333333333, 90, 90, 1, 2600000, 1200000}},
	5070:  {4269, "Conus Albers", albers, []float64{23, -96, 29.5, 45.5, 0, 0}},
	3310:  {4269, "California Albers", albers, []float64{0, -120, 34, 40.5, 0, -4000000}},
	3005:  {4269, "BC Albers", albers, []float64{45, -126, 50, 58.5, 1000000, 0}},
	3347:  {4269, "Statistics Canada Lambert", lcc, []float64{63.390675, -91.8666666666667, 49, 77, 6200000, 3000000}},
	2263:  {4269, "New York Long Island (ftUS)", lcc, []float64{40.1666666666667, -74, 41.0333333333333, 40.6666666666667, 984250, 0}},
	2227:  {4269, "California zone 3 (ftUS)", lcc, []float64{36.5, -120.5, 38.4333333333333, 37.0666666666667, 6561666.667, 1640416.667}},
	2229:  {4269, "California zone 5 (ftUS)", lcc, []float64{33.5, -118, 35.4666666666667, 34.0333333333333, 6561666.667, 1640416.667}},
	3435:  {4269, "Illinois East (ftUS)", tm, []float64{36.6666666666667, -88.3333333333333, 0.999975, 984250, 0}},
	3577:  {4283, "Australian Albers", albers, []float64{0, 132, -18, -36, 0, 0}},
	2193:  {4167, "New Zealand Transverse Mercator 2000", tm, []float64{0, 173, 0.9996, 1600000, 10000000}},
	3414:  {4757, "Singapore TM", tm, []float64{1.36666666666667, 103.833333333333, 1, 28001.642, 38744.572}},
}

// zones are the runs of UTM zones, each of which has the code of its number plus an offset.
var zones = []struct {
	datum, offset, first, last int
	south                      bool
}{
	{4326, 32600, 1, 60, false}, {4326, 32700, 1, 60, true}, {4258, 25800, 28, 37, false}, {4269, 26900, 1, 23, false},
	{6318, 6329, 1, 19, false}, {4283, 28300, 48, 58, true}, {7844, 7800, 46, 59, true}, {4674, 31960, 17, 25, true},
}

// aliases are other codes for the same map.
var aliases = map[int]int{4979: 4326, 900913: 3857, 102100: 3857, 3785: 3857}

// ByCode returns the system that has a code of EPSG's.
func ByCode(code int) (*System, error) {
	if usual, ok := aliases[code]; ok {
		code = usual
	}
	text := definition(code)
	if text == "" {
		return nil, fmt.Errorf("is EPSG:%d, whose definition grasp does not have", code)
	}
	root, err := parseWKT(text)
	if err != nil {
		return nil, err
	}
	return root.system(text)
}

// definition returns well-known text, or "".
func definition(code int) string {
	authority := fmt.Sprintf(`AUTHORITY["EPSG","%d"]]`, code)
	if d, ok := datums[code]; ok {
		return fmt.Sprintf(`GEOGCS[%q,DATUM[%q,SPHEROID["unnamed",%.3f,%v]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],%s`, d.name, d.full, d.a, d.flattening, authority)
	}
	g, ok := grids[code]
	for _, z := range zones {
		if zone := code - z.offset; z.first <= zone && zone <= z.last {
			half, y := "N", 0.0
			if z.south {
				half, y = "S", 10_000_000
			}
			g, ok = grid{z.datum, fmt.Sprintf("UTM zone %d%s", zone, half), tm, []float64{0, float64(6*zone - 183), 0.9996, 500000, y}}, true
		}
	}
	if !ok {
		return ""
	}
	parts := []string{fmt.Sprintf(`PROJCS["%s / %s"`, datums[g.datum].name, g.name), definition(g.datum), fmt.Sprintf("PROJECTION[%q]", g.method.name)}
	for i, name := range strings.Fields(g.method.parameters + " false_easting false_northing") {
		parts = append(parts, fmt.Sprintf("PARAMETER[%q,%.15g]", name, g.values[i]))
	}
	unit := `UNIT["metre",1]`
	if strings.HasSuffix(g.name, "(ftUS)") {
		unit = `UNIT["US survey foot",0.304800609601219]`
	} else if code == 3857 { // GDAL knows it by this.
		unit += `,EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs"]`
	}
	return strings.Join(append(parts, unit, authority), ",")
}
