package format

// This file completes the rules of a plan from what was read: floors, and a change to today's sets.

import (
	"slices"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A Change is a [problem.Change] from sets that are known by name.
type Change struct {
	// From names today's sets. If it is nil, they are those of the file's own change, or else [Input.Existing].
	From  []string `json:"from"`
	Add   int      `json:"add"`
	Close int      `json:"close"`
	Move  int      `json:"move"`
}

// takeElementGroups gives the floors the groups of the column, and the input those of the file if there is no column.
func (r *reader) takeElementGroups(d *table.Document, in *Input) error {
	if in.ElementGroups == nil {
		in.ElementGroups = in.Rules.ElementGroups
	}
	if in.ElementGroups != nil {
		in.ElementGroups = table.Extend(in.ElementGroups, r.b.NumElements())
	} else if len(in.Rules.Floors) > 0 {
		return d.Errorf(0, "--floor needs each element's group; name the column of those with --by COLUMN")
	}
	in.Rules.ElementGroups = in.ElementGroups
	return nil
}

func (r *reader) takeChange(d *table.Document, in *Input) error {
	given, own := r.Rules.Change, in.Rules.Change
	if given == nil {
		return nil
	}
	change := &problem.Change{From: slices.Clone(in.Existing), Add: given.Add, Close: given.Close, Move: given.Move}
	if in.Rules.Change = change; own != nil {
		if change.From = own.From; own.Add != given.Add || own.Close != given.Close || own.Move != given.Move {
			d.Notef(0, "--add, --close and --move replace the file's own change")
		}
	}
	if given.From != nil {
		change.From = make([]problem.Set, len(given.From))
	}
	for i, name := range given.From {
		var err error
		if change.From[i], _, err = decode.Find(name, r.b.FindSet); err != nil {
			return d.Errorf(0, "among today's sets: %v", err)
		}
	}
	return nil
}
