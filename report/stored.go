package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/problem"
)

// A storedAnswer is an earlier choice of sets, with what it claims about itself.
// A claim that it does not make is nil.
type storedAnswer struct {
	storedServing
	FormatVersion int            `json:"format_version"`
	K             *int           `json:"k"`
	Budget        *json.Number   `json:"budget"`
	Value         *json.Number   `json:"value"`
	Total         *json.Number   `json:"total"`
	Cost          *json.Number   `json:"cost"`
	Uncovered     *json.Number   `json:"uncovered"`
	Bound         *json.Number   `json:"bound"`
	Optimal       bool           `json:"optimal"`
	Needed        *json.Number   `json:"needed"` // the value that --cover asked for
	All           bool           `json:"cover_all"`
	LowerBound    *json.Number   `json:"lower_bound"`
	Radius        *float64       `json:"radius"`
	Rules         *Rules         `json:"rules"`
	Groups        []GroupCount   `json:"groups"`
	By            []storedGroup  `json:"by"`
	Add           *int           `json:"add"` // of a point, as are Close and Move
	Close         *int           `json:"close"`
	Move          *int           `json:"move"`
	Selected      []storedPick   `json:"selected"`
	Points        []storedAnswer `json:"points"` // of a curve
	Alternatives  []storedAnswer `json:"alternatives"`
}

type storedPick struct {
	name       string
	line       int // in a list that is not JSON, or 0
	gain, loss *json.Number
	load       *json.Number
}

// UnmarshalJSON reads {"set": "A", "gain": 2}, or just the name, which may be a number.
func (p *storedPick) UnmarshalJSON(data []byte) error {
	fields := struct {
		Set  json.RawMessage `json:"set"`
		Gain *json.Number    `json:"gain"`
		Loss *json.Number    `json:"loss"`
		Load *json.Number    `json:"load"`
	}{Set: data}
	if data[0] == '{' {
		fields.Set = nil
		if err := json.Unmarshal(data, &fields); err != nil {
			return err
		}
	}
	p.gain, p.loss, p.load = fields.Gain, fields.Loss, fields.Load
	if json.Unmarshal(fields.Set, &p.name) == nil {
		return nil
	}
	if p.name = string(fields.Set); json.Unmarshal(fields.Set, new(json.Number)) != nil {
		return errors.New(`each selected set must be a name, or like {"set": "A"}`)
	}
	return nil
}

// A Stored is an answer that was read back, with what it claims about itself.
type Stored struct {
	Notes []string // what was assumed in reading it
	// Distance, if it is set, lets Verify see that the sets need all of the radius that the answer gives.
	Distance func(problem.Set, problem.Element) float64
	// ElementGroups, if it is set, lets Verify recount the cover by group where no floor brings the groups along.
	ElementGroups []string
	// Goal, if it is set, makes Verify demand its share, and name what is lost. Suite says in which files.
	Goal  *grasp.Goal
	Suite *format.Suite

	answer *storedAnswer
	file   string
	p      *problem.Problem
}

// ReadFile reads an answer to p: the JSON of an answer or a curve, a JSON list of
// names, or a list or table of sets. Of the options it takes Encoding and Open. If their Format
// is PACE, the file may be a solution of that challenge, and if they skip unmatched names, those are left out.
func ReadFile(name string, p *problem.Problem, options format.Options) (*Stored, error) {
	s, err := readStored(name, p, options)
	if err == nil && options.Unmatched == format.SkipUnmatched {
		s.skipUnmatched()
	}
	return s, err
}

func readStored(name string, p *problem.Problem, options format.Options) (*Stored, error) {
	data, err := readAll(name, options.Open)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	text, isJSON := answerJSON(name, data)
	if options.Format == format.PACE {
		if s, err := readPACE(name, text, p); s != nil || err != nil {
			return s, err
		}
	}
	if isJSON {
		answer, err := parseAnswer(text)
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line := 1 + strings.Count(text[:max(syntax.Offset-1, 0)], "\n")
			return nil, fmt.Errorf("%s:%d: this is not valid JSON: %w", name, line, err)
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return &Stored{answer: answer, file: name, p: p}, nil
	}
	list, err := format.ReadList(name, p, format.Options{
		Encoding: options.Encoding,
		Open: func(other string) (io.ReadCloser, error) { // A pipe can be read only once, and a shapefile has other parts.
			part, err := data, error(nil)
			if file, _ := decode.CutSheet(name); other != file {
				part, err = readAll(other, options.Open)
			}
			return io.NopCloser(bytes.NewReader(part)), err
		},
	})
	if err != nil {
		return nil, err
	}
	answer := &storedAnswer{Selected: make([]storedPick, len(list.Names))}
	for i, name := range list.Names {
		answer.Selected[i] = storedPick{name: name, line: list.Lines[i]}
	}
	return &Stored{Notes: list.Notes, answer: answer, file: name, p: p}, nil
}

// ReadRules returns the rules that an answer was found under, for format.Options.DefaultRules,
// and its radius if that was minimized. A file that is not the JSON of an answer has neither,
// and [ReadFile] tells what is wrong with it. Of the options it takes Open.
func ReadRules(name string, options format.Options) (rules format.Rules, radius *float64) {
	data, _ := readAll(name, options.Open)
	text, ok := answerJSON(name, data)
	if !ok {
		return rules, nil
	}
	answer, err := parseAnswer(text)
	if err != nil {
		return rules, nil
	}
	return answer.Rules.asked(), answer.Radius
}

// IsCover reports whether it answers a goal, and so set the instance's limit aside.
// The least radius is found within the limit, and is no cover in this sense.
func (s *Stored) IsCover() bool { return s.answer.Needed != nil && s.answer.Radius == nil }

// Sets returns the chosen sets, as a plan to start from. None may be unknown or excluded.
func (s *Stored) Sets() (sets []problem.Set, _ error) {
	if s.answer.Selected == nil {
		return nil, fmt.Errorf("%s: this is a curve, and --start needs one answer", s.file)
	}
	for i, pick := range s.answer.Selected {
		where := s.file
		if pick.line > 0 {
			where = fmt.Sprintf("%s:%d", s.file, pick.line)
		}
		switch set, name, err := decode.Find(pick.name, s.p.FindSet); {
		case err != nil && i == 0 && pick.line > 0:
			return nil, fmt.Errorf(`%s: %w; if this is a header, call it "set"`, where, err)
		case err != nil:
			return nil, fmt.Errorf("%s: %w", where, err)
		case s.p.IsExcluded(set):
			return nil, fmt.Errorf("%s: the plan has set %q, which is excluded; take it out of the plan", where, name)
		default:
			sets = append(sets, set)
		}
	}
	return sets, nil
}

// readAll returns the bytes of a file, unpacked.
func readAll(name string, open func(string) (io.ReadCloser, error)) ([]byte, error) {
	const maxBytes = 1 << 30
	if open == nil {
		open = func(name string) (io.ReadCloser, error) { return os.Open(name) }
	}
	name, _ = decode.CutSheet(name)
	in, err := open(name)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	return decode.Unpack(in, maxBytes, maxBytes)
}

// geoJSONType marks a layer, which lists sets like any table.
var geoJSONType = regexp.MustCompile(`"type"\s*:\s*"Feature`)

// answerJSON returns the text of data, if that is meant as JSON. A name may start with a bracket too.
func answerJSON(path string, data []byte) (string, bool) {
	text, _, err := decode.Text(bytes.Clone(data), nil)
	start := strings.TrimSpace(text)
	return text, err == nil && start != "" && !geoJSONType.MatchString(text[:min(len(text), 1<<16)]) &&
		(start[0] == '{' || start[0] == '[' && (json.Valid([]byte(text)) || strings.EqualFold(filepath.Ext(path), ".json")))
}

func parseAnswer(text string) (answer *storedAnswer, err error) {
	answer = new(storedAnswer)
	if strings.TrimSpace(text)[0] == '{' {
		err = json.Unmarshal([]byte(text), answer)
	} else {
		err = json.Unmarshal([]byte(text), &answer.Selected)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, fmt.Errorf("the field %q cannot be a JSON %s", mismatch.Field, mismatch.Value)
	}
	switch {
	case err != nil:
		return nil, err
	case answer.FormatVersion > FormatVersion:
		return nil, fmt.Errorf("format_version is %d, and this version of grasp reads up to %d", answer.FormatVersion, FormatVersion)
	case answer.Radius != nil && *answer.Radius < 0:
		return nil, errors.New("the radius is below zero")
	case answer.Selected == nil && answer.Points == nil:
		return nil, errors.New(`there is no list "selected", as grasp solve --json prints it`)
	}
	return answer, nil
}
