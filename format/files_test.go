package format_test

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	gocover "golang.org/x/tools/cover"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

// A folderReading is a folder, how it is read, and what must come of it.
type folderReading struct {
	files             map[string]string
	names             []string // what is given; the folder if nil
	options           format.Options
	want, note, fault string // as in a reading, but the fault may be any part of the error
}

func (r folderReading) check(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range r.files {
		name = filepath.Join("in", name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(name), 0o750), os.WriteFile(name, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	if r.names == nil {
		r.names = []string{"in"}
	}
	in, err := format.ReadFiles(r.names, r.options)
	if err != nil || r.fault != "" {
		if err == nil || r.fault == "" || !matches(filepath.ToSlash(err.Error()), "..."+r.fault) {
			t.Fatalf("got the error %v, want %q", err, r.fault)
		}
		return
	}
	p, err := in.Builder.Build(problem.AtMost(1))
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(p); got != r.want {
		t.Errorf("read as %s\n got %s\nwant %s", in.Format, got, r.want)
	}
	if notes := strings.Join(in.Notes, "\n"); !strings.Contains(notes, r.note) {
		t.Errorf("the notes %q lack %q", notes, r.note)
	}
}

const (
	coberturaReport = `<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE coverage SYSTEM "coverage-04.dtd">
<coverage><!-- by a tool --><sources/><packages><package><classes><class filename="m.py">
<methods><method><lines><line number="1" hits="2"/></lines></method></methods>
<lines><line number="1" hits="2" branch="true" condition-coverage="50% (1/2)"/><line number="2" hits="0"/></lines>
</class></classes></package></packages></coverage>`
	jacocoReport = `<?xml version="1.0"?><!DOCTYPE report PUBLIC "-//JACOCO//DTD Report 1.1//EN" "report.dtd"><report name="r"><sessioninfo id="s"/>
<group name="g"><package name="org/x"><class name="M"><method name="&lt;init&gt;" line="9"/></class>
<sourcefile name="M.java"><line nr="1" mi="2" ci="1" mb="1" cb="1"/><line nr="2" mi="1" ci="0"/></sourcefile></package></group></report>`
	goProfile = "mode: count\nm.go:1.2,3.4 2 7\nm.go:5.1,5.9 1 0\nm.go:6.1,6.1 0 1\n"
)

func TestFolders(t *testing.T) {
	type files = map[string]string
	lcov := func(test string, line int) string {
		return fmt.Sprintf("TN:%s\nSF:m\nDA:%d,1\nend_of_record\n", test, line)
	}
	one, two, ab := lcov("", 1), lcov("", 2), "a{m:1} b{m:2} | m:1 m:2"
	second := "mode: set\nm.go:5.1,5.9 1 0\nmode: set\nm.go:5.1,5.9 1 1\n"
	entity := strings.NewReplacer(`SYSTEM "coverage-04.dtd"`, `[<!ENTITY x SYSTEM "secret.txt">]`, "m.py", "&x;").Replace(coberturaReport)
	for name, r := range map[string]folderReading{
		"by file":            {files: files{"a.info": lcov("x", 1), "b.info.gz": string(gzipped(lcov("x", 2)))}, want: ab},
		"by folder":          {files: files{"a/lcov.info": one, "b/lcov.info": two}, want: ab},
		"by path":            {files: files{"p/T.info": one, "q/T.info": two, "q/U.info": ""}, want: "p/T{m:1} q/T{m:2} q/U{} | m:1 m:2", note: "empty"},
		"several files":      {files: files{"p/a.info": one, "p/b.info": two, "c.info": one}, names: []string{"in/p/a.info", "in/p/b.info", "./in/p/a.info"}, want: ab},
		"several folders":    {files: files{"p/a.info": one, "q/b.info": two}, names: []string{"in/p", "in/q/"}, want: "p/a{m:1} q/b{m:2} | m:1 m:2"},
		"dots in names":      {files: files{"org.ATest": one, "org.BTest": two}, want: "org.ATest{m:1} org.BTest{m:2} | m:1 m:2"},
		"one stem":           {files: files{"a.info": one, "a.lcov": two}, want: "a.info{m:1} a.lcov{m:2} | m:1 m:2"},
		"shards":             {files: files{"1.info": lcov("a", 1) + lcov("b", 2), "2.info": lcov("a", 2)}, want: "a{m:1 m:2} b{m:2} | m:1 m:2"},
		"others":             {files: files{"README": "Hello", "a": one, "b": two, ".git/x": one, "p.png": "\x89PNG", "x.html": "Hello"}, want: ab, note: "x.html"},
		"a merged report":    {files: files{"a": one, "b": two, "total": one + two + two}, want: "a{m:1} b{m:2} total{m:1 m:2} | m:1 m:2", note: `"total" alone covers all`},
		"V8's branches":      {files: files{"a": "SF:m\nBRDA:1,0,0,1\nend_of_record\n", "b": "SF:m\nBRDA:7,0,0,1\nend_of_record\n"}, options: withBranches, want: "a{m:1 branch 0,0} b{m:7 branch 0,0} | m:1 branch 0,0 m:7 branch 0,0", note: "different branches of m"},
		"raw data":           {files: files{"a.exec": "\x01\xc0\xc0\x10\x07\x10\x00\x0bvm-0123abcd\x00\x00\x01\xa2\x11\x00\x05org/M"}, fault: "in/a.exec...JaCoCo's XML"},
		"maps of layers":     {files: files{"a.shp": "000001:1\n", "b.geojson": "000002:1\n"}, want: "a.shp{000001:1} b.geojson{000002:1} | 000001:1 000002:1"},
		"two formats":        {files: files{"a.info": one, "b.xml": coberturaReport}, fault: "in/b.xml: ...--format cobertura or --format lcov"},
		"one of two":         {files: files{"0.xml": coberturaReport, "a.info": one, "b.info": two}, options: format.Options{Format: format.LCOV}, want: ab},
		"a damaged file":     {files: files{"a.info": one, "b.info": "oops", "c.info": "DA:1,1"}, fault: "in/b.info:1: "},
		"a missing file":     {files: files{"a.info": one}, names: []string{"in/a.info", "in/b"}, fault: "cannot read in/b"},
		"no files":           {files: files{".hidden": one}, fault: "no files"},
		"too many":           {files: files{"a": one, "b": two}, options: format.Options{Limits: format.Limits{Memberships: 1}}, fault: "more than 1 memberships"},
		"a format for one":   {files: files{"a": one, "b": two}, options: format.Options{Format: format.Pairs}, fault: "takes one file"},
		"times in a folder":  {files: files{"a": one, "b": two, "t/a.xml": `<testsuite><testcase name="a" time="2"/></testsuite>`, "t/b.xml": `<testsuite name="b"><testcase name="x" time="3"/></testsuite>`}, options: format.Options{Costs: "in/t"}, want: "a/2{m:1} b/3{m:2} | m:1 m:2"},
		"Go":                 {files: files{"a.out": goProfile, "b.out": second, "c.out": "mode: atomic\n"}, want: "a{m.go:1.2,3.4} b{m.go:5.1,5.9} c{} | m.go:1.2,3.4=2 m.go:5.1,5.9"},
		"Go without a test":  {files: files{"a.out": goProfile, "b.out": second, "no-test.out": goProfile}, want: "a{} b{m.go:5.1,5.9} | m.go:5.1,5.9", note: "2 statements"},
		"Go, cut short":      {files: files{"a.out": goProfile, "b.out": goProfile + "m.go:7.1,8"}, fault: "in/b.out:5: ...no block"},
		"Go, without counts": {files: files{"a.out": goProfile, "b.out": goProfile + "m.go:1.2,3.4 2 x"}, fault: "in/b.out:5: ...no block"},
		"AFL":                {files: files{"id:0,a.xml": "000001:1\n000002:1\n", "id:1,b.xml": "000002:3\n"}, want: "id:0,a.xml{000001:1 000002:1} id:1,b.xml{000002:3} | 000001:1 000002:1 000002:3"},
		"Cobertura":          {files: files{"a.xml": coberturaReport, "j.xml": "<testsuites/>"}, want: "a{m.py:1} | m.py:1 m.py:2"},
		"its branches":       {files: files{"a.xml": coberturaReport}, options: withBranches, want: "a{m.py:1 m.py:1 branch 1} | m.py:1 m.py:1 branch 1 m.py:1 branch 2 m.py:2", note: "not which"},
		"an entity":          {files: files{"a.xml": entity, "secret.txt": "x"}, fault: "in/a.xml:3: ...never resolved"},
		"XML, cut short":     {files: files{"a.xml": strings.TrimSuffix(coberturaReport, "</coverage>")}, fault: "in/a.xml:6: this is not valid XML"},
		"JaCoCo":             {files: files{"a.xml": jacocoReport}, want: "a{g/org/x/M.java:1} | g/org/x/M.java:1 g/org/x/M.java:2"},
		"its counts":         {files: files{"a.xml": strings.Replace(jacocoReport, `mb="1"`, `mb="2000000000"`, 1)}, options: withBranches, fault: "in/a.xml:3: there are more than"},
		"lists":              {files: files{"a.txt": "# lines\nf(int, int)\nm.c:10\n", "b.txt": "m.c:9\n"}, want: "a{f(int, int) m.c:10} b{m.c:9} | f(int, int) m.c:9 m.c:10", note: "one name"},
		"lists on a line":    {files: files{"a": "x y", "b": "y,z\n"}, want: "a{x y} b{y z} | x y z", note: "--split none"},
		"lists, split":       {files: files{"a": "x y;z", "b": "z"}, options: format.Options{Split: ";"}, want: "a{z x y} b{z} | z x y"},
		"no lists":           {files: files{"a.csv": "set,element\nA,x\n", "b.csv": "set,element\nB,y\n"}, fault: "in/a.csv: several files"},
		"coverage.py": {files: files{
			".coverage.a": coverageDB(t, `DELETE FROM context WHERE id > 1; INSERT INTO line_bits VALUES (1, 1, X'02')`),
			".coverage.2": coverageDB(t, `DELETE FROM context WHERE id > 2; INSERT INTO line_bits VALUES (1, 2, X'04')`),
		}, want: "b{m.py:2} | m.py:2"},
		"without contexts": {files: files{
			".coverage.a": coverageDB(t, `DELETE FROM context WHERE id > 1; INSERT INTO line_bits VALUES (1, 1, X'02')`),
			".coverage.b": coverageDB(t, `DELETE FROM context WHERE id > 1; INSERT INTO line_bits VALUES (1, 1, X'04')`),
		}, want: "a{m.py:1} b{m.py:2} | m.py:1 m.py:2"},
	} {
		t.Run(name, r.check)
	}
}

// randomProfile has some of the blocks, in order or not, and some of them twice.
func randomProfile(random *rand.Rand, blocks int) string {
	var lines []string
	for b := range blocks {
		for range random.IntN(3) {
			lines = append(lines, fmt.Sprintf("m/f %d.go:%d.1,%d.2 %d %d\n", b%3, b/2+1, b+1, b%4+1, random.IntN(2)*random.IntN(200)))
		}
	}
	if random.IntN(2) == 0 {
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	}
	return "mode: count\n" + strings.Join(lines, "")
}

func inMemory(texts map[string]string) format.Options {
	return format.Options{Open: func(name string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(texts[name])), nil }}
}

// Package cover, reading each profile whole, is the plain twin.
func TestProfilesAreReadAsGoReadsThemOnAnyNumberOfCores(t *testing.T) {
	random, texts := rand.New(rand.NewPCG(1, 2)), map[string]string{}
	var names, want []string
	for i := range 40 {
		name := fmt.Sprint("T", i)
		names, texts[name] = append(names, name), randomProfile(random, 30)
		profiles, err := gocover.ParseProfilesFromReader(strings.NewReader(texts[name]))
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range profiles {
			for _, b := range slices.DeleteFunc(p.Blocks, func(b gocover.ProfileBlock) bool { return b.Count == 0 }) {
				want = append(want, fmt.Sprintf("%s %s:%d.%d,%d.%d %d", name, p.FileName, b.StartLine, b.StartCol, b.EndLine, b.EndCol, b.NumStmt))
			}
		}
	}
	slices.Sort(want)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	first := ""
	for _, cores := range []int{1, 7} {
		runtime.GOMAXPROCS(cores)
		in, err := format.ReadFiles(names, inMemory(texts))
		if err != nil {
			t.Fatal(err)
		}
		p, err := in.Builder.Build(problem.AtMost(1))
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for s := range p.Sets() {
			for _, e := range p.Members(s) {
				got = append(got, fmt.Sprint(p.SetName(s), " ", p.ElementName(e), " ", p.Weight(e)))
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("on %d cores, got\n%q\nwant\n%q", cores, got, want)
		}
		if first = cmp.Or(first, describe(p)); describe(p) != first {
			t.Errorf("on %d cores, the order differs", cores)
		}
	}
}

// The first file only settles the format. Each of the others opens once all three are being opened.
func TestFilesAreReadAtOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	var opening atomic.Int32
	all := make(chan struct{})
	_, err := format.ReadFiles([]string{"first", "a", "b", "c"}, format.Options{Open: func(name string) (io.ReadCloser, error) {
		if name != "first" {
			if opening.Add(1) == 3 {
				close(all)
			}
			select {
			case <-all:
			case <-time.After(time.Minute):
				return nil, errors.New("no other file was opened meanwhile")
			}
		}
		return io.NopCloser(strings.NewReader(goProfile)), nil
	}})
	if err != nil {
		t.Fatal(err)
	}
}

// BenchmarkProfiles reads 200 profiles of 20,000 blocks, of which each covers a twentieth,
// beside package cover alone. Run it with -cpu to see it spread over the cores.
func BenchmarkProfiles(b *testing.B) {
	var profile strings.Builder
	profile.WriteString("mode: set\n")
	for block := range 20_000 {
		fmt.Fprintf(&profile, "example.com/shop/p%d/f%d.go:%d.2,%d.16 2 %d\n", block/1000, block/100, block%100+1, block%100+3, 1-min(block%20, 1))
	}
	texts := map[string]string{}
	var names []string
	for i := range 200 {
		names = append(names, fmt.Sprint("T", i))
		texts[names[i]] = profile.String()
	}
	for _, way := range []struct {
		name string
		read func() error
	}{
		{"ReadFiles", func() error { _, err := format.ReadFiles(names, inMemory(texts)); return err }},
		{"cover", func() (err error) {
			for i := 0; i < len(names) && err == nil; i++ {
				_, err = gocover.ParseProfilesFromReader(strings.NewReader(texts[names[i]]))
			}
			return err
		}},
	} {
		b.Run(way.name, func(b *testing.B) {
			b.SetBytes(int64(len(names) * profile.Len()))
			for b.Loop() {
				if err := way.read(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
