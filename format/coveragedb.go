package format

import (
	"database/sql"
	"errors"
	"math"
	"math/bits"
	"strconv"

	"github.com/grasp/grasp/internal/input/database"
	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

var coverageDBParser = coverageParser(parser{format: CoverageDB}, coverageFormat{
	record: (*coverageReader).coverageDB, counts: "line", elements: "the lines of each source file", tests: "the contexts, each a test",
	apart: recordContexts, noBranches: "no line was seen to branch; record with --cov-branch",
})

// coverageSchema is the version of the tables that coverage.py has written since its 5.0.
const coverageSchema = "7"

// A coverageData is a file .coverage while it is read.
type coverageData struct {
	*coverageReader
	*database.DB
	d        *table.Document
	files    map[int64]string
	contexts map[int64]*coverageRun
}

// coverageDB reads the SQLite database of coverage.py.
func (c *coverageReader) coverageDB(d *table.Document) error {
	if d.Database == nil {
		return d.Errorf(0, "this is no SQLite database, as the file .coverage is since coverage.py 5")
	}
	db, err := database.Open(d.Database)
	if err == nil {
		defer db.Close()
		err = (&coverageData{c, db, d, map[int64]string{}, map[int64]*coverageRun{}}).read()
	}
	if err != nil && !errors.As(err, new(*table.Error)) {
		return d.Errorf(0, "%v", err)
	}
	return err
}

func (c *coverageData) read() error {
	if !c.HasTable("coverage_schema") {
		return errors.New("this is an SQLite database, but not one of coverage.py; export the table as CSV")
	}
	if versions, err := c.Strings("SELECT version FROM coverage_schema"); err != nil {
		return err
	} else if len(versions) == 0 || versions[0] != coverageSchema {
		return errors.New("this version of coverage.py's database is not known; write it with coverage json --show-contexts")
	}
	byName := map[string]*coverageRun{}
	if err := c.eachName("SELECT id, path FROM file", func(id int64, path string) { c.files[id] = sourcePath(path) }); err != nil {
		return err
	}
	err := c.eachName("SELECT id, context FROM context", func(id int64, name string) {
		if byName[name] == nil {
			byName[name] = new(coverageRun)
		}
		c.contexts[id] = byName[name]
	})
	for _, read := range []func() error{c.readLines, c.readArcs} {
		if err == nil {
			err = read()
		}
	}
	c.addContexts(byName)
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

// owners returns the file and the context that a row points to.
func (c *coverageData) owners(file, context int64) (string, *coverageRun, error) {
	path, known := c.files[file]
	if !known || c.contexts[context] == nil {
		return "", nil, errors.New("the database is damaged: a row points to a file or a context that it lacks")
	}
	return path, c.contexts[context], c.check(c.d, 0)
}

// readLines reads what is recorded without branches. Bit n of a row's bytes stands for line n.
func (c *coverageData) readLines() error {
	return c.Each("SELECT file_id, context_id, numbits FROM line_bits", func(rows *sql.Rows) error {
		var file, context int64
		var lines sql.RawBytes
		if err := rows.Scan(&file, &context, &lines); err != nil {
			return err
		}
		path, run, err := c.owners(file, context)
		for i := 0; i < min(len(lines), math.MaxInt32/8) && err == nil; i++ {
			for b := lines[i]; b != 0; b &= b - 1 {
				c.note(run, suite.Item{File: path, Line: int32(8*i + bits.TrailingZeros8(b))}, true)
			}
			err = c.check(c.d, 0)
		}
		return err
	})
}

// readArcs reads what is recorded with branches: each step from a line to another. A negative
// line is the entry to a function or its exit. A step is a branch if its line has another.
func (c *coverageData) readArcs() error {
	type start struct {
		file int64
		line int32
	}
	forks := map[start]bool{}
	if c.r.Branches {
		err := c.Each("SELECT file_id, fromno FROM arc WHERE fromno > 0 GROUP BY file_id, fromno HAVING max(min(tono), 0) < max(tono)", func(rows *sql.Rows) error {
			var s start
			err := rows.Scan(&s.file, &s.line)
			forks[s], c.hasBranches = true, true
			return err
		})
		if err != nil {
			return err
		}
	}
	return c.Each("SELECT file_id, context_id, fromno, tono FROM arc", func(rows *sql.Rows) error {
		var file, context int64
		var from, to int32
		if err := rows.Scan(&file, &context, &from, &to); err != nil {
			return err
		}
		path, run, err := c.owners(file, context)
		if err != nil {
			return err
		}
		for _, line := range [...]int32{from, to} {
			if line > 0 {
				c.note(run, suite.Item{File: path, Line: line}, true)
			}
		}
		if forks[start{file, from}] {
			target := "exit"
			if to > 0 {
				target = strconv.Itoa(int(to))
			}
			c.note(run, suite.Item{File: path, Line: from, Detail: "->" + target}, true)
		}
		return nil
	})
}
