package format

import (
	"maps"
	"slices"

	"github.com/grasp/grasp/internal/input/table"
)

// beside holds the tables of --sites and --demand.
type beside struct {
	sitesFile, demandFile    *table.Document
	siteHints, demandColumns map[string]string // from --columns
	radiusInSites            bool              // The sites bring their radii, and no flag gives one.
	sites, demand            *places           // once they are joined to a travel table
}

// loadBeside loads --sites and --demand. Where the sites bring their own radii, it sets the
// radius to 0, so that a travel table is read as one.
func (r *reader) loadBeside() (err error) {
	r.siteHints = r.Columns
	if r.Demand != "" {
		if r.demandFile, err = r.loadPlaces(r.Demand); err != nil {
			return err
		}
		r.handOver(r.demandFile, &r.demandColumns, weightRole, timesRole.Role, idRole, xRole, yRole, latRole, lonRole, geometryRole)
	}
	if r.Sites == "" {
		return nil
	} else if r.Sites == r.Demand { // It may have come through a pipe.
		r.sitesFile = r.demandFile
	} else if r.sitesFile, err = r.loadPlaces(r.Sites); err != nil {
		return err
	}
	r.handOver(r.sitesFile, &r.SiteColumns, costRole, groupRole.Role, radiusRole, existingRole)
	if r.Radius == nil {
		named := map[string]string{}
		if header, ok := r.SiteColumns[radiusRole.Name]; ok {
			named[radiusRole.Name] = header
		}
		_, _, found := r.sitesFile.FindHeader(&table.Schema{Needs: [][]*table.Role{{radiusRole}}, Named: named})
		if r.radiusInSites = found || named[radiusRole.Name] != ""; r.radiusInSites {
			r.Radius = new(0.0)
		}
	}
	return nil
}

// loadPlaces loads a table or a layer beside the main file.
func (r *reader) loadPlaces(name string) (*table.Document, error) {
	name, err := shapefileIn(name)
	if err != nil {
		return nil, err
	}
	d, err := r.loadFile(name)
	if err != nil {
		return nil, err
	}
	// The extension is no evidence here, and a list of names may look like any other kind.
	if kind, advice := (&clues{Document: d, r: r}).foreignKind(); advice == savePlaces {
		return nil, d.Errorf(0, "this is %s; %s", kind, advice)
	}
	return d, nil
}

// handOver moves roles from --columns to a table beside the main one. One that either may have goes where its header is.
func (r *reader) handOver(d *table.Document, to *map[string]string, roles ...*table.Role) {
	for _, role := range roles {
		header, named := r.Columns[role.Name]
		if _, own := (*to)[role.Name]; !named || own {
			continue
		}
		_, _, found := d.FindHeader(&table.Schema{Needs: [][]*table.Role{{role}}, Named: map[string]string{role.Name: header}})
		eitherHas := slices.Contains([]*table.Role{costRole, weightRole, groupRole.Role, timesRole.Role}, role)
		if found || header == "" || !eitherHas {
			columns := map[string]string{role.Name: header}
			maps.Copy(columns, *to)
			if *to = columns; header != "" || !eitherHas {
				r.Columns = maps.Clone(r.Columns)
				delete(r.Columns, role.Name)
			}
		}
	}
}
