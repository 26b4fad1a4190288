package compare

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/grasp/grasp/internal/output/atomicfile"
)

// The files in a folder of results.
const (
	runsFile    = "runs.jsonl"
	planFile    = "plan.json"
	summaryFile = "summary.csv"
	reportFile  = "report.html"
)

// Load reads and merges folders of results: the shards of an experiment, or
// experiments on other instances, algorithms or seeds. A run that is in several
// counts once. Runs of unequal effort, or of different problems under one name,
// are an error.
func Load(dirs ...string) (*Results, error) {
	r := newResults()
	for _, dir := range dirs {
		f, err := os.Open(filepath.Join(dir, runsFile))
		if err != nil {
			return nil, fmt.Errorf("%s is not a folder of results: %w", dir, whyNoRuns(dir, err))
		}
		if err = r.mergePlan(dir); err == nil {
			_, err = readRecords(f, r.merge)
		}
		if err = errors.Join(err, f.Close()); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// whyNoRuns explains the usual slips: a file of the folder, or the folder above the shards.
func whyNoRuns(dir string, err error) error {
	if info, statErr := os.Stat(dir); statErr == nil && !info.IsDir() {
		return fmt.Errorf("it is a file; name the folder that holds %s", runsFile)
	}
	if below, _ := fs.Glob(os.DirFS(dir), "*/"+runsFile); len(below) > 0 {
		return fmt.Errorf("the folders in it are; name them, as in %s", filepath.Join(dir, "*"))
	}
	return err
}

// Save adds the runs to those in a folder, which it creates if need be. The
// results then have the folder's runs too.
func (r *Results) Save(dir string) error {
	return withFolder(dir, func(f *folder) error {
		if err := r.mergePlan(dir); err != nil {
			return err
		}
		stored := make(map[key]bool)
		err := f.start(r, func(record *Record) error {
			stored[record.key()] = true
			return r.merge(record)
		})
		for k := range r.keys {
			if record := r.records[k]; err == nil && record != nil && !stored[k] {
				err = f.append(record)
			}
		}
		return err
	})
}

// mergePlan takes in a folder's plan. Without one, the runs speak for themselves.
func (r *Results) mergePlan(dir string) error {
	path := filepath.Join(dir, planFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	var p plan
	if err = json.Unmarshal(data, &p); err == nil {
		err = checkFormat(p.FormatVersion)
	}
	if err == nil {
		err = r.widen(p)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// A folder takes runs, from one process at a time.
type folder struct {
	dir  string
	runs *os.File
}

// withFolder calls use while it has the folder to itself.
func withFolder(dir string, use func(*folder) error) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	runs, err := os.OpenFile(filepath.Join(dir, runsFile), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	if lockedByAnother(runs) {
		return errors.Join(fmt.Errorf("another grasp is writing to %s; give each a folder of its own", dir), runs.Close())
	}
	return errors.Join(use(&folder{dir, runs}), runs.Sync(), runs.Close())
}

// start reads the stored runs. Only if all are accepted does it change anything:
// it drops a last line that was cut short, and stores the plan of r.
func (f *folder) start(r *Results, accept func(*Record) error) error {
	end, err := readRecords(f.runs, accept)
	if err != nil {
		return err
	}
	if err := f.runs.Truncate(end); err != nil {
		return err
	}
	if end > 0 { // The last line may be whole but for its line end.
		if _, err := f.runs.WriteAt([]byte{'\n'}, end-1); err != nil {
			return err
		}
	}
	if _, err := f.runs.Seek(end, io.SeekStart); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(f.dir, planFile), func(w io.Writer) error { return json.NewEncoder(w).Encode(r.plan) })
}

// append adds a line in one write, so a kill can cut short that line alone.
func (f *folder) append(record *Record) error {
	line, err := record.line()
	if err == nil {
		_, err = f.runs.Write(append(line, '\n'))
	}
	return err
}

// readRecords reads runs.jsonl, and returns the length that its records take with
// their line ends. A last line that has no end and is not JSON was cut short by a
// kill, and is left out.
func readRecords(f *os.File, accept func(*Record) error) (end int64, err error) {
	r := bufio.NewReader(f)
	for number := 1; ; number++ {
		line, err := r.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			if !json.Valid(line) {
				return end, nil
			}
			line = append(line, '\n')
		} else if err != nil {
			return 0, err
		}
		end += int64(len(line))
		if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF"))); len(line) == 0 {
			continue
		}
		record, err := parseRecord(line)
		if err == nil {
			err = accept(record)
		}
		if err != nil {
			return 0, fmt.Errorf("%s:%d: %w", f.Name(), number, err)
		}
	}
}

func parseRecord(line []byte) (*Record, error) {
	record := new(Record)
	err := json.Unmarshal(line, record)
	if err != nil && record.FormatVersion <= formatVersion {
		return nil, fmt.Errorf("the line is damaged (%w); delete it, and compare does that run again", err)
	}
	return record, record.check()
}
