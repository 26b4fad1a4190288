package format

// This file reads what only a site has: its own radius, and whether it is there already.

import (
	"cmp"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

// siteRoles returns those that a table of sites may have beside its place and its cost.
func (r *reader) siteRoles(named map[string]string) []*table.Role {
	if _, ok := named[existingRole.Name]; !ok { // It counts only where the user names it.
		named[existingRole.Name] = ""
	}
	if r.Radius != nil && !r.radiusInSites && named[radiusRole.Name] == "" {
		named[radiusRole.Name] = ""
	}
	return append([]*table.Role{radiusRole, existingRole}, r.ruleRoles(setSide)...)
}

// A siteColumns holds what has been read of those roles.
type siteColumns struct {
	radii    []float64 // by set, or nil
	scale    table.Scale
	existing int
}

const sharedRadius = "the flags set one radius for every site, in place of %s"

// openSiteColumns says where the roles are. A radius in a flag goes before those of a column.
func (p *places) openSiteColumns() {
	if column := p.Columns.Of(radiusRole); column >= 0 && p.r.Radius != nil && !p.r.radiusInSites {
		p.Notef(p.Header.Line, sharedRadius, p.Heading(column))
		p.Assign(radiusRole)
	} else if column >= 0 {
		p.scale.Unit = table.HeaderUnit(p.Header.Cell(p.Parts(column)[0]))
		p.First(1, func(w table.Row) { p.r.sources.add("radii", p.of(p.Heading(column)), w.Cell(column)) })
	}
}

// readSite reads the row of a site. Again says that it has had one before.
func (p *places) readSite(w table.Row, site int, name string, again bool) error {
	if column := p.Columns.Of(existingRole); column >= 0 {
		exists, ok := saysExisting(w.Cell(column))
		if !ok {
			return p.Errorf(w.Line, "%s under %s says neither that the site exists nor that it does not; write yes or no", table.Quote(w.Cell(column)), p.Heading(column))
		} else if exists {
			p.r.b.Include(name)
			p.existing++
		}
	}
	column := p.Columns.Of(radiusRole)
	if column < 0 {
		return nil
	}
	radius, err := p.Measure(w, column, radiusRole.Name, &p.scale)
	p.radii = table.Extend(p.radii, site+1)
	switch {
	case err != nil:
		return table.WithAdvice(err, "give each site its own, or all of them one with --radius")
	case radius < 0:
		return p.Errorf(w.Line, "radius %s %v", table.Quote(w.Cell(column)), table.ErrNegative)
	case again && radius != p.radii[site]:
		return p.Errorf(w.Line, "%s has another radius %s; give each row an id of its own", table.Quote(name), p.onLine(p.lines[site]))
	}
	p.radii[site] = radius
	return nil
}

func saysExisting(cell string) (exists, ok bool) {
	switch strings.ToLower(cell) {
	case "existing", "exists", "open", "current", "operational", "built", "fixed":
		return true, true
	case "candidate", "proposed", "potential", "planned", "new", "closed":
		return false, true
	}
	exists, ok = table.Answer(cell)
	return exists, ok || table.IsMissing(cell)
}

// radiiIn returns the sites' own radii in the unit of the distances, or nil if they have none.
func (p *places) radiiIn(unit table.Unit) ([]float64, error) {
	own := cmp.Or(p.scale.Unit, unit)
	if unit == "" && p.scale.Own == "" { // The header may say what the other table does not.
		if p.radii != nil && own != "" {
			p.Notef(p.Header.Line, "the radii are in %s, and the distances were taken to be in that too", own)
		}
		return p.radii, nil
	}
	for site, radius := range p.radii {
		var ok bool
		if p.radii[site], ok = table.Convert(radius, own, unit); !ok {
			return nil, p.Errorf(p.Header.Line, "the radii are in %s, which does not compare with the distances, in %s; write them in the unit of those",
				unitName(own), cmp.Or(unitName(unit), "a unit that is not stated"))
		}
	}
	return p.radii, nil
}
