package layer

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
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

// languages are the code pages of the header's language byte. Most programs write 0x57, "ANSI", whatever they mean.
var languages = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950", 0x50: "874", 0x58: "1252", 0x59: "1252",
	0x64: "852", 0x65: "866", 0x66: "865", 0x7c: "874", 0x7d: "1255", 0x7e: "1256", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

var (
	codePage  = regexp.MustCompile(`(?i)^(?:(?:ansi|oem|cp|iso)[ _-]?)?(?:8859[_-]?(\d+)|(\d+))$`)
	pageNames = map[string]string{"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "874": "windows-874"}
)

// encodingNamed takes the names of a .cpg too, such as "1252", "ANSI 1251" and "88591".
func encodingNamed(name string) (encoding.Encoding, error) {
	switch parts := codePage.FindStringSubmatch(name); {
	case parts == nil:
	case parts[1] != "":
		name = "iso-8859-" + parts[1]
	case pageNames[parts[2]] != "":
		name = pageNames[parts[2]]
	default:
		name = "cp" + parts[2]
	}
	return decode.Encoding(name)
}

// read adds the fields and the attributes to a layer. Without a stated encoding, text that is valid UTF-8 is that.
func (t *dbf) read(l *Layer, stated string) error {
	enc := unicode.UTF8
	named, err := encodingNamed(strings.TrimPrefix(stated, "\ufeff"))
	switch {
	case err == nil:
		enc = named
	case !slices.ContainsFunc(t.records, func(record []byte) bool { return !utf8.Valid(record) }):
	case languages[t.language] != "":
		if enc, err = encodingNamed(languages[t.language]); err != nil {
			return err
		}
	default:
		enc = charmap.Windows1252
		l.Notes = append(l.Notes, "no .cpg names a known encoding, so the attributes were read as Windows-1252; if names look wrong, use --encoding")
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
				return inFeature(i+1, fmt.Errorf("%s is not valid in the encoding that the shapefile is said to have; name the right one with --encoding", fault.Quote(value)))
			}
			l.Rows.Add(f.cell(value))
		}
		l.EndFeature()
	}
	return nil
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
