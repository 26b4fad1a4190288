package report

// This file reads what is particular in a list of names: the form of the PACE challenge, and names that have gone.

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// readPACE reads a solution of the PACE challenge: comments, a count, and a vertex on each line. It returns nil
// for other text. Numbers whose first is not the count of the others are a plain list, unless they are marked as a solution.
func readPACE(file, text string, p *problem.Problem) (*Stored, error) {
	s := &Stored{file: file, p: p}
	var picks []storedPick
	marked, line := strings.EqualFold(filepath.Ext(s.file), ".sol"), 0
	for row := range strings.Lines(text) {
		line++
		switch fields := strings.Fields(row); {
		case len(fields) == 0:
		case fields[0] == "c":
			marked = true
		case fields[0] == "s" && len(fields) == 4 && picks == nil: // as in "s vc VERTICES COUNT"
			marked, picks = true, append(picks, storedPick{name: fields[3], line: line})
		case len(fields) == 1 && lex.IsDigits(fields[0]):
			picks = append(picks, storedPick{name: fields[0], line: line})
		default:
			return nil, nil
		}
	}
	if picks == nil {
		return nil, nil
	}
	count, vertices := picks[0], picks[1:]
	switch fits := count.name == strconv.Itoa(len(vertices)); {
	case !fits && marked:
		return nil, fmt.Errorf(`%s:%d: a solution starts with its size, which is %s here, but it lists %d; if that is a vertex too, put a line "set" above it`,
			s.file, count.line, count.name, len(vertices))
	case !fits:
		return nil, nil
	case !marked:
		s.Notes = append(s.Notes, fmt.Sprintf(`%s:%d: %s was taken for the size of the solution; if it is a vertex, put a line "set" above it`, s.file, count.line, count.name))
	}
	s.answer = &storedAnswer{Selected: vertices}
	return s, nil
}

// skipUnmatched leaves out the names that the problem lacks.
func (s *Stored) skipUnmatched() {
	var gone []string
	s.answer.Selected = slices.DeleteFunc(s.answer.Selected, func(pick storedPick) bool {
		_, _, err := decode.Find(pick.name, s.p.FindSet)
		if err != nil {
			gone = append(gone, pick.name)
		}
		return err != nil
	})
	if gone != nil {
		const mostNamed = 5
		s.Notes = append(s.Notes, fmt.Sprintf("%s: left out, as the instance has no such set: %s", s.file, words.Some(gone, mostNamed)))
	}
}
