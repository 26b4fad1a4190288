package layer

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
)

// A dbf is a table of dBASE, which holds a shapefile's attributes.
type dbf struct {
	fields   []dbfField
	records  [][]byte
	language byte
}

type dbfField struct {
	name     []byte
	kind     byte
	from, to int // in a record
}

func isDeleted(record []byte) bool { return record[0] == '*' }

func openDBF(data []byte) (*dbf, error) {
	const block, endOfFields = 32, '\r' // bytes of the header, and of each field's description
	errDamaged := errors.New("the .dbf is damaged or cut short; copy it again")
	if len(data) < block {
		return nil, errDamaged
	}
	count, start, width := int(binary.LittleEndian.Uint32(data[4:])), int(binary.LittleEndian.Uint16(data[8:])), int(binary.LittleEndian.Uint16(data[10:]))
	if start+count*width > len(data) {
		return nil, errDamaged
	}
	t, used := &dbf{language: data[29]}, 1 // The first byte marks a deleted record.
	for at := block; at+block <= start && data[at] != endOfFields; at += block {
		name, _, _ := bytes.Cut(data[at:at+11], []byte{0})
		size := int(data[at+16])
		t.fields, used = append(t.fields, dbfField{name, data[at+11], used, used + size}), used+size
		if size == 0 {
			return nil, errDamaged
		}
	}
	if used > width || t.fields == nil {
		return nil, errDamaged
	}
	t.records = slices.Collect(slices.Chunk(data[start:start+count*width], width))
	return t, nil
}

// read adds the fields and the attributes to a layer. Without a stated encoding, text that is valid UTF-8 is that.
func (t *dbf) read(l *Layer, stated string) error {
	enc, page := unicode.UTF8, languagePage(t.language)
	named, err := encodingNamed(strings.TrimPrefix(stated, "\ufeff"))
	switch {
	case err == nil:
		enc = named
	case t.isUTF8():
	case page != "":
		if enc, err = encodingNamed(page); err != nil {
			return err
		}
	default:
		enc = charmap.Windows1252
		l.Notes.Add(fault.New("no .cpg names a known encoding, so the attributes were read as Windows-1252").Use("if names look wrong", option.Encoding.On()))
	}
	decoder := enc.NewDecoder()
	text := func(field []byte) (string, bool) {
		field, _, _ = bytes.Cut(field, []byte{0})
		field = bytes.Trim(field, " ")
		if !slices.ContainsFunc(field, func(c byte) bool { return c >= utf8.RuneSelf }) {
			return string(field), true
		}
		decoded, err := decoder.Bytes(field)
		decoded = bytes.TrimRight(decoded, "\ufffd") // A field's width may cut its last character in two.
		return string(decoded), err == nil && !bytes.ContainsRune(decoded, utf8.RuneError)
	}
	for _, f := range t.fields {
		name, _ := text(f.name)
		l.Fields = append(l.Fields, name)
	}
	for i, record := range slices.DeleteFunc(t.records, isDeleted) {
		for _, f := range t.fields {
			value, ok := text(record[f.from:f.to])
			if !ok && f.kind == 'C' {
				return inFeature(i+1, fault.New("%s is not valid in the encoding that the shapefile is said to have", fault.Quote(value)).Try("name the right one with %s", option.Encoding))
			}
			l.Rows.Add(f.cell(value))
		}
		l.EndFeature()
	}
	return nil
}

func (t *dbf) isUTF8() bool {
	return !slices.ContainsFunc(t.records, func(record []byte) bool { return !utf8.Valid(record) }) &&
		!slices.ContainsFunc(t.fields, func(f dbfField) bool { return !utf8.Valid(withoutCutCharacter(f.name)) })
}

// withoutCutCharacter takes off the start of a character of UTF-8 that a name of ten bytes had no room for.
func withoutCutCharacter(name []byte) []byte {
	const longest = 10
	for at := longest - utf8.UTFMax + 1; len(name) == longest && at < longest; at++ {
		if !utf8.FullRune(name[at:]) {
			return name[:at]
		}
	}
	return name
}

// cell returns a value as a table has it, or "" for none.
func (f dbfField) cell(value string) (lex.Kind, string) {
	switch f.kind {
	case 'C':
		return lex.TextCell, value
	case 'N', 'F':
		if strings.Contains(value, ".") && !strings.ContainsAny(value, "eE") { // 7.000000 may be an id.
			value = strings.TrimSuffix(strings.TrimRight(value, "0"), ".")
		}
		if strings.Trim(value, "0123456789+-.eE") != "" || strings.ContainsAny(value, "\"\t\r\n") { // Stars stand for no value.
			return lex.TextCell, strings.Trim(value, "*")
		}
		return lex.NumberCell, value
	case 'L':
		return lex.TextCell, map[string]string{"T": "true", "Y": "true", "F": "false", "N": "false"}[strings.ToUpper(value)]
	case 'D':
		if len(value) == len("20060102") && value != "00000000" {
			return lex.TextCell, value[:4] + "-" + value[4:6] + "-" + value[6:]
		}
	}
	return lex.TextCell, ""
}
