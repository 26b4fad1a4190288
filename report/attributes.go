package report

// This file carries the user's own columns into the layers.

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/format"
)

// mostAttributes keeps a layer within the 2,000 columns of SQLite.
const mostAttributes = 1900

// withAttributes adds the user's columns to ours, for so many features. row returns the site or the place of a feature.
// A column that has the name of one of ours is left out if it says the same, and else gets "_input" after its name.
func withAttributes(ours []column, features int, attributes *format.Attributes, row func(i int) int) []column {
	if attributes == nil {
		return ours
	}
	columns, taken := slices.Clip(ours), map[string]bool{"fid": true, "geom": true, "kind": true}
	for _, c := range ours {
		taken[c.name] = true
	}
	for at, header := range attributes.Headers[:min(len(attributes.Headers), mostAttributes)] {
		theirs := attribute(attributes.Rows, at, row)
		same := func(c column) bool {
			for i := 0; strings.EqualFold(c.name, header); i++ {
				if i == features || c.cell(i) != theirs.cell(i) {
					return i == features
				}
			}
			return false
		}
		if slices.ContainsFunc(ours, same) {
			continue
		}
		name := cmp.Or(strings.TrimSpace(strings.ReplaceAll(header, "\x00", "")), "column_"+strconv.Itoa(at+1))
		theirs.name = name
		for n := 1; taken[strings.ToLower(theirs.name)]; n++ {
			if theirs.name = name + "_input"; n > 1 {
				theirs.name += strconv.Itoa(n)
			}
		}
		columns, taken[strings.ToLower(theirs.name)] = append(columns, theirs), true
	}
	return columns
}

// A number has no leading zero, and no more digits than it can keep. A code such as 02134 stays text.
var (
	wholeNumber = regexp.MustCompile(`^(0|-?[1-9]\d{0,14})$`)
	realNumber  = regexp.MustCompile(`^-?(0|[1-9]\d{0,14})(\.\d+(e[-+]?\d\d?)?)?$`)
)

// attribute returns a column, without a name, as numbers if all its cells are. An empty cell is nil.
func attribute(rows [][]string, at int, row func(i int) int) column {
	cell := func(row int) string {
		if row < len(rows) && at < len(rows[row]) {
			return rows[row][at]
		}
		return ""
	}
	kind := "" // while all are empty
	for row := 0; row < len(rows) && kind != "TEXT"; row++ {
		switch text := cell(row); {
		case text == "":
		case kind != "REAL" && wholeNumber.MatchString(text):
			kind = "INTEGER"
		case realNumber.MatchString(text):
			kind = "REAL"
		default:
			kind = "TEXT"
		}
	}
	return column{kind: cmp.Or(kind, "TEXT"), value: func(i int) any {
		text := cell(row(i))
		if text == "" {
			return nil
		} else if kind == "TEXT" {
			return text
		}
		x, _ := strconv.ParseFloat(text, 64) // It was seen to be a number.
		if kind == "INTEGER" {
			return int64(x)
		}
		return x
	}}
}
