package format

import "github.com/grasp/grasp/internal/input/table"

// noteMissingRoutes looks at the first rows of a table whose two ends are the same places.
// QGIS leaves out the way from a place to itself, and some tables list each pair once.
// The ends may just be numbered alike, so no route is made up.
func (p *pairsTable) noteMissingRoutes() {
	routes, ends := map[[2]string]bool{}, [2]map[string]bool{{}, {}}
	rows, own, back := 0, false, false
	p.First(table.SurveyRows, func(w table.Row) {
		from, to := w.Name(p.Columns[setRole]), w.Name(p.Columns[elementRole])
		rows++
		own, back = own || from == to, back || routes[[2]string{to, from}] && from != to
		routes[[2]string{from, to}], ends[0][from], ends[1][to] = true, true, true
	})
	shared := 0
	for name := range ends[0] {
		shared += count(ends[1][name])
	}
	if shared == 0 || shared < len(ends[0])-1 { // The first of a triangle is no destination.
		return
	}
	if !own {
		p.Notef(p.Header.Line, "no row leads from a place to itself, so a site does not cover its own place; if it should, add those rows with the distance 0")
	}
	if !back && rows < table.SurveyRows && shared >= len(ends[1])-1 && (!own || len(ends[0]) > 2) {
		p.Notef(p.Header.Line, "no pair of places is listed both ways, and each row covers one way only; if routes hold both ways, add the rows back")
	}
}
