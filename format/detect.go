package format

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/table"
)

// detect recognizes the format by the options, the extension and the content. Where
// two readings are plausible, its error names both.
func (r *reader) detect(d *table.Document) (Format, error) {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(d.Name), ".gz"))
	if i := slices.IndexFunc(parsers, func(p parser) bool { return slices.Contains(p.extensions, extension) }); i >= 0 {
		return parsers[i].format, nil
	}
	switch i := slices.IndexFunc(parsers, func(p parser) bool { return p.start != nil && p.start.MatchString(d.Text) }); {
	case i >= 0:
		return parsers[i].format, nil
	case r.Directed:
		return Edges, nil
	case r.Transpose || r.Counts:
		return Matrix, nil
	case r.Sites != "" || r.namesAny(idRole, xRole, yRole, latRole, lonRole):
		return Points, nil
	case r.namesAny(setRole, elementRole, distanceRole, hitsRole):
		return Pairs, nil
	}
	tabular := d.Workbook || extension == ".csv" || extension == ".tsv" || len(r.shapeFlags()) > 0
	if !tabular {
		if format, err := r.detectORLib(d); format != "" || err != nil {
			return format, err
		}
	}
	if format, err := r.detectTable(d, tabular); format != "" || err != nil {
		return format, err
	}
	return r.detectLines(d, extension)
}

func (r *reader) namesAny(roles ...*table.Role) bool {
	return slices.ContainsFunc(roles, func(role *table.Role) bool { _, ok := r.Columns[role.Name]; return ok })
}

// ambiguous returns the fault of a file that has several readings.
func ambiguous(d *table.Document, detail string, formats ...Format) error {
	readings := make([]string, len(formats))
	for i, f := range formats {
		readings[i] = fmt.Sprintf("--format %s (%s)", f, parserOf(f).meaning)
	}
	return d.Errorf(0, "this file could be %s; say which%s", table.List(readings, "or"), detail)
}

// detectLines tells apart the formats that are lines of words. Any text can be
// read as Lines, so that is a reading only where nothing speaks against it.
func (r *reader) detectLines(d *table.Document, extension string) (Format, error) {
	sample := d.Sample()
	data := slices.DeleteFunc(slices.Clone(sample), func(line string) bool { return len(splitEdge(nil, line)) == 0 })
	switch sure, plausible := looksLikeGMT(data); {
	case len(data) == 0, !sure && hasNames(d):
		return Lines, nil
	case sure:
		return GMT, nil
	case plausible:
		return "", ambiguous(d, "", GMT, Lines)
	}
	commented := len(data) < len(sample)
	width := len(appendWords(nil, data[0]))
	if width < 2 || width > 4 || width > 2 && !commented || extension == ".dat" && !commented {
		return Lines, nil
	}
	var words []string
	for _, line := range d.Lines() {
		if words = splitEdge(words[:0], line); len(words) != 0 && len(words) != width {
			return Lines, nil
		}
	}
	if commented && width == 2 {
		return Edges, nil
	}
	return "", ambiguous(d, "", Edges, Lines)
}

// detectTable recognizes the formats that are tables, and returns no format for
// other text. Something other than the content says so if the file is tabular.
func (r *reader) detectTable(d *table.Document, tabular bool) (Format, error) {
	l := d.Layouts()[0]
	if len(l.Rows) == 0 {
		return "", nil
	}
	pairs, points := r.hasHeader(d, r.pairsSchema()), r.hasHeader(d, r.demandSchema())
	rows := l.Rows[l.Top():]
	first := rows[0].Cells
	switch {
	case pairs && points:
		return "", ambiguous(d, "", Pairs, Points)
	case pairs:
		return Pairs, nil
	case points:
		return Points, nil
	case hasNames(d) && (!tabular || strings.Contains(first[0], ":")):
		return "", nil
	case len(r.Columns) == 0 && r.isMatrix(l.Separator, rows):
		return Matrix, nil
	case !tabular && !looksTabular(l.Separator, rows), len(r.shapeFlags()) == 0 && hasManyWidths(l.Separator, rows):
		return "", nil
	case r.NoHeader && r.Radius == nil:
		return Pairs, nil
	}
	detail := "; the headers are " + table.QuoteAll(first) + " (name those to use with --columns set=HEADER,element=HEADER)"
	switch {
	case slices.ContainsFunc(first, distanceRole.Fits):
		return Pairs, nil // Its reader says which columns are missing.
	case r.Radius != nil:
		detail = strings.TrimSuffix(detail, ")") + ",distance=HEADER or --columns x=HEADER,y=HEADER)"
		return "", ambiguous(d, detail, Pairs, Points, Matrix)
	case isEdgeHeader(first) || len(first) == 2 && table.All(first, table.IsDigits):
		return "", ambiguous(d, detail, Pairs, Edges)
	case slices.ContainsFunc(first, isRoleName) && !hasNumberGrid(rows):
		return Pairs, nil
	case hasNumberGrid(rows) && !table.All(first, table.IsNumber):
		return "", ambiguous(d, detail+"; a matrix of distances needs --radius, and one of counts --counts", Pairs, Matrix)
	}
	return "", ambiguous(d, detail, Pairs, Lines)
}

// hasHeader reports whether some row near the top is the header of s. In a line
// such as "A: x y", or above rows that have no numbers, x and y are just words.
func (r *reader) hasHeader(d *table.Document, s *table.Schema) bool {
	l, top, ok := d.FindHeader(s)
	if !ok {
		return false
	}
	header, below := l.Rows[top].Cells, l.Rows[top+1:]
	if l.Separator == ' ' && (top > l.Top() || strings.HasSuffix(header[0], ":")) {
		return false
	}
	found, _ := s.Match(header, false)
	column := max(found.Of(xRole), found.Of(latRole))
	return column < 0 || r.Radius != nil || slices.ContainsFunc(below, func(w table.Row) bool {
		return len(w.Cells) > 1 && table.IsNumber(w.Cell(column)) && !hasMarksOnly(below)
	})
}

// looksTabular reports whether text with no telling extension is a table: rows of
// one width, with semicolons, or under a header of usual names or above numbers.
func looksTabular(delimiter byte, rows []table.Row) bool {
	header := rows[0]
	switch {
	case delimiter == ' ' || len(rows) < 2 || header.Width < 2:
		return false
	case delimiter == ';':
		return true
	case slices.ContainsFunc(rows, func(w table.Row) bool { return w.Width != header.Width }) || slices.ContainsFunc(header.Cells, table.IsNumber):
		return false
	}
	for column, name := range header.Cells {
		if isRoleName(name) || !slices.ContainsFunc(rows[1:], func(w table.Row) bool { return !table.IsNumber(w.Cell(column)) }) {
			return true
		}
	}
	return isEdgeHeader(header.Cells)
}

// The roles of columns, with the headers that they usually have.
var (
	setRole = table.NewRole("set", table.Names,
		`(set|subset|site|facility|candidate|store|station|sensor|test|testcase|geneset|pathway|basket|transaction)(s|id|name)?`)
	elementRole = table.NewRole("element", table.Names,
		`(element|item|member|customer|client|point|demandpoint|tract|gene|line|requirement)(s|id|name)?|demandid`)
	idRole       = table.NewRole("id", table.Labels, `.*(id|name)|label|code|site|place|point|location|facility|city|town|village`)
	weightRole   = table.NewRole("weight", table.Numbers, `(total)?(weights?|demands?|population|pop|people|residents|inhabitants|profit)(total)?\d*`)
	costRole     = table.NewRole("cost", table.Numbers, `(total|fixed|site|set|opening)?(costs?|price)(eur|usd|gbp)?`)
	distanceRole = table.NewRole("distance", table.Numbers, `(travel|total)?(distance|dist)(m|km|mi|miles|meters|metres)?|(travel|drive)time`)
	hitsRole     = table.NewRole("hits", table.Numbers, `covered|covers|iscovered|hit|hitcount|executed`)
	xRole        = table.NewRole("x", table.Numbers, `(point|coord|pos|utm)?x(coord|coordinate|m|km)?|easting`)
	yRole        = table.NewRole("y", table.Numbers, `(point|coord|pos|utm)?y(coord|coordinate|m|km)?|northing`)
	latRole      = table.NewRole("lat", table.Degrees, `(decimal|gps)?(lat|latitude)(deg|dd)?`)
	lonRole      = table.NewRole("lon", table.Degrees, `(decimal|gps)?(lon|long|lng|longitude)(deg|dd)?`)
)

// isLabel reports whether a header is one that a column of names would have.
func isLabel(header string) bool {
	header = table.Fold(header)
	return header == "" || header == "id" || header == "name" || setRole.Fits(header) || elementRole.Fits(header)
}

func isRoleName(header string) bool {
	return slices.ContainsFunc([]*table.Role{setRole, elementRole, weightRole, costRole, distanceRole, latRole, lonRole},
		func(r *table.Role) bool { return r.Fits(header) })
}
