package format

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
	say "github.com/grasp/grasp/internal/output/words"
)

// ReadFiles reads a test suite from files that hold one test each, and from folders of such
// files. A test is named by its file. One name that is no folder is read as by [ReadFile],
// and so is the shapefile of a folder that has no other layer.
//
// The files are read on all cores, so Options.Open must be safe for concurrent use.
// Memory goes by what the tests cover, and by one file for each core.
func ReadFiles(names []string, options Options) (_ *Input, err error) {
	if len(names) == 0 {
		return nil, errors.New("there is no file to read")
	} else if len(names) == 1 {
		name, err := shapefileIn(names[0])
		if err != nil {
			return nil, err
		}
		if !isFolder(name) {
			return ReadFile(name, options)
		}
	}
	defer exportFault(&err)
	if err := options.Check(); err != nil {
		return nil, err
	}
	defer options.explainRadius(&err)
	r := newReader(options)
	all := &table.Document{Settings: r.settings(), Name: NameOfFiles(names)}
	files, err := r.listFiles(names)
	if err == nil && len(files) == 0 {
		err = all.Errorf(0, "there are no files in this folder")
	}
	if err := cmp.Or(err, r.checkLimits(all, 0, len(files), 0, 0), refuseLayers(all, files)); err != nil {
		return nil, err
	}
	extension, err := r.settleFormat(files)
	if err != nil {
		return nil, err
	}
	p := parserOf(r.Format)
	if flag := r.strayFlag(p); p.coverage == nil {
		return nil, all.Errorf(0, "the format %s takes one file; several files, or a folder, must hold one test each", r.Format)
	} else if flag != "" {
		return nil, all.Errorf(0, "%s does not apply to the format %s", flag, r.Format)
	}
	root := ""
	if len(names) == 1 {
		root = names[0]
	}
	if err := r.readTestFiles(all, root, extension, p.coverage, files); err != nil {
		return nil, err
	}
	return r.finish(all)
}

// NameOfFiles returns what messages call the files of one instance.
func NameOfFiles(names []string) string {
	if len(names) == 1 {
		return names[0]
	}
	return fmt.Sprintf("%s and %d more", names[0], len(names)-1)
}

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// A listedFile was named by the user, or found in a folder.
type listedFile struct {
	path  string
	found bool
}

// listFiles returns each file once. Of a folder it leaves out what is hidden, and the files that the options name.
func (r *reader) listFiles(names []string) (files []listedFile, _ error) {
	seen := map[string]bool{}
	isNew := func(path string) bool {
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		defer func() { seen[path] = true }()
		return !seen[path]
	}
	for _, beside := range []string{r.Costs, r.Weights, r.Only} {
		if beside != "" {
			isNew(beside)
		}
	}
	for _, name := range names {
		if !isFolder(name) {
			if isNew(name) {
				files = append(files, listedFile{name, false})
			}
			continue
		}
		root := filepath.Clean(name) + string(filepath.Separator) // With this, a link to a folder is followed.
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || path == root {
				return table.CannotRead(path, err)
			}
			switch wanted := !isNoTest(entry.Name()) && isNew(path); {
			case !wanted && entry.IsDir():
				return fs.SkipDir
			case wanted && isRegular(path, entry):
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

// bystanders are the files that people and systems leave in any folder.
var bystanders = regexp.MustCompile(`^((README|LICENSE)(\.(md|txt|rst))?|Thumbs\.db|desktop\.ini|__MACOSX)$`)

// isNoTest reports whether a name in a folder is hidden, or a bystander.
func isNoTest(name string) bool {
	return strings.HasPrefix(name, ".") && name != ".coverage" && !strings.HasPrefix(name, ".coverage.") || bystanders.MatchString(name)
}

// isRegular follows a link to a file. A pipe would never end.
func isRegular(path string, entry fs.DirEntry) bool {
	if entry.Type()&fs.ModeSymlink == 0 {
		return entry.Type().IsRegular()
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// loadTestFile returns nil for a file that is empty. It is safe for concurrent use, with a buffer each or none.
func (r *reader) loadTestFile(path string, notes *[]string, buffer *[]byte) (*table.Document, error) {
	f, err := r.open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // It was only read.
	settings := r.settings()
	settings.Notes, settings.Buffer = notes, buffer
	d, err := table.Load(f, path, "", settings)
	if fault, ok := errors.AsType[*table.Error](err); ok && fault.Cause == table.EmptyFile {
		return nil, nil
	}
	return d, err
}

// coverageFormatOf returns the format of coverage that a file's start shows, or "".
func coverageFormatOf(d *table.Document, likeliest Format) Format {
	if d.Database != nil {
		return CoverageDB
	}
	starts := func(p parser) bool {
		return p.format == Showmap && showmapStart.MatchString(d.Head()) || p.coverage != nil && p.start != nil && p.start.MatchString(d.Head())
	}
	if likeliest != "" && starts(parserOf(likeliest)) {
		return likeliest
	}
	if i := slices.IndexFunc(parsers, starts); i >= 0 {
		return parsers[i].format
	}
	return ""
}

// oneTestEach is the advice on files that are in no format of coverage, such as a tool's raw data.
const oneTestEach = "several files, or a folder, must hold one test each, as a plain list of names or as a report of its coverage, such as lcov, Cobertura or JaCoCo's XML"

// settleFormat takes the format of the first file that has one, unless the user has named
// it, and returns that file's extension. Files without any format are plain lists.
func (r *reader) settleFormat(files []listedFile) (extension string, _ error) {
	const mostLists = 16 // that are looked at closely
	var lists []*table.Document
	var firstFault error
	for _, file := range files {
		d, err := r.loadTestFile(file.path, new([]string), nil)
		if firstFault = cmp.Or(firstFault, err); d == nil {
			continue
		}
		if found := coverageFormatOf(d, r.Format); found != "" && (!r.stated || found == r.Format) {
			r.Format = found
			return extensionOf(file.path), nil
		}
		if len(lists) < mostLists {
			lists = append(lists, d)
		}
	}
	if r.Format = cmp.Or(r.Format, TestList); r.Format != TestList {
		return extensionOf(files[0].path), nil
	}
	if fault, ok := errors.AsType[*table.Error](firstFault); ok {
		fault.Cause += "; " + oneTestEach
	}
	return "", cmp.Or(firstFault, r.settleLists(lists))
}

// A fileOutcome is what came of one of several files.
type fileOutcome struct {
	coverageFile
	err            error
	empty, skipped bool
}

// readTestFiles reads the files on all cores. The first fault, in their order, is the one reported.
func (r *reader) readTestFiles(all *table.Document, root, extension string, f *coverageFormat, files []listedFile) error {
	outcomes := make([]fileOutcome, len(files))
	readers := make([]*coverageReader, min(runtime.GOMAXPROCS(0), len(files)))
	var next, memberships atomic.Int64
	var workers sync.WaitGroup
	for i := range readers {
		readers[i] = r.newCoverageReader(f, &memberships)
		workers.Go(func() {
			for at := next.Add(1) - 1; at < int64(len(files)); at = next.Add(1) - 1 {
				if outcomes[at] = readers[i].readListed(files[at], extension); outcomes[at].err != nil {
					next.Store(int64(len(files)))
				}
			}
		})
	}
	workers.Wait()

	var read []coverageFile
	var paths, empty, skipped, notes []string
	for i, o := range outcomes {
		switch path := files[i].path; {
		case o.err != nil:
			return o.err
		case o.skipped:
			skipped = append(skipped, path)
		case o.empty:
			empty = append(empty, path)
			fallthrough
		default:
			read, paths, notes = append(read, o.coverageFile), append(paths, path), append(notes, o.notes...)
		}
	}
	if len(read) == len(empty) {
		return all.Errorf(0, "no file here has any coverage in the format %s", r.Format)
	}
	for i, name := range suite.FileNames(root, paths, r.isExtension) {
		read[i].name = name
	}
	const mostNamed = 3
	if r.notes = append(r.notes, notes[:min(len(notes), mostNamed)]...); len(notes) > mostNamed {
		all.Notef(0, "there are %d more notes on single files", len(notes)-mostNamed)
	}
	if skipped != nil {
		all.Notef(0, "left out, as not in the format %s: %s", r.Format, say.Some(skipped, mostNamed))
	}
	if empty != nil {
		all.Notef(0, "an empty file was taken for a test that covers nothing: %s", say.Some(empty, mostNamed))
	}
	return r.addSuite(all, f, readers, read)
}

// readListed reads one of several files. One of another kind that was found in a folder, such as
// an index.html, is skipped. If it has the extension of the tests' files, it is more likely damaged.
func (c *coverageReader) readListed(file listedFile, extension string) (o fileOutcome) {
	defer func() { // The caller cannot recover what happens on this goroutine.
		if cause := recover(); cause != nil {
			o = fileOutcome{err: fmt.Errorf("internal error while reading %s: %v", file.path, cause)}
		}
	}()
	var notes []string
	format := c.r.Format
	d, err := c.r.loadTestFile(file.path, &notes, &c.buffer)
	if err != nil {
		if file.found && format != TestList && extensionOf(file.path) != extension {
			return fileOutcome{skipped: true}
		}
		return fileOutcome{err: err}
	}
	if o.empty = d == nil; !o.empty {
		switch found := coverageFormatOf(d, format); {
		case found == format || format == TestList:
		case found != "" && !c.r.stated:
			return fileOutcome{err: d.Errorf(0, "this file is in the format %s, and others are in %s; to read only those of one, use --format %[1]s or --format %[2]s", found, format)}
		case file.found && (found != "" || timingsReaderOf(d) != nil || extensionOf(file.path) != extension):
			return fileOutcome{skipped: true}
		}
		o.coverageFile, o.err = c.read(d)
	}
	if len(o.runs) == 0 {
		o.runs = []*coverageRun{{}}
	}
	o.reader, o.notes = c, notes
	return o
}

// Extensions that are no part of a test's name.
var (
	traceExtensions    = strings.Fields(".out .txt .cov .map .showmap .trace")
	coverageExtensions = strings.Fields(".cover .coverage .coverprofile .prof .profile .info .lcov .dat .xml .json .db .sqlite .list .lst .log .csv .tsv")
)

// isExtension reports whether the end of a file's name is no part of its test's. Shared says
// that all files have it. afl-showmap names a map after its input, whose extension must stay.
func (r *reader) isExtension(extension string, shared bool) bool {
	lower := strings.ToLower(extension)
	if r.Format == Showmap {
		return shared && slices.Contains(traceExtensions, lower)
	}
	return slices.Contains(traceExtensions, lower) || slices.Contains(coverageExtensions, lower) ||
		shared && strings.Trim(extension, ".abcdefghijklmnopqrstuvwxyz") == ""
}

// extensionOf returns a file's extension in lower case, and without .gz.
func extensionOf(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}
