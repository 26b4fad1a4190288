package compare_test

import (
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/compare"
)

var figures = []string{"convergence", "time-to-target", "profile", "ranks"}

// tool runs a program in a folder, and returns what it prints. Without the program it skips
// the test, or under CI fails it.
func tool(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = dir
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

// typeset compiles all that a folder has, and returns the text of the pages. Nothing may stick out of them.
func typeset(t *testing.T, dir string) string {
	t.Helper()
	paper := `\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}` + "\n"
	for _, name := range []string{"summary", "suites", "budgets"} {
		paper += `\begin{table}\centering\input{` + name + `}\caption{A table}\end{table}` + "\n"
	}
	paper += "\\clearpage\\input{results}\n"
	for _, name := range figures {
		paper += `\par\includegraphics{` + name + ".pdf}\n"
	}
	if err := os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(paper+`\end{document}`), 0o600); err != nil {
		t.Fatal(err)
	}
	log := tool(t, dir, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex")
	if strings.Contains(log, "Overfull") || strings.Contains(log, "Warning") || strings.Contains(log, "warning") {
		t.Errorf("pdflatex says:\n%s", log)
	}
	return tool(t, dir, "pdftotext", "-layout", "paper.pdf", "-")
}

func exported(t *testing.T, s *compare.Summary) (dir string, read func(name string) string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "new")
	if err := s.Export(dir); err != nil {
		t.Fatal(err)
	}
	return dir, func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
}

func TestExportsCompile(t *testing.T) {
	names := []string{
		`\input{gone}`, "[a]_b^c", "*50% & #1 $x$", `}{~"<|>--`, "Ærø ï ç ð α", "東京 😀\x1b\n^^M\xc2\x85", `\end{tabular}\\`,
		"swap+exchange:drop=4,p=2,moves=100+tabu:moves=100000", strings.Repeat("long", 20), "(a)\\ <b>",
	}
	for _, algorithms := range []int{2, 10} {
		t.Run(fmt.Sprint(algorithms), func(t *testing.T) {
			dir, read := exported(t, analyze(t, madeUp(t, 9*algorithms, algorithms, 2, func(r *compare.Record, i, a int) {
				if r.Constructor, r.Suite, r.Minimize = names[a], names[i%2], i%3 == 0; i < len(names) {
					r.Instance = names[i]
				}
				r.History = history(1, float64(i-a-int(r.Seed)))
			}), compare.Analysis{At: at(1, 10)}))
			says(t, typeset(t, dir), `\input{gone}`, "[a]", "Time (s)", "mean rank", "iterations", "no clear difference")
			for _, name := range figures {
				says(t, tool(t, dir, "pdftotext", name+".pdf", "-"), names[:2]...)
				var svg struct {
					Texts []string `xml:"g>text"`
				}
				if err := xml.Unmarshal([]byte(read(name+".svg")), &svg); err != nil || !slices.Contains(svg.Texts, names[1]+" / x") {
					t.Errorf("%s.svg has the texts %q: %v", name, svg.Texts, err)
				}
			}
			if algorithms == 10 {
				says(t, tool(t, dir, "pdftotext", "profile.pdf", "-"), "Ærø ï ç ð α", "[U+6771]")
			}
		})
	}
}

func TestExportedTables(t *testing.T) {
	values := [][]float64{{7, 7}, {1234567.001, 1234567.002}, {-3, -2.5}, {1, 2}} // by instance and algorithm
	s := analyze(t, madeUp(t, 4, 2, 1, func(r *compare.Record, i, a int) {
		if r.History, r.Minimize = history(1, values[i][a]), i == 2; i == 3 {
			r.Reference = 4
		}
	}), compare.Analysis{Control: "A"})
	_, read := exported(t, s)
	says(t, read("results.tex"),
		`i0 & \textendash{} & \textbf{7.00} & \textbf{7.00} \\`, `& 1234567.001 & \textbf{1234567.002} \\`,
		`& \textbf{$-$3.00} & $-$2.50 \\`, `i3 & 4 & 1.00 & \textbf{2.00} \\`)
	says(t, read("summary.tex"), `B / x & 3 & 16.667 & 10.0 & 1.38 & 0.750 \\`, `A / x (control) & 2 & 18.750 & 10.0 & 1.62 & \textendash{} \\`)

	_, again := exported(t, s)
	if read("ranks.pdf") != again("ranks.pdf") {
		t.Error("the same summary gives another PDF")
	}
}
