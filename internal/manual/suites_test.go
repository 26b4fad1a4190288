package manual_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/cover"
)

// TestSuiteRecipes runs the recipes of the page on test suites as they are written, with the
// real tools. The tools themselves then measure the chosen tests and the whole suite.
func TestSuiteRecipes(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the manual's commands need bash")
	}
	repository := checkout{root: filepath.Join("..", ".."), bin: t.TempDir()}
	repository.run(t, fmt.Sprintf("go build -o %q ./cmd/grasp", filepath.Join(repository.bin, "grasp")))
	page, err := os.ReadFile(filepath.Join(repository.root, "docs", "test-suites.md"))
	must(t, err)

	// record runs a section's first block in a copy of a project, and returns the block that runs the chosen tests and checks them.
	record := func(t *testing.T, section, project string) (c checkout, chosen []string, rerun string) {
		t.Helper()
		_, text, _ := strings.Cut(string(page), "\n## "+section+"\n")
		text, _, _ = strings.Cut(text, "\n## ")
		steps := blocks(text, "sh")
		if len(steps) != 2 {
			t.Fatalf("the section has %d blocks, want one to record and one to check", len(steps))
		}
		c = checkout{root: filepath.Join(t.TempDir(), "my project"), bin: repository.bin}
		must(t, os.CopyFS(c.root, os.DirFS(filepath.Join(repository.root, "testdata", "projects", project))))
		c.run(t, "set -eo pipefail\n"+steps[0])
		return c, strings.Split(strings.TrimSpace(c.run(t, "cat chosen.txt")), "\n"), "set -eo pipefail\n" + steps[1]
	}

	// wantLoss sees that the gate fails without one of the chosen tests, and says where.
	wantLoss := func(t *testing.T, c checkout, rerun, test, file string) {
		t.Helper()
		out := c.run(t, "grep -v "+test+" chosen.txt > fewer.txt; mv fewer.txt chosen.txt\n("+rerun+"\n); echo exit $?")
		if !regexp.MustCompile(`(?s)lost in \S*` + file + `: .*\nexit 1\n`).MatchString(out) {
			t.Errorf("without %s, got\n%s", test, out)
		}
	}

	t.Run("pytest", func(t *testing.T) {
		if out, _ := exec.CommandContext(t.Context(), "pytest", "--help").Output(); !strings.Contains(string(out), "--cov-context") && os.Getenv("CI") != "true" {
			t.Skip("this needs pytest and pytest-cov")
		}
		c, chosen, rerun := record(t, "pytest", "python")
		const measure = "export PYTEST_ADDOPTS=--cov-report=term-missing\n"
		whole, part := c.run(t, measure+"pytest --cov=shop --cov-branch"), c.run(t, measure+rerun)
		row := regexp.MustCompile(`(?m)^shop\.py .*%.*$`) // with the lines and branches that are missing
		if row.FindString(whole) == "" || row.FindString(part) != row.FindString(whole) {
			t.Errorf("the chosen tests cover\n%s\nand the whole suite\n%s", part, whole)
		}
		if len(chosen) != 6 || !strings.Contains(part, " 6 passed") || !strings.Contains(whole, " 9 passed") {
			t.Errorf("want 6 of 9 tests; chose %q, which gave\n%s", chosen, part)
		}
		wantLoss(t, c, rerun, "test_express", "shop.py")
	})

	t.Run("Go", func(t *testing.T) {
		c, chosen, rerun := record(t, "Go", "go")
		c.run(t, rerun)
		covered := func(profile string) (blocks []string) {
			profiles, err := cover.ParseProfiles(filepath.Join(c.root, profile))
			must(t, err)
			for _, p := range profiles {
				for _, b := range p.Blocks {
					if b.Count > 0 {
						blocks = append(blocks, fmt.Sprint(p.FileName, b))
					}
				}
			}
			return blocks
		}
		if whole, part := covered("all.out"), covered("chosen.out"); len(whole) == 0 || !slices.Equal(part, whole) {
			t.Errorf("the chosen tests cover\n%q\nand the whole suite\n%q", part, whole)
		}
		if slices.Sort(chosen); !slices.Equal(chosen, []string{"TestDiscount", "TestEmpty", "TestTake"}) {
			t.Errorf("chose %q", chosen)
		}
		wantLoss(t, c, rerun, "TestDiscount", "price.go")
	})
}
