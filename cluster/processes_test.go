package cluster_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/grasp"
)

// The experiment has 12 runs of 3 iterations, so the probe is called 36 times. Call
// 8 is in the middle of a worker's third run.
const (
	experiment = "grasp-probe compare 1.txt 2.txt -k 10 --constructor randomized --constructor bigstep:p=2 --local-search probe --iterations 3 --runs 3"
	allProbes  = 36
	worker     = "grasp-probe worker --workers 1 --nats "
	holding    = "HOLD=8 " + worker
)

func TestAsIs(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	l.write("costly.json", `{"sets": {"007": ["a", "b"], "7": ["b", "c", "d"], "<x>": ["d", "e"], "é": ["a", "e"], "none": []},
		"weights": {"a": 0.1, "b": 0.2, "c": 1e-3, "e": 2.5, "unreached": 4}, "costs": {"007": 1.5, "7": 0.25, "none": 0}}`)
	l.write("more.csv", "name,arguments\ncostly,costly.json --budget 2.6 --include 7 --exclude é\n")
	const command = "grasp compare 1.txt -k 10 --cases more.csv --local-search swap --local-search auto --no-reactive --iterations 2 --runs 2"
	early := l.start("grasp worker --nats " + url)
	early.says("serving")
	coordinator := l.start(command + " --out out --nats " + url)
	l.start("grasp worker --nats " + url)
	coordinator.exits(0)
	l.sameAsLocal("out", command)
	l.leftClean(url)
}

func TestInstanceAboveOneMiB(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	large := l.start("grasp generate --elements 20000 --sets 5000 --mean-size 50").exits(0).stdout
	if size := len(l.read(large)); size <= 1<<20 {
		t.Fatalf("the instance has only %d bytes", size)
	}
	command := "grasp compare " + large + " -k 5 --constructor randomized:repeats=1 --iterations 2 --runs 2"
	l.start("grasp worker --nats " + url)
	l.start(command + " --out out --nats " + url).exits(0)
	l.sameAsLocal("out", command)
}

func TestWorkerKilledInMidTask(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	doomed := l.start(holding + url)
	coordinator := l.start(experiment + " --out out --nats-ack-wait 1s --nats " + url)
	doomed.says("holding")
	doomed.kill()
	l.start(worker + url)
	coordinator.exits(0)
	l.sameAsLocal("out", experiment)
}

func TestWorkerLeaves(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	leaving := l.start(holding + url)
	coordinator := l.start(experiment + " --out out --nats " + url)
	leaving.says("holding")
	nextTask := l.overhear(url, "grasp.tasks.>")
	leaving.interrupt()
	nextTask() // It was handed back: one whose worker falls silent is not published again.
	l.start(worker + url)
	coordinator.exits(0)
	l.sameAsLocal("out", experiment)
}

func (p *process) interrupt() *process {
	p.Helper()
	if runtime.GOOS == "windows" {
		p.Skip("Windows cannot send Ctrl-C to a process")
	}
	p.must(p.cmd.Process.Signal(os.Interrupt))
	return p.exits(130)
}

// That the words come in time is checked on a simulated clock, in task_test.go.
func TestLongTaskExtendsItsDeadline(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	slow := l.start(holding + url)
	coordinator := l.start(experiment + " --out out --nats-ack-wait 1s --nats " + url)
	slow.says("holding")
	nextAck := l.overhear(url, "$JS.ACK.>")
	for extensions := 0; extensions < 8; { // twice the ack wait
		if nextAck() == "+WPI" {
			extensions++
		}
	}
	l.write("go-on", "")
	coordinator.exits(0)
	l.sameAsLocal("out", experiment)
}

func TestServerRestarted(t *testing.T) {
	for name, store := range map[string]string{"with its store": "store", "with nothing": "empty"} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			server, direct := l.server("")
			url, forwardTo := l.relay()
			forwardTo(direct)
			w := l.start(holding + url)
			coordinator := l.start(experiment + " --out out --nats-ack-wait 1s --nats " + url)
			w.says("holding")
			forwardTo("")
			server.kill()
			w.says("lost nats")
			l.write("go-on", "") // The run ends while there is nowhere to send it.
			_, direct = l.server("-sd " + store)
			forwardTo(direct)
			coordinator.exits(0)
			l.sameAsLocal("out", experiment)
			l.leftClean(url)
		})
	}
}

func TestCoordinatorKilledAndResumed(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	w := l.start(holding + url)
	command := experiment + " --out out --nats " + url
	coordinator := l.start(command)
	w.says("holding")
	l.until("two runs", func() bool { return strings.Count(l.read("out/runs.jsonl"), "\n") == 2 })
	coordinator.kill()
	l.write("out/runs.jsonl", l.read("out/runs.jsonl")+`{"format_version":1,"insta`)
	l.write("go-on", "")
	l.until("the worker to go on alone", func() bool { return w.probes() > 20 })
	l.start(command).exits(0).says("holds 2 of the 12 runs")
	l.sameAsLocal("out", experiment)
	if got := w.probes(); got != allProbes {
		t.Errorf("%d iterations were done, want %d", got, allProbes)
	}
}

// The server dies with its coordinator, and keeps its streams in the folder of results.
func TestCoordinatorWithItsOwnServerKilledAndResumed(t *testing.T) {
	l := newLab(t)
	const command, address = experiment + " --out out --nats-ack-wait 1s --nats-listen 127.0.0.1:0", `grasp worker --nats (\S+)`
	coordinator := l.start(command)
	first := l.start(holding + coordinator.says(address))
	first.says("holding")
	coordinator.kill()
	first.kill()
	coordinator = l.start(command)
	l.start(worker + coordinator.says(address))
	coordinator.exits(0)
	l.sameAsLocal("out", experiment)
}

func TestCoordinatorInterrupted(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	w := l.start(holding + url)
	coordinator := l.start(experiment + " --out out --nats " + url)
	w.says("holding")
	coordinator.interrupt()
	l.leftClean(url)
	// The worker's one core is free again only if it has dropped the run that it held.
	l.start("grasp solve 1.txt -k 3 --runs 1 --iterations 1 --nats " + url).exits(0)
}

func TestTwoExperimentsDoNotMix(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	commands := []string{experiment, experiment, experiment + " -k 11"}
	var coordinators []*process
	for i, command := range commands {
		coordinators = append(coordinators, l.start(fmt.Sprintf("%s --out out%d --nats %s", command, i, url)))
	}
	l.until("all to be on the server", func() bool { return l.streams(url) == 3*len(commands) })
	l.start(worker + url)
	for i, command := range commands {
		coordinators[i].exits(0)
		l.sameAsLocal(fmt.Sprint("out", i), command)
	}
}

func TestWorkerWithoutThePlugin(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	const command = experiment + " --local-search swap"
	coordinator := l.start(command + " --out out --nats " + url)
	l.start("grasp worker --nats " + url).says(`leaving randomized / probe to other workers: there is no local search "probe"`)
	coordinator.says(`waiting for a worker .* / probe; tasks left: 12`)
	l.start(worker + url)
	coordinator.exits(0)
	l.sameAsLocal("out", command)
}

const oneProbe = "grasp-probe compare 1.txt -k 5 --constructor greedy --local-search probe --local-search swap --iterations 1 --runs 1 --out out"

func TestTaskThatKeepsFailing(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	w := l.start("FAULT=panic " + worker + url)
	l.start(oneProbe + " --nats " + url).exits(1).says(`1 of 2 runs failed.*greedy / probe, seed 1: after 3 tries: .*a fault in the plug-in`)
	if runs := len(l.answers("out")); runs != 1 || w.probes() != 3 {
		t.Errorf("got %d runs and %d tries, want 1 and 3", runs, w.probes())
	}
}

func TestTaskThatKillsItsWorkers(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	coordinator := l.start(oneProbe + " --nats-ack-wait 1s --nats " + url)
	deaths, w := 0, l.start("FAULT=exit "+worker+url)
	l.until("the coordinator to give up", func() bool {
		if w.hasEnded() {
			w.exits(3)
			deaths, w = deaths+1, l.start("FAULT=exit "+worker+url)
		}
		return coordinator.hasEnded()
	})
	coordinator.exits(1).says("4 workers took it, and died")
	if deaths < 1 || deaths > 4 { // A delivery to a worker that has stalled counts too.
		t.Errorf("%d workers died, want 4 at most", deaths)
	}
}

func TestWorkerKeepsItsLimits(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	l.start(worker + url + " --input-limit sets=79")
	l.start(oneProbe + " --nats " + url).exits(1).says("cannot load 1.txt: .*more than 79 sets")
}

func TestTokens(t *testing.T) {
	l := newLab(t)
	const right, wrong = "right-secret", "wrong-secret"
	coordinator := l.start("NATS_TOKEN=" + right + " " + experiment + " --out out --nats-listen 127.0.0.1:0")
	host := coordinator.says(`grasp worker --nats nats://(\S+)`)
	for _, refused := range []string{
		worker + host, "NATS_TOKEN=" + wrong + " " + worker + host, worker + "nats://" + wrong + "@" + host,
		worker + "nats://user:" + wrong + "@" + host, experiment + " --nats nats://" + wrong + "@" + host,
	} {
		l.start(refused).exits(1).says("(?i)cannot connect to nats://" + host + ": .*authorization violation")
	}
	l.start("grasp worker nats://" + wrong + "@" + host).exits(2)
	l.start(experiment + " --nats-listen " + host).exits(1).says("cannot listen on " + host)
	l.start(worker + "nats://" + right + "@" + host)
	coordinator.exits(0)
	l.sameAsLocal("out", experiment)

	outputs, _ := filepath.Glob(filepath.Join(l.dir, "output*"))
	results, _ := filepath.Glob(filepath.Join(l.dir, "out", "*"))
	if len(results) != 4 {
		t.Errorf("the folder holds %q, want its four files and no more", results)
	}
	for _, file := range append(outputs, results...) {
		if data, err := os.ReadFile(file); err != nil || strings.Contains(string(data), "secret") {
			t.Errorf("%s (%v) holds %s", file, err, data)
		}
	}
}

func TestServerWithoutJetStream(t *testing.T) {
	l := newLab(t)
	host := l.start(natsServer + " -a 127.0.0.1 -p -1").says(`(?s)client connections on (\S+).*Server is ready`)
	l.start(experiment + " --nats " + host).exits(1).says("nats-server -js")
}

func TestIdleWorkerEnds(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	l.start("NATS_URL=" + url + " grasp worker --idle-limit 50ms").exits(0)
}

func TestSolve(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	solve := func(arguments string) (result grasp.Result) {
		l.must(json.Unmarshal([]byte(l.read(l.start("grasp solve --json "+arguments).exits(0).stdout)), &result))
		return result
	}
	l.start("grasp worker --nats " + url)
	const search = "1.txt -k 12 --constructor randomized:alpha=1 --local-search none --iterations 2"
	var want grasp.Result
	for seed := 3; seed < 9; seed++ {
		if local := solve(fmt.Sprint(search, " --seed ", seed)); local.Value > want.Value {
			want = local
		}
	}
	got := solve(search + " --seed 3 --runs 6 --nats " + url)
	if got.Seed != want.Seed || !slices.Equal(got.Selected, want.Selected) || got.Bound < got.Value || got.Bound > want.Bound {
		t.Errorf("got %+v, want the best of the local searches, %+v", got, want)
	}
	if got := solve("1.txt -k 1 --runs 5000 --nats " + url); !got.Optimal || got.Seed != 1 {
		t.Errorf("got %+v, want the first search's proof", got)
	}
}

func TestSolveInterruptedWithoutWorkers(t *testing.T) {
	l := newLab(t)
	solve := l.start("grasp solve 1.txt -k 12 --json --nats-listen localhost:0")
	solve.says("sending 10 runs")
	var result grasp.Result
	l.must(json.Unmarshal([]byte(l.read(solve.interrupt().stdout)), &result))
	if len(result.Selected) != 12 {
		t.Errorf("got %+v, want a full answer", result)
	}
	if left, _ := filepath.Glob(filepath.Join(l.dir, "grasp-nats-*")); len(left) > 0 {
		t.Errorf("the server left %q", left)
	}
}
