package suite

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// fileNames names a test after each of the paths: by what is left without the folders
// that all share, and without the extension, if isExtension says that it is one.
// Where all files have one name, as in a/lcov.info and b/lcov.info, the folders name them.
// root is a folder that holds all the files and is to be their start, or is empty.
func fileNames(root string, paths []string, isExtension func(extension string, shared bool) bool) []string {
	full := relative(root, paths)
	bases, extensions := map[string]bool{}, map[string]bool{}
	for i, name := range full {
		if plain := strings.TrimSuffix(name, ".gz"); !strings.HasSuffix("/"+plain, "/") {
			full[i] = plain
		}
		bases[filepath.Base(full[i])], extensions[filepath.Ext(full[i])] = true, true
	}
	names, uses := make([]string, len(full)), map[string]int{}
	for i, name := range full {
		folder, base := filepath.Split(name)
		own, parallel := strings.CutPrefix(base, ".coverage.") // as coverage.py names its files
		switch extension := filepath.Ext(base); {
		case len(bases) == 1 && len(full) > 1 && folder != "":
			name = strings.TrimSuffix(folder, "/")
		case parallel:
			name = folder + own
		case extension != base && isExtension(extension, len(extensions) == 1):
			name = strings.TrimSuffix(name, extension)
		}
		names[i] = name
		uses[name]++
	}
	if len(uses) < len(names) { // Two files must not become one test.
		whole := relative(root, paths)
		for i, name := range names {
			if uses[name] > 1 {
				names[i] = whole[i]
			}
		}
	}
	return names
}

// relative returns the paths from root, or from the deepest folder that holds them all, with slashes.
func relative(root string, paths []string) []string {
	whole := func(name string) string {
		if absolute, err := filepath.Abs(name); err == nil {
			name = absolute
		}
		return filepath.ToSlash(name)
	}
	names := make([]string, len(paths))
	for i, name := range paths {
		names[i] = whole(name)
	}
	first, _ := path.Split(cmp.Or(names...))
	if root != "" {
		first = whole(root) + "/"
	}
	shared := sharedFolder(append([]string{first}, names...))
	for i, name := range names {
		names[i] = name[len(shared):]
	}
	return names
}

// sharedFolder returns the start that all paths have, up to a slash.
func sharedFolder(paths []string) (shared string) {
	for i, p := range paths {
		if i == 0 {
			shared = p
		}
		for !strings.HasPrefix(p, shared) {
			shared, _ = path.Split(strings.TrimSuffix(shared, "/"))
		}
	}
	return shared
}

// contextTests returns the test that each of coverage.py's contexts belongs to, or ""
// for what ran outside the tests.
//
// pytest-cov writes "test|setup", "test|run" and "test|teardown". A static context, from
// --context, stands alone for the code outside the tests, and before a bar for that within.
func contextTests(contexts []string) []string {
	tests, known := make([]string, len(contexts)), map[string]bool{}
	for i, context := range contexts {
		tests[i] = context
		if at := strings.LastIndexByte(context, '|'); at >= 0 && slices.Contains([]string{"setup", "run", "teardown"}, context[at+1:]) {
			tests[i] = context[:at]
		} else {
			known[context] = true
		}
	}
	static := map[string]bool{}
	for i, test := range tests {
		if before, after, found := strings.Cut(test, "|"); found && known[before] {
			tests[i], static[before] = after, true
		}
	}
	for i, context := range contexts {
		if static[context] {
			tests[i] = ""
		}
	}
	return tests
}

// ownFile returns a source file that one of the tests is defined in, or "". Python's tests
// have theirs in their names, as in "tests/test_a.py::test_b" and "test_a.test_b".
func ownFile(tests, files []string) string {
	modules := map[string]bool{}
	for _, test := range tests {
		if file, _, found := strings.Cut(test, ".py::"); found {
			modules[path.Base(file)] = true
			continue
		}
		for _, word := range strings.Split(test, ".")[:strings.Count(test, ".")] {
			modules[word] = modules[word] || strings.HasPrefix(word, "test")
		}
	}
	for _, file := range files {
		if module, found := strings.CutSuffix(path.Base(file), ".py"); found && modules[module] {
			return file
		}
	}
	return ""
}
