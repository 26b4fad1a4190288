package manual_test

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// quoted are the pages whose console blocks show output that must really appear.
var quoted = []string{"README.md", "command-line.md", "planning.md", "output.md", "places.md", "comparing.md", "test-suites.md", "strategies.md", "tuning.md"}

// A checkout is a copy of the repository, with the command built.
type checkout struct {
	root, bin string
	pages     map[string]string // by path from the root
}

func TestManual(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the manual's commands need bash")
	}
	c := checkout{root: t.TempDir(), bin: t.TempDir(), pages: map[string]string{}}
	c.copyFrom(t, os.DirFS(filepath.Join("..", "..")))
	c.run(t, fmt.Sprintf("go build -o %q ./cmd/grasp", filepath.Join(c.bin, "grasp")))
	for path, text := range c.pages {
		t.Run(path, func(t *testing.T) {
			c.compileCode(t, path, text)
			c.runSessions(t, path, text)
			c.followLinks(t, path, text)
			c.runRecipes(t, text)
		})
	}
	for name := range strings.FieldsSeq(c.run(t, "grasp __complete ''")) {
		if !strings.HasPrefix(name, "-") && name != "help" {
			t.Run("help/"+name, func(t *testing.T) {
				c.runExamples(t, name)
				c.findFlags(t, name)
			})
		}
	}
}

func (c checkout) copyFrom(t *testing.T, repository fs.FS) {
	t.Helper()
	must(t, fs.WalkDir(repository, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "bin", "dist"}, path):
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(c.root, path), 0o750)
		case !entry.Type().IsRegular():
			return nil
		}
		data, err := fs.ReadFile(repository, path)
		if err != nil {
			return err
		}
		if strings.HasSuffix(path, ".md") {
			c.pages[path] = string(data)
		}
		return os.WriteFile(filepath.Join(c.root, path), data, 0o700)
	}))
	if len(c.pages) == 0 {
		t.Fatal("there is no manual")
	}
}

// run returns what a line prints on both streams.
func (c checkout) run(t *testing.T, line string) string {
	t.Helper()
	shell := exec.CommandContext(t.Context(), "bash", "-c", line)
	shell.Dir = c.root
	shell.Env = append(os.Environ(), "PATH="+c.bin+string(os.PathListSeparator)+os.Getenv("PATH"), "GOBIN="+c.bin)
	out, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, out)
	}
	return string(out)
}

func blocks(text, language string) (found []string) {
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// unsteady matches the lines of a session that hold a time, or stand for more lines.
var unsteady = regexp.MustCompile(`\d m?s\b|seconds|\.\.\.`)

func (c checkout) runSessions(t *testing.T, path, text string) {
	t.Helper()
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	for _, session := range blocks(text, "console") {
		var out string
		for line := range strings.Lines(strings.ReplaceAll(session, "\\\n", "")) {
			switch command, ok := strings.CutPrefix(line, "$ "); {
			case ok && strings.HasPrefix(command, "go test ./..."): // which is running now
			case ok:
				out = c.run(t, command)
			case slices.Contains(quoted, filepath.Base(path)) && !unsteady.MatchString(line) && !strings.Contains(squeeze(out), squeeze(line)):
				t.Errorf("the page shows %q, but the output is\n%s", line, out)
			}
		}
	}
}

// namedFile matches code that opens with its path, so that the page's commands can build it.
var namedFile = regexp.MustCompile(`^// (\w+)/(\w+\.go)\n`)

func (c checkout) compileCode(t *testing.T, path, text string) {
	t.Helper()
	for i, code := range blocks(text, "go") {
		folder, name := filepath.Join("snippets", fmt.Sprint(filepath.Base(path), i)), "code.go"
		if strings.Contains(code, `"testing"`) {
			name = "code_test.go"
		}
		if named := namedFile.FindStringSubmatch(code); named != nil {
			folder, name = named[1], named[2]
		}
		must(t, os.MkdirAll(filepath.Join(c.root, folder), 0o750))
		must(t, os.WriteFile(filepath.Join(c.root, folder, name), []byte(code), 0o600))
		c.run(t, "go vet ./"+filepath.ToSlash(folder))
	}
}

// interpreters has, for each language of a recipe, the programs that may run it and a
// line that succeeds if one has the recipe's libraries.
var interpreters = map[string]struct {
	programs []string
	probe    string
}{
	"python": {[]string{"python3", "/usr/bin/python3"}, "import geopandas"},
	"r":      {[]string{"Rscript"}, "library(jsonlite)"},
}

// recipe matches a block of Python or R, and the block after it with what it prints.
var recipe = regexp.MustCompile("(?m)^```(python|r)\n((?:[^`].*\n|\n)*)```\n\n```text\n([^`]*)```$")

func (c checkout) runRecipes(t *testing.T, text string) {
	t.Helper()
	for _, match := range recipe.FindAllStringSubmatch(text, -1) {
		t.Run(match[1], func(t *testing.T) {
			interpreter, file := interpreters[match[1]], filepath.Join(t.TempDir(), "recipe")
			must(t, os.WriteFile(file, []byte(interpreter.probe), 0o600))
			i := slices.IndexFunc(interpreter.programs, func(program string) bool { return exec.CommandContext(t.Context(), program, file).Run() == nil })
			if i < 0 && os.Getenv("CI") != "true" {
				t.Skipf("nothing here can run %q", interpreter.probe)
			}
			must(t, os.WriteFile(file, []byte(match[2]), 0o600))
			out := c.run(t, fmt.Sprintf("%s %q", interpreter.programs[max(i, 0)], file))
			for line := range strings.Lines(match[3]) {
				if !strings.Contains(out, strings.TrimSpace(line)) {
					t.Errorf("the page shows %q, but the output is\n%s", line, out)
				}
			}
		})
	}
}

var localLink = regexp.MustCompile(`\]\(([\w./-]+)(#[\w-]+)?\)`)

func (c checkout) followLinks(t *testing.T, path, text string) {
	t.Helper()
	for _, code := range blocks(text, "go") {
		text = strings.ReplaceAll(text, code, "")
	}
	for _, link := range localLink.FindAllStringSubmatch(text, -1) {
		if _, err := os.Stat(filepath.Join(c.root, filepath.Dir(path), link[1])); err != nil {
			t.Errorf("the link to %s leads nowhere", link[1])
		}
	}
}

// runExamples runs the examples of a command's help. Those that need a server have
// only the names of their flags checked.
func (c checkout) runExamples(t *testing.T, name string) {
	t.Helper()
	_, rest, _ := strings.Cut(c.run(t, "grasp "+name+" --help"), "Example:\n")
	examples, _, _ := strings.Cut(rest, "\n\n")
	if !strings.Contains(examples, "grasp "+name) {
		t.Fatal("the help has no example")
	}
	for line := range strings.Lines(examples) {
		if line = strings.TrimSpace(line); strings.Contains(line, "--nats") {
			line += " --help"
		}
		c.run(t, line)
	}
}

func (c checkout) findFlags(t *testing.T, name string) {
	t.Helper()
	var all strings.Builder
	for _, text := range c.pages {
		all.WriteString(text)
	}
	for flag := range strings.FieldsSeq(c.run(t, "grasp __complete "+name+" -")) {
		if !regexp.MustCompile(flag + `[^\w-]`).MatchString(all.String()) {
			t.Errorf("no page mentions %s", flag)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
