package main

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
)

func TestFollowHiGHS(t *testing.T) {
	const search = ` J       0       0         0   0.00%   inf             654                Large        0      0      0         0     1.8s
 R       0       0         0   0.00%   700             690                1.45%        0      0      0      1380     2.2s
 L       0       0         0   0.00%   702.5           700                0.36%     6801     13      0      1635     5.4s
`
	for name, c := range map[string]struct {
		log   string
		want  milestones // in lines read
		fails bool
	}{
		"proven":         {log: search + "  Status            Optimal\n  Primal bound      700\n", want: milestones{3, 5}},
		"only reached":   {log: search + "  Status            Time limit reached\n", want: milestones{3, never}},
		"in presolve":    {log: "  Status            Optimal\n  Primal bound      700\n", want: milestones{2, 2}},
		"not reached":    {log: "  Status            Time limit reached\n  Primal bound      690\n  Dual bound        700\n", want: milestones{never, never}},
		"another proven": {log: "  Status            Optimal\n  Primal bound      699\n", fails: true},
		"no report":      {log: search, fails: true},
	} {
		log := &lineReader{lines: slices.Collect(strings.Lines(c.log))}
		got, err := followHiGHS(log, 700, func() time.Duration { return time.Duration(log.read) })
		if (err != nil) != c.fails || !c.fails && got != c.want {
			t.Errorf("%s: got %v and %v, want %v", name, got, err, c.want)
		}
	}
}

// A lineReader gives one line at a time, as a pipe does.
type lineReader struct {
	lines []string
	read  int
}

func (r *lineReader) Read(buffer []byte) (int, error) {
	if r.read == len(r.lines) {
		return 0, io.EOF
	}
	r.read++
	return copy(buffer, r.lines[r.read-1]), nil
}

func TestSpeedupsCountTheLimit(t *testing.T) {
	s := speedups{limit: 8 * time.Second}
	got := []string{s.add(time.Second, never), s.add(never, 4*time.Second), s.add(time.Second, 2*time.Second), s.add(never, never), s.mean()}
	want := []string{"1s | over 8s | over 8", "over 8s | 4s | under 0.5", "1s | 2s | 2", "over 8s | over 8s | ", "2, of 3"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAPeersAnswerIsRecounted(t *testing.T) {
	b := problem.NewBuilder()
	b.AddSet("a", "x")
	b.AddSet("b", "x", "y")
	b.AddSet("c", "z")
	p, err := b.Build(problem.AtMost(3))
	if err != nil {
		t.Fatal(err)
	}
	for out, want := range map[string]string{
		"o 3 0.1\no 2 0.2\nv 0 1 1 \n": "",
		"o 2 0.2\nv 1 1 1\n":           " (its own count; a recount gives 3)",
		"o 2 0.2\nv 1 1 0\n":           " (its own count; the sets are no cover)",
		"o 2 0.2\nv 0 1 0 1\n":         " (its own count; a set does not exist)",
	} {
		var a peerAnswer
		err := a.parseNuSC(out)
		if cost, note := a.counted(p); err != nil || cost != 2 || note != want {
			t.Errorf("%q: got %g, %q and %v", out, cost, note, err)
		}
	}
	var a peerAnswer
	if err := a.parse("2\n2\n3\n", 1); err != nil || a.cost != 2 || !slices.Equal(a.sets, []problem.Set{1, 2}) {
		t.Errorf("got %v and %v", a, err)
	}
}

// The count rests on the names of functions, so this fails when they change.
func TestTasksInFlight(t *testing.T) {
	const tasks = 3
	var begun, counted sync.WaitGroup
	begun.Add(tasks)
	count := 0
	counted.Go(func() {
		begun.Wait()
		count = tasksInFlight(make([]byte, 1<<20))
	})
	loop := grasp.Loop[int]{Iterations: tasks, Workers: tasks + 2, Value: func(int) float64 { return 0 }}
	loop.Construct = func(context.Context, *rand.Rand) (int, error) {
		begun.Done()
		counted.Wait()
		return 0, nil
	}
	if _, err := loop.Run(t.Context()); err != nil || count != tasks {
		t.Errorf("counted %d of %d tasks: %v", count, tasks, err)
	}
}
