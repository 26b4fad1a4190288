package suite

// This file reads a suite from many files, on all cores.

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// ReadFiles fills the builder with the tests of several files, and of folders. Of all, which stands for them
// in messages, it takes the name and the settings, whose Open must be safe for concurrent use.
func ReadFiles(all *source.File, names []string, o Options, b *problem.Builder) (*Suite, error) {
	files, err := listFiles(names, o.Beside)
	if err == nil && len(files) == 0 {
		err = all.Errorf(0, "there are no files in this folder")
	}
	if err := cmp.Or(err, all.CheckCounts(0, len(files), 0, 0)); err != nil {
		return nil, err
	}
	set := &fileSet{Options: o, all: all, files: files}
	if err := set.settleFormat(); err != nil {
		return nil, err
	}
	readers, outcomes := set.readAll()
	var read []recording
	var paths, empty, skipped []string
	var notes fault.Notes
	for i, outcome := range outcomes {
		if outcome.err != nil { // The first fault, in the order of the files, is the one reported.
			return nil, outcome.err
		} else if outcome.runs == nil {
			skipped = append(skipped, files[i].path)
			continue
		}
		read, paths, notes = append(read, outcome.recording), append(paths, files[i].path), append(notes, outcome.notes...)
	}
	root, emptyTests := "", []string(nil)
	if len(names) == 1 {
		root = names[0]
	}
	for i, name := range fileNames(root, paths, set.isExtension) {
		if read[i].name = name; read[i].empty {
			empty, emptyTests = append(empty, paths[i]), append(emptyTests, name)
		}
	}
	if len(read) == len(empty) {
		return nil, all.Errorf(0, "no file here has any coverage in the format %s", set.format.name)
	}
	const mostNamed = 3
	if *all.Notes = append(*all.Notes, notes[:min(len(notes), mostNamed)]...); len(notes) > mostNamed {
		all.Notef(0, "there are %d more notes on single files", len(notes)-mostNamed)
	}
	if skipped != nil {
		all.Notef(0, "left out, as not in the format %s: %s", set.format.name, words.Some(skipped, mostNamed))
	}
	if empty != nil {
		all.Notef(0, "an empty file was taken for a test that covers nothing: %s", words.Some(empty, mostNamed))
	}
	s, err := assemble(all, readers, read, b)
	if err == nil {
		s.Empty = emptyTests
	}
	return s, err
}

// A listedFile was named by the user, or found in a folder.
type listedFile struct {
	path  string
	found bool
}

// listFiles returns each file once. Of a folder it leaves out what is hidden, and the files to skip.
func listFiles(names, skip []string) (files []listedFile, _ error) {
	seen := map[string]bool{}
	isNew := func(path string) bool {
		if absolute, err := filepath.Abs(path); err == nil && path != "" {
			path = absolute
		}
		defer func() { seen[path] = true }()
		return !seen[path]
	}
	for _, name := range skip {
		isNew(name)
	}
	for _, name := range names {
		if !source.IsFolder(name) {
			if isNew(name) {
				files = append(files, listedFile{name, false})
			}
			continue
		}
		root := filepath.Clean(name) + string(filepath.Separator) // With this, a link to a folder is followed.
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || path == root {
				return fault.CannotRead(path, err)
			}
			switch wanted := !isBystander(entry.Name()) && isNew(path); {
			case !wanted && entry.IsDir():
				return fs.SkipDir
			case wanted && isRegular(path):
				files = append(files, listedFile{path, true})
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

var bystanders = lex.NewPattern(`^((README|LICENSE)(\.(md|txt|rst))?|Thumbs\.db|desktop\.ini|__MACOSX)$`)

// isBystander reports whether a name is hidden, or one that people and systems leave in any folder.
func isBystander(name string) bool {
	return strings.HasPrefix(name, ".") && name != ".coverage" && !strings.HasPrefix(name, ".coverage.") || bystanders.MatchString(name)
}

// isRegular follows a link to a file. A pipe would never end.
func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// load returns nil for a file that is empty. It is safe for concurrent use, with notes and a buffer of one's own.
func load(s source.Settings, path string, notes *fault.Notes, buffer *[]byte) (*source.File, error) {
	in, err := s.OpenFile(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }() // It was only read.
	s.Notes, s.Buffer, s.NoLayers, s.Beside = notes, buffer, true, false
	file, err := s.Read(in, path, "")
	if errors.Is(err, source.ErrEmpty) {
		return nil, nil
	}
	return file, err
}

// A fileSet is the files of one suite.
type fileSet struct {
	Options
	all       *source.File
	files     []listedFile
	format    *format
	extension string // of the first file in that format
}

// settleFormat takes the format of the first file that has one, unless the user has named it. Files without any are plain lists.
func (s *fileSet) settleFormat() error {
	const mostLists = 16 // that are looked at closely
	var lists []*source.File
	var firstFault error
	for _, listed := range s.files {
		file, err := load(s.all.Settings, listed.path, new(fault.Notes), nil)
		if firstFault = cmp.Or(firstFault, err); file == nil {
			continue
		}
		if found := formatOf(file, nil); found != nil && found.name == cmp.Or(s.Format, found.name) {
			s.format, s.extension = found, source.Extension(listed.path)
			return nil
		}
		if len(lists) < mostLists {
			lists = append(lists, file)
		}
	}
	if s.format, s.extension = formatNamed(cmp.Or(s.Format, plainList.name)), source.Extension(s.files[0].path); s.format != &plainList {
		return nil
	}
	return cmp.Or(fault.Amend(firstFault, oneTestEach), s.settleLists(lists))
}

// An outcome is what came of one file. One that was skipped has no runs.
type outcome struct {
	recording
	notes fault.Notes
	err   error
}

func (s *fileSet) readAll() ([]*reader, []outcome) {
	readers, outcomes := make([]*reader, min(runtime.GOMAXPROCS(0), len(s.files))), make([]outcome, len(s.files))
	var next, memberships atomic.Int64
	var workers sync.WaitGroup
	for i := range readers {
		readers[i] = &reader{Options: s.Options, format: s.format, memberships: &memberships}
		workers.Go(func() {
			var buffer []byte
			for at := next.Add(1) - 1; at < int64(len(s.files)); at = next.Add(1) - 1 {
				if outcomes[at] = s.read(readers[i], s.files[at], &buffer); outcomes[at].err != nil {
					next.Store(int64(len(s.files)))
				}
			}
		})
	}
	workers.Wait()
	return readers, outcomes
}

// read skips a file of another kind that was found in a folder, such as an index.html. If it has
// the extension of the tests' files, it is more likely damaged.
func (s *fileSet) read(r *reader, listed listedFile, buffer *[]byte) (o outcome) {
	defer func() { // The caller cannot recover what happens on this goroutine.
		if cause := recover(); cause != nil {
			o = outcome{err: fmt.Errorf("internal error while reading %s: %v", listed.path, cause)}
		}
	}()
	stranger := listed.found && s.format != &plainList && source.Extension(listed.path) != s.extension
	file, err := load(s.all.Settings, listed.path, &o.notes, buffer)
	if err != nil && stranger {
		return outcome{}
	}
	if o.reader, o.empty, o.err = r, file == nil, err; file != nil {
		switch found := formatOf(file, s.format); {
		case found == s.format || s.format == &plainList:
		case found != nil && s.Format == "":
			return outcome{err: file.Errorf(0, "this file is in the format %s, and others are in %s", found.name, s.format.name).
				Try("to read only those of one, use %s", fault.Either{{option.Format.Is(found.name)}, {option.Format.Is(s.format.name)}})}
		case stranger || listed.found && (found != nil || IsTimes(file)):
			return outcome{}
		}
		o.runs, o.err = r.read(file)
	}
	if len(o.runs) == 0 {
		o.runs = []*run{{}}
	}
	return o
}

// Extensions that are no part of a test's name.
var (
	traceExtensions    = strings.Fields(".out .txt .cov .map .showmap .trace")
	coverageExtensions = strings.Fields(".cover .coverage .coverprofile .prof .profile .info .lcov .dat .xml .json .db .sqlite .list .lst .log .csv .tsv")
)

// isExtension reports whether the end of a file's name is no part of its test's. Shared says
// that all files have it. afl-showmap names a map after its input, whose extension must stay.
func (s *fileSet) isExtension(extension string, shared bool) bool {
	lower := strings.ToLower(extension)
	if s.format == &showmap {
		return shared && slices.Contains(traceExtensions, lower)
	}
	return slices.Contains(traceExtensions, lower) || slices.Contains(coverageExtensions, lower) ||
		shared && strings.Trim(extension, ".abcdefghijklmnopqrstuvwxyz") == ""
}
