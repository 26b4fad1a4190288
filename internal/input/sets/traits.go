package sets

// This file reads a table of names and one trait, which goes beside a file of any format.

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// ReadTrait reads the table that an option names. Its cells replace those of the main file.
func ReadTrait(d *draft.Draft, f *source.File, trait *draft.Trait, by option.Name) error {
	side := trait.Of
	t, err := openTrait(d, f, trait, by)
	if err != nil {
		return err
	}
	names := t.Column(side.Role)
	d.FindTraits(t, side)
	t.Settle(table.Totals{Names: []int{names}, Standing: func(w table.Row) table.Standing {
		if _, unknown := d.Match(side, w.Name(names)); unknown == nil {
			return table.SureData
		} else if w.Cell(names) == "" || table.SaysTotal(w.Label()) {
			return table.NoData
		}
		return table.MaybeData
	}})
	for _, c := range t.Survey(table.SurveyRows, t.Unused(table.MostSurveyed), [2]int{-1, -1}).Profiles {
		d.OfferUnasked(t, c.Column, side)
	}
	d.Adopt(t, by)
	traits, canAdd := d.ReadTraits(t, side), d.Geometry == nil && trait.Needed
	var unmatched fault.Tally
	rows := 0
	err = t.Each(func(w table.Row) error {
		name := w.Name(names)
		owner, err := d.Match(side, name)
		switch rows++; {
		case name == "":
			return t.Errorf(w.Line, "the %s's name is missing", side.Name)
		case err == nil:
		case d.Unmatched == draft.SkipUnmatched:
			unmatched.Add(w.Line, name)
			return nil
		case d.Unmatched == draft.AddUnmatched && canAdd:
			unmatched.Add(w.Line, name)
			owner = side.Add(d.Builder, name)
		case d.Geometry != nil && trait.Needed:
			return draft.NoMatch(t.Errorf(w.Line, "%v", err).Try("it has no place, so it cannot be added"), false)
		default:
			return draft.NoMatch(t.Errorf(w.Line, "%v", err), canAdd)
		}
		return cmp.Or(traits.Take(w, owner, name), d.Count(f, w.Line, 0))
	})
	if err = cmp.Or(err, traits.Close()); err != nil {
		return err
	} else if rows == 0 {
		return f.Errorf(t.Header.Line, "the table has no rows under this header")
	}
	if draft.NoteUnmatched(f, unmatched, trait, d.Unmatched); t.Has(side.Amount().Role) {
		given := len(slices.DeleteFunc(slices.Clone(d.Traits[side.Amount()].Values), func(v draft.Value) bool { return v.Line == 0 }))
		if all := side.Count(d.Builder); given < all {
			f.Notef(0, "%d of the %d %ss are not listed; they keep the %s that they had, which is 1 unless the main file says otherwise", all-given, all, side.Name, trait.Name)
		}
	}
	return nil
}

// openTrait finds the names and the trait. Its header may be that of another trait, which a
// rule has asked for, and it is then that one. With two columns, any header will do, or none.
func openTrait(d *draft.Draft, f *source.File, trait *draft.Trait, by option.Name) (*table.Table, error) {
	s, side := d.SniffBeside(f), trait.Of
	if err := s.Check(); err != nil {
		return nil, err
	} else if trait == draft.Group && d.GroupHeader != "" {
		s.Options = s.Naming(trait.Role, d.GroupHeader)
	}
	for _, wanted := range append([]*draft.Trait{trait}, d.Asked...) {
		for _, names := range []*table.Role{side.Role, draft.ID} {
			schema := table.Needing(wanted.Role, names)
			schema.Fallbacks = []table.Fallback{draft.OtherWeights, {Role: draft.Cost.Role, Headers: draft.Durations}}
			if wanted == draft.By {
				schema.Hints = map[string]string{wanted.Name: d.By}
			}
			if wanted.Of != side || !s.Fits(schema) {
				continue
			} else if t, err := s.Open(schema); err == nil {
				t.Swap(names, side.Role)
				return t, nil
			} else if trait == draft.Group { // Only its column can be named.
				return nil, err
			}
		}
	}
	h := s.Top(s.Layouts[0])
	first, last := h.Row(), h.Rows[len(h.Rows)-1]
	if len(first.Cells) != 2 {
		return nil, f.Errorf(first.Line, "%s needs two columns, a name and its %s, or one headed %q and one %[2]q", by, trait.Name, side.Name).Try("this row has %s", fault.QuoteAll(first.Cells))
	}
	_, unknown := d.Match(side, last.Name(1))
	names := lex.Count(trait.Needed && unknown == nil && lex.IsNumber(last.Cell(0)) && !lex.IsNumber(last.Cell(1)))
	_, unknown = d.Match(side, first.Name(names))
	isHeader := unknown != nil && (draft.IsLabel(first.Cell(names)) || !trait.Needed || !lex.IsNumber(first.Cell(1-names)))
	if isHeader && !draft.IsLabel(first.Cell(names)) {
		f.Notef(first.Line, "%s was taken for the header", fault.QuoteAll(first.Cells))
	}
	t := s.TableAt(h, isHeader)
	t.Assign(side.Role, table.ByPosition, names)
	t.Assign(trait.Role, table.ByPosition, 1-names)
	return t, nil
}
