// Package spell puts the faults and the options of reading into the words of the command line.
// It is the only code that knows what their flags are called. Package command shows these words,
// and package format gives them in the fields that have always held them.
package spell

import (
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/output/shell"
)

// Flag returns a setting as it is typed, so that it works when pasted into a shell.
func Flag(s option.Setting) string {
	if s.Value == "" {
		return Name(s.Name)
	}
	return Name(s.Name) + " " + shell.Quote(s.Value)
}

// Name returns the flag of an option.
func Name(n option.Name) string {
	if n == option.AnyRadius { // Both "radius" and "distance" follow it.
		return "--minimize"
	}
	return "--" + strings.ReplaceAll(string(n), " ", "-")
}

// Arguments returns settings as the arguments of a program.
func Arguments(settings []option.Setting) []string {
	args := []string{}
	for _, s := range settings {
		if args = append(args, Name(s.Name)); s.Value != "" {
			args = append(args, s.Value)
		}
	}
	return args
}

// Message returns a fault or a note with its place.
func Message(m *fault.Message) string { return m.Place() + m.Words(Flag) }

// Notes returns the words of each note.
func Notes(notes fault.Notes) (texts []string) {
	for _, m := range notes {
		texts = append(texts, Message(m))
	}
	return texts
}
