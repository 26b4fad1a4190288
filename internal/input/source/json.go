package source

import (
	"encoding/json"
	"errors"
	"iter"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
)

const jsonSpace = " \t\n"

// A Value is a part of a document that encoding/json has found valid. Walking
// the text keeps what decoding into a map would lose: the order of keys, keys
// that appear twice, numbers as they were written, and the lines of faults.
type Value struct {
	File   *File
	Text   string // as it is written; "" for a field that is not there
	offset int
}

// Is reports whether v starts with the byte, which tells its type.
func (v Value) Is(first byte) bool { return v.Text != "" && v.Text[0] == first }

// IsNumber reports whether v is one.
func (v Value) IsNumber() bool { return v.Is('-') || v.Text != "" && lex.IsDigits(v.Text[:1]) }

// Line returns the line on which v starts.
func (v Value) Line() int { return v.File.LineAt(v.offset) }

// Errorf returns a fault at v.
func (v Value) Errorf(format string, args ...any) *fault.Message {
	return v.File.Errorf(v.Line(), format, args...)
}

// Locate gives an error the line of v, which takes too long to find for every value.
func (v Value) Locate(err error) error {
	if syntax, ok := errors.AsType[*fault.Message](err); ok {
		syntax.Line = v.Line()
	}
	return err
}

// endOfValue returns the length of the value that s starts with, or false and the
// place where it gets deeper than allowed.
func endOfValue(s string, allowed int) (end int, ok bool) {
	for depth := 0; end < len(s); end++ {
		switch s[end] {
		case '"':
			for end++; end < len(s) && s[end] != '"'; end++ {
				if s[end] == '\\' {
					end++
				}
			}
		case '{', '[':
			if depth++; depth > allowed {
				return end, false
			}
		case '}', ']':
			if depth--; depth < 0 {
				return end, true
			}
		case ',', ':', ' ', '\t', '\n':
			if depth == 0 {
				return end, true
			}
		}
	}
	return len(s), true
}

// Parts yields the items of an array, or the keys and values of an object in turn.
func (v Value) Parts() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for at := 1; ; {
			switch v.Text[at] {
			case '}', ']':
				return
			case ',', ':', ' ', '\t', '\n':
				at++
				continue
			}
			length, _ := endOfValue(v.Text[at:], len(v.Text))
			if !yield(Value{v.File, v.Text[at : at+length], v.offset + at}) {
				return
			}
			at += length
		}
	}
}

// EachField calls read with each key and value of v, which is the thing described.
func (v Value) EachField(what string, read func(string, Value) error) error {
	if !v.Is('{') {
		return v.Errorf(`%s must be an object, as in {"sets": {"A": ["x", "y"]}, "weights": {"x": 2}, "costs": {"A": 3}}`, what)
	}
	var key *Value
	for part := range v.Parts() {
		if key == nil {
			key = &part
			continue
		}
		if err := read(key.Name(), part); err != nil {
			return err
		}
		key = nil
	}
	return nil
}

// Name returns the text of a string, or a number as it was written.
func (v Value) Name() string {
	switch {
	case !v.Is('"'):
		return v.Text
	case !strings.Contains(v.Text, `\`):
		return v.Text[1 : len(v.Text)-1]
	}
	var unescaped string
	_ = json.Unmarshal([]byte(v.Text), &unescaped) // It is a valid string.
	return unescaped
}

// AppendNames appends the items of an array of strings and numbers.
func (v Value) AppendNames(names []string, what string) ([]string, error) {
	if !v.Is('[') {
		return nil, v.Errorf(`%s must be a list of names, such as ["x", "y"]`, what)
	}
	for item := range v.Parts() {
		if !item.Is('"') && !item.IsNumber() {
			return nil, item.Errorf("%s holds %s, which is not a name", what, fault.Quote(item.Text))
		}
		names = append(names, item.Name())
	}
	return names, nil
}

// Amount reads a weight or a cost, which may stand in quotes.
func (v Value) Amount() (float64, error) { return lex.ParseAmount(strings.TrimSpace(v.Name())) }

// EachItem calls read with each item of an array and its position from 1, like EachField.
func (v Value) EachItem(_ string, read func(string, Value) error) error {
	position := 0
	for item := range v.Parts() {
		position++
		if err := read(strconv.Itoa(position), item); err != nil {
			return err
		}
	}
	return nil
}

// HoldsLists reports whether v is an array whose first item is one too.
func (v Value) HoldsLists() bool {
	return v.Is('[') && strings.HasPrefix(strings.TrimLeft(v.Text[1:], jsonSpace), "[")
}

// HoldsAList reports whether some item of an array, or some value of an object, is an array.
func (v Value) HoldsAList() bool {
	for part := range v.Parts() {
		if part.Is('[') {
			return true
		}
	}
	return false
}

// IsLoneName reports whether v is a number, or a string that cannot be a list of names.
func (v Value) IsLoneName() bool {
	return v.IsNumber() || v.Is('"') && v.Text != `""` && !strings.ContainsAny(v.Text, " ,;|")
}

// Members returns the fields of an object, or nil for another value.
func (v Value) Members() map[string]Value {
	if !v.Is('{') {
		return nil
	}
	fields := map[string]Value{}
	_ = v.EachField("", func(key string, value Value) error { fields[key] = value; return nil }) // It is an object.
	return fields
}

// notFinite matches a string, or else what Python and GDAL write for a number that JSON lacks.
var notFinite = lex.NewPattern(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// PythonJSON is JSON, but takes NaN and Infinity for null.
func (f *File) PythonJSON() (Value, error) {
	root, err := f.JSON()
	if err == nil || !strings.Contains(f.Text, "NaN") && !strings.Contains(f.Text, "Infinity") {
		return root, err
	}
	f.Text = notFinite.Regexp().ReplaceAllStringFunc(f.Text, func(token string) string {
		if token[0] == '"' {
			return token
		}
		return "null"
	})
	return f.JSON()
}

// Numbers returns the items of an array of numbers, and none for another value.
func (v Value) Numbers() (all []float64, _ error) {
	if !v.Is('[') {
		return nil, nil
	}
	for item := range v.Parts() {
		x, err := lex.ParseNumber(item.Name())
		if err != nil {
			return nil, err
		}
		all = append(all, x)
	}
	return all, nil
}

// JSON checks the depth and the syntax of a document.
func (f *File) JSON() (Value, error) {
	start := len(f.Text) - len(strings.TrimLeft(f.Text, jsonSpace))
	root := Value{f, f.Text[start:], start}
	if end, ok := endOfValue(root.Text, f.Limits.JSONDepth); !ok {
		return root, f.PastLimit(f.LineAt(start+end), "levels of brackets", "json-depth", f.Limits.JSONDepth)
	}
	err := json.Unmarshal([]byte(f.Text), new(anyJSON))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return root, f.Errorf(f.LineAt(int(syntax.Offset)-1), "this is not valid JSON: %v", err)
	}
	return root, err
}

// anyJSON accepts any value, and keeps nothing of it.
type anyJSON struct{}

func (*anyJSON) UnmarshalJSON([]byte) error { return nil }
