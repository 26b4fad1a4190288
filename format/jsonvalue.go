package format

import (
	"encoding/json"
	"errors"
	"iter"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

const jsonSpace = " \t\n"

// A jsonValue is a part of a document that encoding/json has found valid. Walking
// the text keeps what decoding into a map would lose: the order of keys, keys
// that appear twice, numbers as they were written, and the lines of faults.
type jsonValue struct {
	d      *table.Document
	text   string
	offset int
}

func (v jsonValue) is(first byte) bool { return v.text != "" && v.text[0] == first }

func (v jsonValue) isNumber() bool { return v.is('-') || v.text != "" && table.IsDigits(v.text[:1]) }

func (v jsonValue) errorf(format string, args ...any) error {
	return v.d.Errorf(v.d.LineAt(v.offset), format, args...)
}

// locate gives an error the line of v, which takes too long to find for every value.
func (v jsonValue) locate(err error) error {
	if syntax, ok := errors.AsType[*table.Error](err); ok {
		syntax.Line = v.d.LineAt(v.offset)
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

// parts yields the items of an array, or the keys and values of an object in turn.
func (v jsonValue) parts() iter.Seq[jsonValue] {
	return func(yield func(jsonValue) bool) {
		for at := 1; ; {
			switch v.text[at] {
			case '}', ']':
				return
			case ',', ':', ' ', '\t', '\n':
				at++
				continue
			}
			length, _ := endOfValue(v.text[at:], len(v.text))
			if !yield(jsonValue{v.d, v.text[at : at+length], v.offset + at}) {
				return
			}
			at += length
		}
	}
}

// eachField calls read with each key and value of v, which is the thing described.
func (v jsonValue) eachField(what string, read func(string, jsonValue) error) error {
	if !v.is('{') {
		return v.errorf(`%s must be an object, as in {"sets": {"A": ["x", "y"]}, "weights": {"x": 2}, "costs": {"A": 3}}`, what)
	}
	var key *jsonValue
	for part := range v.parts() {
		if key == nil {
			key = &part
			continue
		}
		if err := read(key.name(), part); err != nil {
			return err
		}
		key = nil
	}
	return nil
}

// name returns the text of a string, or a number as it was written.
func (v jsonValue) name() string {
	switch {
	case !v.is('"'):
		return v.text
	case !strings.Contains(v.text, `\`):
		return v.text[1 : len(v.text)-1]
	}
	var unescaped string
	_ = json.Unmarshal([]byte(v.text), &unescaped) // It is a valid string.
	return unescaped
}

// appendNames appends the items of an array of strings and numbers.
func (v jsonValue) appendNames(names []string, what string) ([]string, error) {
	if !v.is('[') {
		return nil, v.errorf(`%s must be a list of names, such as ["x", "y"]`, what)
	}
	for item := range v.parts() {
		if !item.is('"') && !item.isNumber() {
			return nil, item.errorf("%s holds %s, which is not a name", what, table.Quote(item.text))
		}
		names = append(names, item.name())
	}
	return names, nil
}

// amount reads a weight or a cost, which may stand in quotes.
func (v jsonValue) amount() (float64, error) { return table.ParseAmount(strings.TrimSpace(v.name())) }

// eachItem calls read with each item of an array and its position from 1, like eachField.
func (v jsonValue) eachItem(_ string, read func(string, jsonValue) error) error {
	position := 0
	for item := range v.parts() {
		position++
		if err := read(strconv.Itoa(position), item); err != nil {
			return err
		}
	}
	return nil
}

// holdsLists reports whether v is an array whose first item is one too.
func (v jsonValue) holdsLists() bool {
	return v.is('[') && strings.HasPrefix(strings.TrimLeft(v.text[1:], jsonSpace), "[")
}

// holdsAList reports whether some item of an array, or some value of an object, is an array.
func (v jsonValue) holdsAList() bool {
	for part := range v.parts() {
		if part.is('[') {
			return true
		}
	}
	return false
}

// isLoneName reports whether v is a number, or a string that cannot be a list of names.
func (v jsonValue) isLoneName() bool {
	return v.isNumber() || v.is('"') && v.text != `""` && !strings.ContainsAny(v.text, " ,;|")
}
