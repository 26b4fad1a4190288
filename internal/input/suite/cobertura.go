package suite

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/lex"
)

var cobertura = format{
	name: "cobertura", start: lex.NewPattern(xmlProlog + `<coverage\b[^>]*>\s*(<!--(?s:.*?)-->\s*)*<(sources|packages)\b`),
	record: (*reader).cobertura, counts: "line", elements: "the lines of each source file",
	apart: "write a report for each test and give the folder, or from pytest, run it with --cov-context=test and give .coverage",
}

var (
	conditionCoverage = lex.NewPattern(`\((\d{1,9})/(\d{1,9})\)`)
	absolutePath      = lex.NewPattern(`^(\w:)?/`)
)

// cobertura reads the lines of each class. Those of its methods repeat them, or from Istanbul only say where a function starts.
func (r *reader) cobertura() error {
	run, root, file := r.run(""), "", ""
	var sources []*tag
	return eachTag(r.file, r.file.Text, func(t *tag) error {
		switch t.Name.Local {
		case "source":
			sources = append(sources, t)
		case "packages":
			if root = rootOf(sources); !slices.Contains(r.roots, root) {
				r.roots = append(r.roots, root)
			}
		case "class":
			if file = sourcePath(t.get("filename")); !absolutePath.MatchString(file) {
				file = root + file
			}
		case "line":
			line, isLine := parseCount(t.get("number"))
			reached, isCount := parseHits(t.get("hits"))
			if t.within("class").get("filename") == "" || !isLine || !isCount {
				return r.file.Errorf(t.line, `a line must be like <line number="7" hits="1"/>, within a class that has a filename`)
			} else if t.within("method") != nil {
				return nil
			}
			it := item{File: file, Line: line}
			if r.add(run, it, reached); !r.Branches {
				break
			}
			if counts := conditionCoverage.FindStringSubmatch(t.get("condition-coverage")); counts != nil {
				taken, _ := strconv.Atoi(counts[1]) // Both are a few digits.
				all, _ := strconv.Atoi(counts[2])
				return cmp.Or(r.addBranches(t.line, run, it, taken, all), r.check(t.line))
			}
		}
		return r.check(t.line)
	})
}

// rootOf returns what goes before a report's paths. It does not say which of several sources has
// a file, so they stand together, as in "/src/{a,b}/".
func rootOf(sources []*tag) string {
	var roots []string
	for _, s := range sources {
		if root := path.Clean(sourcePath(s.text)); root != "." {
			roots = append(roots, strings.TrimSuffix(root, "/")+"/")
		}
	}
	slices.Sort(roots)
	roots = slices.Compact(roots)
	shared := sharedFolder(roots)
	if len(roots) < 2 {
		return shared
	}
	for i, root := range roots {
		roots[i] = strings.TrimSuffix(root[len(shared):], "/")
	}
	return shared + "{" + strings.Join(roots, ",") + "}/"
}
