package format

import (
	"errors"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/sets"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/output/spell"
	"github.com/grasp/grasp/problem"
)

// A List is a choice of sets, by name.
type List struct {
	Names []string
	Lines []int // of each name
	// Notes tell the user what was assumed or left out.
	Notes []string
}

// ErrEmptyList matches the fault of a list that names nothing. As an answer that is
// a mistake, but as the sets to include or to exclude it need not be.
var ErrEmptyList = errors.New("the list is empty")

// An emptyListError is a SyntaxError that matches ErrEmptyList.
type emptyListError struct{ *SyntaxError }

func (e emptyListError) Unwrap() []error { return []error{e.SyntaxError, ErrEmptyList} }

// ReadList reads a choice of the sets of p: a name on each line, names on one line,
// or a table with a column of them. A name that p lacks is listed as it is written.
// Of the options it takes Encoding, Limits and Open.
func ReadList(name string, p *problem.Problem, options Options) (*List, error) {
	files := options.files()
	files.Beside = true
	var list sets.List
	f, err := files.Load(name)
	if err == nil {
		list, err = sets.ReadList(f, draft.Sets, func(name string) (int, error) { s, err := p.FindSet(name); return int(s), err })
	}
	if err == nil {
		return &List{list.Names, list.Lines, spell.Notes(*files.Notes)}, nil
	}
	empty := errors.Is(err, source.ErrEmpty)
	export(&err)
	if syntax, ok := errors.AsType[*SyntaxError](err); ok && empty {
		return nil, emptyListError{syntax}
	}
	return nil, err
}
