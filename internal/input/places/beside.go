// Package places reads tables and layers of places, and what a router says of the ways between them.
package places

// This file loads the tables of the sites and of the demand.

import (
	"slices"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// A Point is a place.
type Point = draft.Point

// LoadBeside loads the files of the sites and the demand, and hands them the columns that are named for
// them. If the sites bring their own radii and no option gives one, the main file is read for its distances.
func LoadBeside(d *draft.Draft) error {
	if d.Demand != "" {
		f, err := load(d, d.Demand)
		if err != nil {
			return err
		}
		d.DemandFile = new(d.SniffBeside(f))
		handOver(d, d.DemandFile, append(d.TraitRoles(draft.Elements), draft.ID, draft.X, draft.Y, draft.Lat, draft.Lon, draft.Shape))
	}
	if d.Sites == "" {
		return nil
	} else if d.Sites == d.Demand { // It may have come through a pipe.
		d.SitesFile = new(*d.DemandFile)
	} else if f, err := load(d, d.Sites); err != nil {
		return err
	} else {
		d.SitesFile = new(d.SniffBeside(f))
	}
	s := d.SitesFile
	s.Columns, s.ColumnsBy = d.SiteColumns, option.SiteColumns
	handOver(d, s, append(d.TraitRoles(draft.Sets), draft.Radius, draft.Existing))
	if d.Reach.TakesRadii() && d.AtLeast == nil && (s.Columns[draft.Radius.Name] != "" || s.Fits(table.Needing(draft.Radius))) {
		d.Reach = draft.Reach{By: option.Sites}
	}
	return nil
}

func load(d *draft.Draft, name string) (*source.File, error) {
	name, err := source.ShapefileIn(name)
	if err != nil {
		return nil, err
	}
	f, err := d.LoadBeside(name)
	if err != nil {
		return nil, err
	} else if kind := f.ForeignByStart(); kind != nil && kind.HoldsPlaces { // A list of names may look like any other kind.
		return nil, f.Errorf(0, "this is %s", kind.Name).Try("%s", kind.Advice)
	}
	return f, nil
}

// handOver moves roles from the main table's options to those of one beside it. A trait, which either may have, goes where its header is.
func handOver(d *draft.Draft, to *table.Sample, roles []*table.Role) {
	for _, role := range roles {
		header, named := d.Table.Columns[role.Name]
		if !named || to.Names(role) {
			continue
		}
		trial := *to
		trial.Columns = map[string]string{role.Name: header}
		eitherHas := slices.ContainsFunc(draft.Traits, func(t *draft.Trait) bool { return t.Role == role })
		if !eitherHas || header == "" || trial.Fits(table.Needing(role)) {
			if to.Options = to.Naming(role, header); header != "" || !eitherHas {
				d.Table = d.Table.Without(role)
			}
		}
	}
}
