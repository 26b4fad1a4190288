// Package gdaltest runs GDAL's programs, which make the tests' layers and are their oracle.
package gdaltest

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Run runs a command in a folder, and returns its standard output and its standard error.
// Without the program it skips the test, or under CI fails it.
func Run(tb testing.TB, dir, input string, command ...string) (out, warnings string) {
	tb.Helper()
	if _, err := exec.LookPath(command[0]); err != nil && os.Getenv("CI") != "true" {
		tb.Skipf("%s is not installed", command[0])
	}
	var stderr bytes.Buffer
	run := exec.CommandContext(tb.Context(), command[0], command[1:]...)
	run.Dir, run.Stdin, run.Stderr = dir, strings.NewReader(input), &stderr
	text, err := run.Output()
	if err != nil {
		tb.Fatalf("%q: %v\n%s", command, err, &stderr)
	}
	return string(text), stderr.String()
}
