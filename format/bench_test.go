package format_test

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

// writeLines writes sets of 20 elements, drawn from as many elements as there are sets.
func writeLines(b *testing.B, sets int, prefix string) (path string, size int64) {
	b.Helper()
	path = filepath.Join(b.TempDir(), "sets.txt")
	f, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	defer f.Close()
	w, random := bufio.NewWriter(f), rand.New(rand.NewPCG(1, 2))
	var line []byte
	for range sets {
		line = line[:0]
		for range 20 {
			line = append(strconv.AppendInt(append(line, prefix...), int64(random.IntN(sets)), 10), ' ')
		}
		line[len(line)-1] = '\n'
		n, _ := w.Write(line)
		size += int64(n)
	}
	if err := w.Flush(); err != nil {
		b.Fatal(err)
	}
	return path, size
}

func load(tb testing.TB, path string, options format.Options) (*format.Input, *problem.Problem) {
	tb.Helper()
	in, err := format.ReadFile(path, options)
	if err != nil {
		tb.Fatal(err)
	}
	p, err := in.Builder.Build(problem.AtMost(1))
	if err != nil {
		tb.Fatal(err)
	}
	return in, p
}

// BenchmarkLongList shows that splitting a list takes time in proportion to its length.
func BenchmarkLongList(b *testing.B) {
	for _, items := range []int{10_000, 1_000_000} {
		b.Run(strconv.Itoa(items), func(b *testing.B) {
			r := reading{text: "A: " + strings.Repeat("x;", items), options: format.Options{Split: ";"}}
			b.SetBytes(int64(len(r.text)))
			for b.Loop() {
				if _, err := r.read(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkLines reads and builds files of lines. It reports its time as a
// multiple of that of wc -w in the same run, and all that it allocates for a membership.
func BenchmarkLines(b *testing.B) {
	for _, c := range []struct {
		name   string
		sets   int
		prefix string
	}{
		{"100MB", 730_000, ""}, {"100MB-long-names", 270_000, "src/file.go:"}, {"2M-memberships", 100_000, ""}, {"20M-memberships", 1_000_000, ""},
	} {
		b.Run(c.name, func(b *testing.B) {
			path, size := writeLines(b, c.sets, c.prefix)
			b.SetBytes(size)
			var before, after runtime.MemStats
			var counting time.Duration
			runtime.ReadMemStats(&before)
			for b.Loop() {
				load(b, path, format.Options{})
				b.StopTimer()
				counting += timeWordCount(b, path)
				b.StartTimer()
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(b.Elapsed().Seconds()/counting.Seconds(), "x-wc")
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N*20*c.sets), "B/membership")
		})
	}
}

func timeWordCount(b *testing.B, path string) time.Duration {
	b.Helper()
	wc := exec.Command("wc", "-w", path)
	wc.Env = append(os.Environ(), "LC_ALL=C")
	began := time.Now()
	if err := wc.Run(); err != nil {
		b.Skip("wc is needed to compare with:", err)
	}
	return time.Since(began)
}

// BenchmarkShared reads and builds the largest benchmark file of each format.
func BenchmarkShared(b *testing.B) {
	data := sharedData(b)
	for file, options := range map[string]format.Options{
		"points/bds-demand.csv":                {Sites: filepath.Join(data, "points/bds-sites.csv"), Radius: new(3.25)},
		"points/kings.csv":                     {Radius: new(800.0)},
		"orlib/rail507.txt":                    {},
		"orlib/scpnre1.txt":                    {},
		"bmcp/bmcp_1000_1000_0.05_2000.txt.gz": {},
		"genes/go-biological-process-2021.gmt": {},
		"graphs/ca-CondMat.txt":                {},
		"baskets/retail-part.dat":              {},
	} {
		b.Run(filepath.Base(file), func(b *testing.B) {
			for b.Loop() {
				load(b, filepath.Join(data, file), options)
			}
		})
	}
}

// sharedData returns the folder of other people's benchmark files beside the repository.
func sharedData(tb testing.TB) string {
	tb.Helper()
	const data = "../../shared/data"
	if _, err := os.Stat(data); err != nil {
		tb.Skip("the benchmark data is not in ../shared/data")
	}
	return data
}

// BenchmarkPairs reads a million sets of two elements, with and without amounts.
func BenchmarkPairs(b *testing.B) {
	const sets = 1_000_000
	for name, header := range map[string]string{"plain": "set,element\n", "amounts": "set,element,weight,cost\n"} {
		b.Run(name, func(b *testing.B) {
			text, random := []byte(header), rand.New(rand.NewPCG(1, 2))
			for row := range 2 * sets {
				e := random.IntN(sets)
				if text = fmt.Appendf(text, "s%d,e%d", row/2, e); name == "amounts" {
					text = fmt.Appendf(text, ",%d.5,%d", e%97, row/2%9)
				}
				text = append(text, '\n')
			}
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := format.Read(bytes.NewReader(text), "pairs.csv", format.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkWorkbook shows why package xlsx is our own. It reads a sheet of pairs whole, beside
// excelize asked only for what that needs: the cells, and which of them are merged.
func BenchmarkWorkbook(b *testing.B) {
	const rows = 50_000
	book := excelize.NewFile()
	sheet, err := book.NewStreamWriter("Sheet1")
	for row := 0; row <= rows && err == nil; row++ {
		cells := []any{"s" + strconv.Itoa(row/9), "e" + strconv.Itoa(row), row}
		if row == 0 {
			cells = []any{"set", "element", "weight"}
		}
		err = sheet.SetRow("A"+strconv.Itoa(row+1), cells)
	}
	var file bytes.Buffer
	if err := errors.Join(err, sheet.Flush(), book.Write(&file)); err != nil {
		b.Fatal(err)
	}
	for name, read := range map[string]func() error{
		"ours": func() error {
			_, err := format.Read(bytes.NewReader(file.Bytes()), "t.xlsx", format.Options{})
			return err
		},
		"excelize": func() error {
			f, err := excelize.OpenReader(bytes.NewReader(file.Bytes()))
			if err != nil {
				return err
			}
			_, errRows := f.GetRows("Sheet1")
			_, errMerged := f.GetMergeCells("Sheet1")
			return errors.Join(errRows, errMerged)
		},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := read(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
