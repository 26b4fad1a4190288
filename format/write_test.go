package format_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// TestMain seeds the property tests; -rapid.seed=0 draws a new seed.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// awkward are pieces of names that mean something in one format or another.
var awkward = []string{
	"a", "b", "0", "1", "007", "ü", "東", " ", ",", ";", ":", "|", `"`, "'", "=", "-", "+", "@", "#", "%", `\`, "{", "}", "[", "]", "```",
	"set", "element", "weight", "sets", "Total", "sep=", "x", "y", "End", "\u2003",
}

// harmful are pieces that only JSON can hold.
var harmful = []string{"\n", "\r", "\t", "\x00", "\x1b[2J", "\u009b", "\u202e", "\ufeff", "\u00a0", "\x1a"}

func drawProblem(t *rapid.T, pieces []string, trim bool) *problem.Problem {
	name := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 3), func(parts []string) string {
		text := strings.Join(parts, "")
		if trim {
			text = strings.TrimLeft(strings.TrimSpace(text), "#` ") + pick(strings.Trim(text, "#` \u2003") == "", "n")
			return strings.TrimSpace(text)
		}
		return text
	})
	amount := rapid.SampledFrom([]float64{1})
	if rapid.Bool().Draw(t, "amounts") {
		amount = rapid.SampledFrom([]float64{1, 0, 0.1, 1.234, 1234, 1e-6, 123456.789})
	}
	b := problem.NewBuilder()
	elements := rapid.SliceOfNDistinct(name, 1, 6, rapid.ID).Draw(t, "elements")
	for _, e := range elements {
		b.SetWeight(b.AddElement(e), amount.Draw(t, "weight"))
	}
	for _, s := range rapid.SliceOfNDistinct(name, 1, 5, rapid.ID).Draw(t, "sets") {
		b.SetCost(b.AddSet(s, rapid.SliceOfN(rapid.SampledFrom(elements), 0, 5).Draw(t, "members")...), amount.Draw(t, "cost"))
		switch rapid.IntRange(0, 19).Draw(t, "role") {
		case 18:
			b.Include(s)
		case 19:
			b.Exclude(s)
		}
	}
	p, err := b.Build(rapid.SampledFrom([]problem.Limit{problem.AtMost(5), problem.Budget(1e6 + 0.5)}).Draw(t, "limit"))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// facts lists all about a problem but the order of its elements.
func facts(p *problem.Problem) []string {
	var facts []string
	for s := range p.Sets() {
		facts = append(facts, fmt.Sprintf("%d %q %g %t %t", s, p.SetName(s), p.StatedCost(s), p.IsIncluded(s), p.IsExcluded(s)))
		for _, e := range p.Members(s) {
			facts = append(facts, fmt.Sprintf("%d has %q", s, p.ElementName(e)))
		}
	}
	for e := range p.Elements() {
		facts = append(facts, fmt.Sprintf("%q weighs %s", p.ElementName(e), p.WeightScale().Format(p.Weight(e))))
	}
	return slices.Sorted(slices.Values(facts))
}

func TestJSONHoldsEverything(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, slices.Concat(awkward, harmful), false)
		back, warnings := rewrite(t, p, format.JSON)
		if describe(back) != describe(p) || back.Limit() != p.Limit() || warnings != nil {
			t.Fatalf("%q\nbecame %q under %s, with the warnings %q", describe(p), describe(back), back.Limit(), warnings)
		}
	})
}

// A format warns exactly when something is lost, and never loses a membership.
func TestRoundTrip(t *testing.T) {
	for _, as := range []format.Format{format.Pairs, format.Lines} {
		t.Run(string(as), rapid.MakeCheck(func(t *rapid.T) {
			tame := rapid.Bool().Draw(t, "tame")
			p := drawProblem(t, slices.Concat(awkward, pick(!tame, harmful)), tame)
			back, warnings := rewrite(t, p, as)
			renamed := strings.Contains(strings.Join(warnings, "\n"), "every name")
			if same := slices.Equal(facts(back), facts(p)); same != (warnings == nil) || tame && renamed {
				t.Fatalf("%q\nbecame %q, with the warnings %q", describe(p), describe(back), warnings)
			}
			if back.NumSets() != p.NumSets() || back.NumMemberships() != p.NumMemberships() || as == format.Pairs && back.Total() != p.Total() {
				t.Fatalf("%q\nbecame %q", describe(p), describe(back))
			}
		}))
	}
}

func TestNamesStayText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, as := drawProblem(t, slices.Concat(awkward, harmful), false), rapid.SampledFrom(format.Writable()).Draw(t, "format")
		var file strings.Builder
		if _, err := format.Write(&file, p, format.WriteOptions{Format: as}); err != nil {
			t.Fatal(err)
		}
		for line := range strings.SplitSeq(file.String(), "\n") {
			formula := as == format.Pairs && strings.ContainsAny(strings.TrimPrefix(line+" ", `"`)[:1], "=+@")
			if formula || strings.ContainsFunc(line, safetext.IsControl) {
				t.Fatalf("wrote the line %q", line)
			}
		}
	})
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, os.ErrClosed }

func TestWriteReportsFailure(t *testing.T) {
	p := testkit.Random(t, problem.Random{Elements: 9, Sets: 3, MeanSize: 3}, 2, 1)
	for _, as := range format.Writable() {
		if _, err := format.Write(fullDisk{}, p, format.WriteOptions{Format: as}); !errors.Is(err, os.ErrClosed) {
			t.Errorf("%s: got the error %v", as, err)
		}
	}
}

func TestCBCFindsTheSameOptimum(t *testing.T) {
	needCBC(t)
	check := func(p *problem.Problem, _ *rand.Rand) {
		if got, want := solveWithCBC(t, p, nil), p.WeightScale().Float(testkit.Optimum(p)); math.Abs(got-want) > 1e-6 {
			t.Errorf("CBC finds %g, and brute force %g, for %s under %s", got, want, describe(p), p.Limit())
		}
	}
	testkit.Problems(t, 40, 10, check)

	b := problem.NewBuilder()
	for i, name := range []string{"\nEnd\n", "Subject To", "x1 >= 1", "max: \\", strings.Repeat("é ", 5000), "free", "1e5", ""} {
		b.AddSet(name, name, "shared", strings.Repeat("e", i))
	}
	p, err := b.Build(problem.AtMost(3))
	if err != nil {
		t.Fatal(err)
	}
	check(p, nil)
}

func needCBC(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("cbc"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("cbc is not installed")
	}
}

// infeasible stands for the optimum of a program that has none.
const infeasible = -1

func solveWithCBC(t *testing.T, p *problem.Problem, cover *format.Cover) float64 {
	t.Helper()
	return solveProgram(t, p, format.WriteOptions{Format: format.LP, Cover: cover})
}

func solveProgram(t *testing.T, p *problem.Problem, options format.WriteOptions) float64 {
	t.Helper()
	dir := t.TempDir()
	program, solution := filepath.Join(dir, "p.lp"), filepath.Join(dir, "p.sol")
	var file bytes.Buffer
	if _, err := format.Write(&file, p, options); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(program, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := exec.Command("cbc", program, "solve", "solution", solution).CombinedOutput()
	answer, _ := os.ReadFile(solution)
	status, _, _ := strings.Cut(string(answer), "\n")
	if err == nil && (strings.HasPrefix(status, "Infeasible") || strings.HasPrefix(status, "Integer infeasible")) {
		return infeasible
	}
	value, bad := strconv.ParseFloat(strings.TrimPrefix(status, "Optimal - objective value "), 64)
	if err != nil || bad != nil {
		t.Fatalf("cbc: %v, %q\n%s\n%s", err, status, log, &file)
	}
	return value
}
