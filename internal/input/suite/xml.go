package suite

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
)

// xmlProlog is an expression for all that may come before the root of a document.
const xmlProlog = `^\s*(<\?[^>]*>\s*|<!--(?s:.*?)-->\s*|<!DOCTYPE[^\[>]*(\[(?s:.*?)\]\s*)?>\s*)*`

// A tag is the start of an element of XML.
type tag struct {
	xml.StartElement
	line   int
	parent *tag   // nil for the root
	text   string // that it holds, up to the tag at hand
}

// get returns an attribute, or "". A tag that is nil has none.
func (t *tag) get(name string) string {
	for i := 0; t != nil && i < len(t.Attr); i++ {
		if t.Attr[i].Name.Local == name {
			return t.Attr[i].Value
		}
	}
	return ""
}

// within returns the nearest parent of that name, or nil.
func (t *tag) within(name string) *tag {
	for t = t.parent; t != nil && t.Name.Local != name; {
		t = t.parent
	}
	return t
}

// xmlDeclaration is dropped: the text has been decoded, and package xml refuses version 1.1.
var xmlDeclaration = lex.NewPattern(`^\s*<\?xml[^>]*>`)

// eachTag calls read for every element of a file's text. Package xml reads no DTD and opens
// nothing, and it knows only the five entities that XML itself has, so any other is a fault.
func eachTag(file *source.File, text string, read func(*tag) error) error {
	const deepest = 256 // levels of elements; reports have about ten
	declaration := xmlDeclaration.Regexp().FindString(text)
	decoder, above := xml.NewDecoder(strings.NewReader(text[len(declaration):])), strings.Count(declaration, "\n")
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	var open *tag
	for depth := 0; ; {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		switch syntax, ok := errors.AsType[*xml.SyntaxError](err); {
		case ok && strings.Contains(syntax.Msg, "entity"):
			return file.Errorf(above+syntax.Line, "this XML has an %s", syntax.Msg).Try("entities are never resolved, so write its text in its place")
		case ok:
			return file.Errorf(above+syntax.Line, "this is not valid XML: %s", syntax.Msg)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return file.Errorf(above+line, "this is not valid XML: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if open, depth = (&tag{StartElement: token, line: above + line, parent: open}), depth+1; depth > deepest {
				return file.Errorf(open.line, "there are more than %d levels of elements", deepest)
			} else if err := read(open); err != nil {
				return err
			}
		case xml.CharData:
			if open != nil && open.text == "" {
				open.text = string(bytes.TrimSpace(token))
			}
		case xml.EndElement:
			open, depth = open.parent, depth-1
		}
	}
}
