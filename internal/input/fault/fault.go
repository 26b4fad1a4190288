// Package fault holds what reading has to tell the user, as data: the place, the cause and
// the remedies. A fault that stops reading and a note on what was assumed are the same [Message].
//
// Nothing here or in its callers spells an option. They pass an [option.Name] or an
// [option.Setting] as an argument, and package spell puts it into a command line's words.
package fault

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/option"
)

// A Message is a fault or a note.
type Message struct { //nolint:errname // Half of them are notes.
	File     string
	Line     int // from 1; 0 if it is about the file as a whole
	Cause    Phrase
	Remedies []Phrase
	// Kind is a sentinel for [errors.Is], or nil.
	Kind error
}

// New returns a message that has no place yet.
func New(format string, args ...any) *Message { return &Message{Cause: Phrasef(format, args...)} }

// At returns a message about a line of a file.
func At(file string, line int, format string, args ...any) *Message {
	return &Message{File: file, Line: line, Cause: Phrasef(format, args...)}
}

// Try adds a remedy in words.
func (m *Message) Try(format string, args ...any) *Message {
	m.Remedies = append(m.Remedies, Phrasef(format, args...))
	return m
}

// Use adds a remedy that is options: "if it is the weight", use these.
func (m *Message) Use(when string, settings ...option.Setting) *Message {
	return m.Try("%s, use %s", when, settings)
}

// With adds the remedies of another message.
func (m *Message) With(remedies []Phrase) *Message {
	m.Remedies = append(m.Remedies, remedies...)
	return m
}

// Of marks the message as one of a kind.
func (m *Message) Of(kind error) *Message {
	m.Kind = kind
	return m
}

// Amend adds a remedy to an error that is a message. Other errors, and nil, stay as they are.
func Amend(err error, format string, args ...any) error {
	if m, ok := errors.AsType[*Message](err); ok {
		m.Remedies = append(m.Remedies, Phrasef(format, args...))
	}
	return err
}

// Place returns what goes before the words, as in "sites.csv:14: ".
func (m *Message) Place() string {
	switch {
	case m.File == "":
		return ""
	case m.Line == 0:
		return m.File + ": "
	}
	return fmt.Sprintf("%s:%d: ", m.File, m.Line)
}

// A Speller puts an option into words.
type Speller func(option.Setting) string

// Words returns the cause and the remedies.
func (m *Message) Words(spell Speller) string {
	parts := []string{m.Cause.words(spell)}
	for _, remedy := range m.Remedies {
		parts = append(parts, remedy.words(spell))
	}
	return strings.Join(parts, "; ")
}

func (m *Message) Error() string {
	return m.Place() + m.Words(func(s option.Setting) string { return strings.TrimSpace(fmt.Sprintf("option %q %s", s.Name, s.Value)) })
}

func (m *Message) Unwrap() error { return m.Kind }

// A Phrase is text whose arguments are kept, so that options can be spelled later. Beside
// what package fmt prints, an argument may be an option's name, a setting, a list of settings
// that go together, an [Either], another phrase or a message.
type Phrase struct {
	Format string
	Args   []any
}

// Either lists settings of which the user should choose one.
type Either [][]option.Setting

// Phrasef makes a phrase. It copies strings, since the text of a file may be overwritten by the next.
func Phrasef(format string, args ...any) Phrase {
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			args[i] = strings.Clone(text)
		}
	}
	return Phrase{format, args}
}

func (p Phrase) words(spell Speller) string {
	together := func(settings []option.Setting) string {
		texts := make([]string, len(settings))
		for i, s := range settings {
			texts[i] = spell(s)
		}
		return strings.Join(texts, " ")
	}
	args := slices.Clone(p.Args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case option.Name:
			args[i] = spell(arg.On())
		case option.Setting:
			args[i] = spell(arg)
		case []option.Setting:
			args[i] = together(arg)
		case Either:
			var choices []string
			for _, settings := range arg {
				choices = append(choices, together(settings))
			}
			args[i] = strings.Join(choices, " or ")
		case Phrase:
			args[i] = arg.words(spell)
		case *Message:
			args[i] = arg.Place() + arg.Words(spell)
		}
	}
	return fmt.Sprintf(p.Format, args...)
}

// Notes are the messages that did not stop reading, in their order.
type Notes []*Message

// Add adds a note, and returns it for its remedies.
func (n *Notes) Add(m *Message) *Message {
	*n = append(*n, m)
	return m
}

// A Tally counts like events, so that one note can tell of them all.
type Tally struct {
	Count, Line int
	First       string
}

// Add counts an event.
func (t *Tally) Add(line int, what string) {
	if t.Count++; t.Count == 1 {
		t.Line, t.First = line, what
	}
}

// CannotRead puts the file's name before err, once.
func CannotRead(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		name, err = pathErr.Path, pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}
