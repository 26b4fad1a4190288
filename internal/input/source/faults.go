package source

// This file makes the faults and the notes of a file.

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/option"
)

// Errorf returns a fault at a line, or in the whole file if that is 0.
func (f *File) Errorf(line int, format string, args ...any) *fault.Message {
	m := fault.At(f.Name, line, format, args...)
	if f.sheetAdvice.Format != "" { // The likeliest cause of any fault is that it is the wrong sheet.
		m.Remedies = []fault.Phrase{f.sheetAdvice}
	}
	return m
}

// Notef notes something that was assumed or left out.
func (f *File) Notef(line int, format string, args ...any) *fault.Message {
	return f.Notes.Add(fault.At(f.Name, line, format, args...))
}

// NoteTally notes the first of like events, if there was one. The format has a %s for what it was
// about, before those of the arguments. Without an event, the note that it returns goes nowhere.
func (f *File) NoteTally(t fault.Tally, format string, args ...any) *fault.Message {
	if t.Count == 0 {
		return new(fault.Message)
	} else if t.Count > 1 {
		format += fmt.Sprintf(" (and %d more like it)", t.Count-1)
	}
	return f.Notef(t.Line, format, append([]any{fault.Quote(t.First)}, args...)...)
}

// Fault gives an error of a package that knows no files its place in f. It returns nil for nil.
func (f *File) Fault(err error) error {
	line := 0
	if located, ok := errors.AsType[*decode.Error](err); ok {
		line, err = located.Line, located.Err
	}
	switch m, isMessage := errors.AsType[*fault.Message](err); {
	case err == nil:
		return nil
	case isMessage && m.File == "":
		m.File, m.Line = f.Name, line
		return m
	case isMessage:
		return m
	case errors.As(err, new(*fs.PathError)):
		return fault.CannotRead(f.Name, err)
	case errors.Is(err, decode.ErrTooLarge):
		return f.PastLimit(line, "bytes of data", "bytes", f.Limits.Bytes)
	case errors.Is(err, decode.ErrLongLine):
		return f.PastLimit(line, "bytes on this line", "line-bytes", f.Limits.LineBytes)
	}
	return f.Errorf(line, "%v", err)
}

// PastLimit returns the fault of a file that has too many things.
func (f *File) PastLimit(line int, things, key string, limit int) error {
	return f.Errorf(line, "there are more than %d %s", limit, things).Try("to read so many, raise the limit with %s", option.InputLimit.Is(key+"=N"))
}

// CheckCounts returns a fault if one of these counts is past its limit.
func (f *File) CheckCounts(line, sets, elements, memberships int) error {
	switch l := &f.Limits; {
	case sets > l.Sets:
		return f.PastLimit(line, "sets", "sets", l.Sets)
	case elements > l.Elements:
		return f.PastLimit(line, "elements", "elements", l.Elements)
	case memberships > l.Memberships:
		return f.PastLimit(line, "memberships", "memberships", l.Memberships)
	}
	return nil
}
