package format

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

// xmlProlog is an expression for all that may come before the root of a document.
const xmlProlog = `^\s*(<\?[^>]*>\s*|<!--(?s:.*?)-->\s*|<!DOCTYPE[^\[>]*(\[(?s:.*?)\]\s*)?>\s*)*`

// An xmlTag is the start of an element.
type xmlTag struct {
	xml.StartElement
	line int
	// parents are the elements that hold it, from the root down. The slice is reused.
	parents []xml.StartElement
}

func xmlAttribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (t xmlTag) get(name string) string { return xmlAttribute(t.StartElement, name) }

// within returns the attribute of the nearest parent of that name, and whether there is such a parent.
func (t xmlTag) within(parent, attribute string) (string, bool) {
	for _, e := range slices.Backward(t.parents) {
		if e.Name.Local == parent {
			return xmlAttribute(e, attribute), true
		}
	}
	return "", false
}

// xmlDeclaration is dropped: the text has been decoded, and package xml refuses version 1.1.
var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*>`)

// eachXMLTag calls read for every element. Package xml reads no DTD and opens nothing,
// and it knows only the five entities that XML itself has, so any other is a fault.
func eachXMLTag(d *table.Document, text string, read func(xmlTag) error) error {
	const deepest = 256 // levels of elements; reports have about ten
	declaration := xmlDeclaration.FindString(text)
	decoder, above := xml.NewDecoder(strings.NewReader(text[len(declaration):])), strings.Count(declaration, "\n")
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	var parents []xml.StartElement
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		switch syntax, ok := errors.AsType[*xml.SyntaxError](err); {
		case ok && strings.Contains(syntax.Msg, "entity"):
			return d.Errorf(above+syntax.Line, "this XML has an %s; entities are never resolved, so write its text in its place", syntax.Msg)
		case ok:
			return d.Errorf(above+syntax.Line, "this is not valid XML: %s", syntax.Msg)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return d.Errorf(above+line, "this is not valid XML: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(parents) == deepest {
				return d.Errorf(above+line, "there are more than %d levels of elements", deepest)
			}
			if err := read(xmlTag{token, above + line, parents}); err != nil {
				return err
			}
			parents = append(parents, token)
		case xml.EndElement:
			parents = parents[:len(parents)-1]
		}
	}
}
