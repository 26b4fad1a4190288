package command_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// solveIn runs solve in a folder, with arguments as a shell takes them. It returns the JSON, or else the refusal.
func solveIn(t *testing.T, dir, arguments string) (answer []byte, refusal string) {
	t.Helper()
	args := []string{"solve", "--json", "--quiet"}
	for _, word := range shellWord.FindAllString(arguments, -1) {
		args = append(args, strings.Trim(word, "'"))
	}
	var stderr bytes.Buffer
	run := exec.CommandContext(t.Context(), "grasp", args...)
	run.Dir, run.Stderr, run.Env = dir, &stderr, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	answer, err := run.Output()
	if err == nil {
		return answer, ""
	}
	if run.ProcessState.ExitCode() != 1 {
		t.Fatalf("%s: %v\n%s", arguments, err, &stderr)
	}
	return nil, strings.TrimSpace(stderr.String())
}

var shellWord = regexp.MustCompile(`'[^']*'|\S+`)

// TestExports runs the files that other tools write. The table gives the right result of each.
func TestExports(t *testing.T) {
	checkExports(t, "../testdata/exports", "tables.csv")
	checkExports(t, "../testdata/places", "places.csv")
}

func checkExports(t *testing.T, dir, table string) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, table))
	if err != nil {
		t.Fatal(err)
	}
	cases, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases[1:] {
		answer, refusal := solveIn(t, dir, c[1])
		for claim := range strings.FieldsSeq(c[2]) {
			if !claimHolds(t, claim, answer, refusal) {
				t.Errorf("%s: %s: want %s, got %s%s", c[0], c[1], claim, answer, refusal)
			}
		}
	}
}

func claimHolds(t *testing.T, claim string, answer []byte, refusal string) bool {
	t.Helper()
	if word, ok := strings.CutPrefix(claim, "refused:"); ok || answer == nil {
		return ok && strings.Contains(refusal, word)
	}
	fields := decoded[map[string]json.RawMessage](t, answer)
	if word, ok := strings.CutPrefix(claim, "note:"); ok {
		return bytes.Contains(fields["notes"], []byte(word))
	}
	field, want, _ := strings.Cut(claim, "=")
	if field != "sets" {
		return string(fields[field]) == want
	}
	var sets []string
	for _, pick := range decoded[[]struct{ Set string }](t, fields["selected"]) {
		sets = append(sets, pick.Set)
	}
	slices.Sort(sets)
	return strings.Join(sets, "|") == want
}

// Each refusal ends with flags, and each of the flags that it offers leads to an answer.
func TestOfferedFlagsWorkWhenPasted(t *testing.T) {
	const flags = `--[a-z-]+(?: (?:'[^']*'|[^\s;-][^\s;]*))?`
	offer := regexp.MustCompile(`\buse (` + flags + `(?: ` + flags + `)*)`)
	dir := t.TempDir()
	for _, c := range []struct{ file, text, arguments string }{
		{"unknown.csv", "Who is it,\"What, then\"\nA,x\nB,y\n", ""},
		{"numbers.txt", "1 2\n2 3\n", ""},
		{"letter.txt", "Please find the list of sites attached.\n", ""},
		{"graph.csv", "source,target\na,b\n", ""},
		{"grid.csv", "site,p,q\nA,3,4\nB,5,6\n", ""},
		{"routes.csv", "a,b,c\n1,7,3\n1,8,9\n", "--radius 5 --format pairs"},
		{"places.csv", "name,e,n\na,1,2\nb,3,4\n", "--radius 5 --format points"},
		{"weights.csv", "set,element,demand,Population (2020)\nA,x,1,2\n", ""},
		{"twice.csv", "set,element,weight\nA,x,1\nB,x,2\n", ""},
		{"scope.csv", "site,Day No,client\nA,1,x\nA,2,x\n", ""},
		{"marks.csv", "site,client,ok\nA,x,1\nA,y,0\nB,x,0\nB,y,1\n", ""},
		{"full.csv", "site,client,gap\nA,x,5\nA,y,6\nB,x,7\nB,y,2\n", ""},
		{"lists.csv", "set,element\nA,a\nA,b\nB,a;b\n", ""},
		{"listed.csv", "set,items,weight\nA,a;b,3\n", ""},
		{"far.csv", "origin,destination,travel time\nA,x,0:07:36\n", ""},
		{"both.csv", "origin,destination,minutes,km\nA,x,3,4\n", "--radius 5"},
		{"clock.csv", "site,client,time\nA,x,7:36\n", "--radius 8"},
		{"unit.csv", "site,client,distance\nA,x,7\n", "--radius 8km"},
		{"budget.csv", "test,line,duration\nA,x,7\n", "--budget 8s"},
		{"styles.csv", "id;lat;lon;people\na;52.30;9.10;1.200\nb;52.40;9.10;950\n", "--radius 500"},
		{"degrees.csv", "id,X,Y\na,10.00213,50.00117\nb,10.00313,50.00117\n", "--radius 500"},
		{"swapped.csv", "id,lat,lon\na,122,37\n", "--radius 500"},
		{"where.csv", "id,lat,lon\na,12,37\n", ""},
		{"ids.csv", "id,x,y\na,0,0\na,9,9\n", "--radius 1"},
		{"counts.csv", "test,p,q,r,s\nA,1,0,1,5\nB,0,1,1,0\n", ""},
		{"wall.csv", "test,p,q,wall\nA,3,0,0.5\nB,0,1,2\n", "--counts"},
	} {
		if err := os.WriteFile(filepath.Join(dir, c.file), []byte(c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		command := c.file + " " + c.arguments
		if !strings.Contains(command, "--budget") {
			command += " -k 1"
		}
		_, refusal := solveIn(t, dir, command)
		offers := offer.FindAllStringSubmatch(strings.ReplaceAll(refusal, " or --", "; use --"), -1)
		if offers == nil || !strings.HasSuffix(refusal, offers[len(offers)-1][1]) {
			t.Errorf("%s: the refusal does not end with flags: %q", command, refusal)
		}
		for _, pasted := range offers {
			if _, again := solveIn(t, dir, command+" "+pasted[1]); again != "" {
				t.Errorf("%s\nsaid %s\nbut with %s: %s", command, refusal, pasted[1], again)
			}
		}
	}
}
