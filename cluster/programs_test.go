package cluster_test

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/command"
	"github.com/grasp/grasp/framework"
)

// A route visits every stop once. Its length is the sum of its hops, each modulo a number.
type route struct {
	stops   []byte
	modulus int
	order   []int
}

func (r *route) hop(a, b int) float64 {
	return float64((int(r.stops[a])*31+int(r.stops[b])*17+a*b)%r.modulus) / 10
}

func (r *route) Value() (length float64) {
	for i := 1; i < len(r.order); i++ {
		length += r.hop(r.order[i-1], r.order[i])
	}
	return length
}

func (r *route) Gain(stop int) float64 {
	if len(r.order) == 0 {
		return 0
	}
	return r.hop(r.order[len(r.order)-1], stop)
}

func (r *route) AppendItems(items []int) []int { return append(items, r.order...) }
func (r *route) Complete() bool                { return len(r.order) == len(r.stops) }
func (r *route) Add(stop int)                  { r.order = append(r.order, stop) }
func (r *route) Remove(int)                    { r.order = r.order[:len(r.order)-1] }

func (r *route) Neighborhoods() []framework.Neighborhood {
	swap := func(i, j int) { r.order[i], r.order[j] = r.order[j], r.order[i] }
	return []framework.Neighborhood{{
		Name: "swap", Rows: len(r.stops), Columns: len(r.stops), Apply: swap,
		Changes: func(i, j int) (out, in int) { return r.order[i], r.order[j] },
		Delta: func(i, j int) float64 {
			if i >= j {
				return math.NaN()
			}
			before := r.Value()
			swap(i, j)
			defer swap(i, j)
			return r.Value() - before
		},
	}}
}

// routeProgram takes any file for its stops. $NAME and $VERSION make it another program, and
// with $FAULT it is the same program with another objective.
func routeProgram() {
	command.Program{
		Name: "route" + os.Getenv("NAME"), Version: os.Getenv("VERSION"),
		ReadWith: func(r io.Reader, params *command.Params) (framework.Problem, error) {
			data, err := io.ReadAll(r)
			stops, modulus := data[:min(len(data), params.Int("stops", 9))], 101+len(os.Getenv("FAULT"))
			return framework.Problem{Items: len(stops), Minimize: true, Ordered: true, New: func() framework.State {
				return &route{stops: bytes.Clone(stops), modulus: modulus}
			}}, err
		},
	}.Main()
}

func TestProgramOnTwoWorkers(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	const command = "route compare 1.txt 2.txt --with stops=12 --constructor bigstep:p=1..2 --constructor randomized " +
		"--local-search ils:search=(tabu:moves=3),rounds=2 --local-search auto --iterations 4 --runs 2"
	strangers := map[*process]string{
		l.start("grasp worker --nats " + url):            "it needs a program that solves route",
		l.start("NAME=s route worker --nats " + url):     "it needs a program that solves route",
		l.start("VERSION=v2 route worker --nats " + url): "it needs version .*, and this is .* v2 on grasp",
	}
	coordinator := l.start(command + " --out out --nats " + url)
	for stranger, why := range strangers {
		stranger.says("leaving .* for route to other workers: " + why)
	}
	coordinator.says("waiting for a worker .* for route; tasks left: 24")
	for range 2 {
		l.start("route worker --workers 1 --nats " + url)
	}
	coordinator.exits(0)
	l.sameAsLocal("out", command)
	for stranger := range strangers {
		if log := l.read(stranger.stderr); strings.Contains(log, "taking") {
			t.Errorf("a worker of another program says:\n%s", log)
		}
	}
	if items := l.answers("out")[0].Items; len(items) != 12 || slices.IsSorted(items) {
		t.Errorf("a route is stored as %v", items)
	}

	var best, first struct{ Value float64 }
	const solve = "route solve 1.txt --constructor randomized:alpha=1 --local-search none --iterations 1 --json"
	l.must(json.Unmarshal([]byte(l.read(l.start(solve+" --runs 20 --nats "+url).exits(0).stdout)), &best))
	l.must(json.Unmarshal([]byte(l.read(l.start(solve).exits(0).stdout)), &first))
	if best.Value >= first.Value {
		t.Errorf("the shortest of 20 random routes is %g, and the first is %g", best.Value, first.Value)
	}
	l.leftClean(url)
}

func TestWorkerWithAnotherObjective(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	l.start("FAULT=objective route worker --nats " + url)
	l.start("route compare 1.txt --constructor greedy --iterations 1 --runs 1 --nats " + url).exits(1).
		says("the worker's answer is wrong: its items have the value")
}

func TestTuningOnWorkers(t *testing.T) {
	l := newLab(t)
	const command = "route tune 1.txt 2.txt 3.txt --constructor randomized:alpha=0..1 --local-search tabu:moves=1..9 --iterations 1 --max-runs 80 --runs 2 --json"
	coordinator := l.start(command + " --out out --nats-listen 127.0.0.1:0")
	url := coordinator.says(`route worker --nats (\S+)\n`)
	for range 2 {
		l.start("route worker --workers 1 --nats " + url)
	}
	got, want := l.read(coordinator.exits(0).stdout), l.read(l.start(command).exits(0).stdout)
	if got != want || !strings.Contains(got, `"verdict"`) {
		t.Errorf("workers gave\n%s, and this machine\n%s", got, want)
	}
}

func TestProgramInterrupted(t *testing.T) {
	l := newLab(t)
	solving := l.start("route solve 1.txt --time-limit 1h --workers 1 --verbose --json")
	solving.says("progress")
	if out := l.read(solving.interrupt().stdout); !strings.Contains(out, `"stop":"interrupted"`) || !strings.Contains(out, `"items":[`) {
		t.Errorf("after Ctrl-C it printed %s", out)
	}
}
