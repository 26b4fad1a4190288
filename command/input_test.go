package command

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
)

func TestParseInput(t *testing.T) {
	spec, err := parseInput("cases/trap.txt -k 02 --include A --exclude=B", "../testdata")
	if err != nil {
		t.Fatal(err)
	}
	inst, err := spec.load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if p := inst.problem; p.Limit().String() != "k = 2" || !p.IsIncluded(0) || !p.IsExcluded(1) {
		t.Errorf("got %s, with %v included", p.Limit(), p.Included())
	}
	for arguments, want := range map[string]string{
		"a b": "one FILE", "a --radios 3": "--radius", "a -k -1": "whole number", "'a": "never closed", "a --weights -": "standard input",
	} {
		if _, err := parseInput(arguments, ""); err == nil || !strings.Contains(err.Error(), want) || errors.As(err, new(usageError)) {
			t.Errorf("%s: got %#v, want a plain error with %q", arguments, err, want)
		}
	}
}

func TestLoadStopsWaitingForInput(t *testing.T) {
	silent, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (inputSpec{file: stdinName, stdin: silent}).load(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
