package suite

import (
	"cmp"
	"database/sql"
	"errors"
	"math"
	"math/bits"
	"strconv"

	"github.com/grasp/grasp/internal/input/database"
	"github.com/grasp/grasp/internal/input/fault"
)

var coverageDB = format{
	name: "coverage-db", record: (*reader).coverageDB, counts: "line", elements: "the lines of each source file", tests: "the contexts, each a test",
	apart: recordContexts, noBranches: "no line was seen to branch; record with --cov-branch",
}

// coverageSchema is the version of the tables that coverage.py has written since its 5.0.
const coverageSchema = "7"

// A coverageData is a file .coverage while it is read.
type coverageData struct {
	*reader
	*database.DB
	files map[int64]string
	runs  map[int64]*run // by the ids of contexts
}

// coverageDB reads the SQLite database of coverage.py.
func (r *reader) coverageDB() error {
	if r.file.Database == nil {
		return r.file.Errorf(0, "this is no SQLite database, as the file .coverage is since coverage.py 5")
	}
	db, err := database.Open(r.file.Database)
	if err == nil {
		defer db.Close()
		err = (&coverageData{r, db, map[int64]string{}, map[int64]*run{}}).read()
	}
	return r.file.Fault(err)
}

func (c *coverageData) read() error {
	if !c.HasTable("coverage_schema") {
		return fault.New("this is an SQLite database, but not one of coverage.py").Try("export the table as CSV")
	}
	if versions, err := c.Strings("SELECT version FROM coverage_schema"); err != nil {
		return err
	} else if cmp.Or(versions...) != coverageSchema {
		return fault.New("this version of coverage.py's database is not known").Try("write it with coverage json --show-contexts")
	}
	all := contexts{}
	err := cmp.Or(
		c.eachName("SELECT id, path FROM file", func(id int64, name string) { c.files[id] = sourcePath(name) }),
		c.eachName("SELECT id, context FROM context", func(id int64, name string) { c.runs[id] = all.named(name) }),
		c.readLines(), c.readArcs(),
	)
	c.addContexts(all)
	c.remark("coverage.py's database has only what ran, so the total lacks the lines that no test reaches; coverage json --show-contexts has them")
	return err
}

func (c *coverageData) eachName(query string, add func(int64, string)) error {
	return c.Each(query, func(rows *sql.Rows) error {
		var id int64
		var name sql.NullString
		err := rows.Scan(&id, &name)
		add(id, name.String)
		return err
	})
}

// scan returns the file and the context that a row starts with, and reads its other columns.
func (c *coverageData) scan(rows *sql.Rows, others ...any) (string, *run, error) {
	var file, context int64
	err := rows.Scan(append([]any{&file, &context}, others...)...)
	name, known := c.files[file]
	if err == nil && (!known || c.runs[context] == nil) {
		err = errors.New("the database is damaged: a row points to a file or a context that it lacks")
	}
	return name, c.runs[context], cmp.Or(err, c.check(0))
}

// readLines reads what is recorded without branches. Bit n of a row's bytes stands for line n.
func (c *coverageData) readLines() error {
	return c.Each("SELECT file_id, context_id, numbits FROM line_bits", func(rows *sql.Rows) error {
		var lines sql.RawBytes
		file, run, err := c.scan(rows, &lines)
		for i := 0; i < min(len(lines), math.MaxInt32/8) && err == nil; i++ {
			for b := lines[i]; b != 0; b &= b - 1 {
				c.add(run, item{File: file, Line: int32(8*i + bits.TrailingZeros8(b))}, true)
			}
			err = c.check(0)
		}
		return err
	})
}

// readArcs reads what is recorded with branches: each step from a line to another. A negative
// line is the entry to a function or its exit. A step is a branch if its line has another.
func (c *coverageData) readArcs() error {
	forks := map[item]bool{}
	if c.Branches {
		err := c.Each("SELECT file_id, context_id, fromno FROM arc WHERE fromno > 0 GROUP BY file_id, fromno HAVING max(min(tono), 0) < max(tono)", func(rows *sql.Rows) (err error) {
			var fork item
			fork.File, _, err = c.scan(rows, &fork.Line)
			forks[fork], c.hasBranches = true, true
			return err
		})
		if err != nil {
			return err
		}
	}
	return c.Each("SELECT file_id, context_id, fromno, tono FROM arc", func(rows *sql.Rows) error {
		var from, to int32
		file, run, err := c.scan(rows, &from, &to)
		if err != nil {
			return err
		}
		for _, line := range [...]int32{from, to} {
			if line > 0 {
				c.add(run, item{File: file, Line: line}, true)
			}
		}
		if step := (item{File: file, Line: from}); forks[step] {
			if step.Detail = "->exit"; to > 0 {
				step.Detail = "->" + strconv.Itoa(int(to))
			}
			c.add(run, step, true)
		}
		return nil
	})
}
