package tune

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/grasp/grasp/internal/output/atomicfile"
)

// settingsFile holds what decides the course of the races, beside the effort and the data
// that their runs record.
const settingsFile = "settings.json"

type settings struct {
	FormatVersion int      `json:"format_version"`
	Constructors  []string `json:"constructors"`
	LocalSearches []string `json:"local_searches"`
	Default       string   `json:"default"`
	Instances     []string `json:"instances"`
	TestInstances []string `json:"test_instances"`
	MaxRuns       int      `json:"max_runs"`
	Runs          int      `json:"runs"`
	Seed          uint64   `json:"seed"`
}

// claimFolder stores the settings, or refuses a folder that has others. Other races would
// end on another pick, which the folder's test does not hold.
func (c Config) claimFolder() error {
	e := c.Experiment
	if e.Dir == "" {
		return nil
	}
	c.Default.Switches = e.Switches
	own, err := json.Marshal(settings{
		formatVersion, c.Constructors, c.LocalSearches, c.Default.Name(), names(e.Instances), names(c.Test), c.MaxRuns, e.Runs, e.Seed,
	})
	if err != nil {
		return err
	}
	path := filepath.Join(e.Dir, raceDir, settingsFile)
	stored, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return atomicfile.Write(path, func(w io.Writer) error {
			_, err := w.Write(append(own, '\n'))
			return err
		})
	} else if err != nil {
		return err
	}
	var here, there map[string]json.RawMessage
	if err := errors.Join(json.Unmarshal(own, &here), json.Unmarshal(stored, &there)); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, field := range slices.Sorted(maps.Keys(here)) {
		if !bytes.Equal(here[field], there[field]) {
			return fmt.Errorf("%s: other settings: %s is %.200s there, not %.200s; tunings do not mix, so use another folder", path, field, there[field], here[field])
		}
	}
	return nil
}
