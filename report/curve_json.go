package report

import (
	"bufio"
	"bytes"
	"io"
	"slices"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/safetext"
)

// WriteJSON writes the curve as one JSON object on one line.
func (c *Curve) WriteJSON(out io.Writer) error {
	// This equals safetext.WriteJSON of the whole. A long curve has millions of picks, though, most
	// of them just as in the point below, so each is encoded only when it changes.
	const slot = `"selected":[]`
	outline := *c
	outline.Points = slices.Clone(c.Points)
	for i, at := range outline.Points {
		if at.Selected != nil {
			outline.Points[i].Selected = []grasp.Pick{}
		}
	}
	var text, one bytes.Buffer
	if err := safetext.WriteJSON(&text, &outline); err != nil {
		return err
	}
	type encoded struct {
		pick grasp.Pick
		text []byte
	}
	var last []encoded // by rank
	w, rest := bufio.NewWriterSize(out, 1<<16), text.Bytes()
	for _, at := range c.Points {
		if at.Selected == nil {
			continue
		}
		end := bytes.Index(rest, []byte(slot)) + len(slot) - 1 // Inside a string, the quotes would be escaped.
		_, _ = w.Write(rest[:end])                             // Flush reports a failed write.
		rest = rest[end:]
		for i, pick := range at.Selected {
			if i == len(last) {
				last = append(last, encoded{})
			}
			if last[i].text == nil || last[i].pick != pick {
				one.Reset()
				if err := safetext.WriteJSON(&one, pick); err != nil {
					return err
				}
				last[i] = encoded{pick, append(append(last[i].text[:0], ','), bytes.TrimSpace(one.Bytes())...)}
			}
			_, _ = w.Write(last[i].text[1-min(i, 1):])
		}
	}
	_, _ = w.Write(rest)
	return w.Flush()
}
