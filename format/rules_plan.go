package format

// This file completes the rules of a plan from what was read: floors, and a change to today's sets.

import (
	"slices"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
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
func (r *reader) takeElementGroups(in *Input) error {
	if in.ElementGroups = in.Rules.ElementGroups; r.Traits[draft.By] != nil {
		in.ElementGroups = append([]string{}, r.Traits[draft.By].Texts...)
	} else if r.By != "" && in.ElementGroups == nil {
		return r.main.Errorf(0, "%s names no column of the elements", option.By.Is(r.By)).Try("it may be in the main table, or in that of %s or %s", option.Demand, option.Weights)
	}
	if in.ElementGroups != nil {
		in.ElementGroups = lex.Extend(in.ElementGroups, r.NumElements())
	} else if len(in.Rules.Floors) > 0 {
		return r.main.Errorf(0, "%s needs each element's group", option.Floor).Try("name the column of those with %s", option.By.Is("COLUMN"))
	}
	in.Rules.ElementGroups = in.ElementGroups
	return nil
}

func (r *reader) takeChange(in *Input) error {
	given, own := r.given.Change, in.Rules.Change
	if given == nil {
		return nil
	}
	change := &problem.Change{From: slices.Clone(in.Existing), Add: given.Add, Close: given.Close, Move: given.Move}
	if in.Rules.Change = change; own != nil {
		if change.From = own.From; own.Add != given.Add || own.Close != given.Close || own.Move != given.Move {
			r.main.Notef(0, "%s, %s and %s replace the file's own change", option.Add, option.Close, option.Move)
		}
	}
	if given.From != nil {
		change.From = make([]problem.Set, len(given.From))
	}
	for i, name := range given.From {
		var err error
		if change.From[i], _, err = decode.Find(name, r.FindSet); err != nil {
			return r.main.Errorf(0, "among today's sets: %v", err)
		}
	}
	return nil
}
