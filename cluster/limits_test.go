package cluster_test

import (
	"errors"
	"strconv"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/grasp/grasp/cluster"
	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
)

// largeTask has a start, and so an answer, whose numbers take 169,000 bytes.
func largeTask(l lab) []compare.Task {
	const sets = 30_000
	b, config := problem.NewBuilder(), grasp.Config{Iterations: 1}
	for i := range sets {
		config.Start = append(config.Start, b.AddSet(strconv.Itoa(i), strconv.Itoa(i)))
	}
	p, err := b.Build(problem.AtMost(sets))
	l.must(err)
	return tasksOf(p, 6, config)
}

// account configures a server with one account, which has these limits and needs no login.
func account(limits string) string {
	return "accounts { A { jetstream { " + limits + " }, users: [{user: me, password: mine}] } }\nno_auth_user: me\n"
}

func TestServersWithLimits(t *testing.T) {
	const small = "max_payload: 64000\n" // less than a chunk of the object store, too
	for name, config := range map[string]string{
		"small messages":                 small,
		"sizes required":                 account("max_bytes_required: true, max_file: 20MB"),
		"small messages, sizes required": small + account("max_bytes_required: true, max_file: 20MB"),
	} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.write("limits.conf", config)
			_, url := l.server("-c limits.conf")
			access := cluster.Access{URL: url}
			serve(t, cluster.Worker{Access: access})
			for _, o := range execute(t, cluster.Coordinator{Access: access}, largeTask(l)) {
				if o.Result.Value != o.Result.Total {
					t.Errorf("got %v, want %v", o.Result.Value, o.Result.Total)
				}
			}
			l.leftClean(url)
		})
	}
}

func TestRefusalIsNotRetried(t *testing.T) {
	for _, limits := range []string{"max_bytes_required: true, max_file: 100KB", "max_streams: 1"} {
		t.Run(limits, func(t *testing.T) {
			l := newLab(t)
			l.write("limits.conf", account(limits))
			_, url := l.server("-c limits.conf")
			c := cluster.Coordinator{Access: cluster.Access{URL: url}, Note: func(line string) { t.Errorf("the coordinator says %q", line) }}
			err := c.Execute(t.Context(), largeTask(l), func(compare.Outcome) error { return nil })
			if _, ok := errors.AsType[*jetstream.APIError](err); !ok {
				t.Errorf("got %v, want the server's refusal", err)
			}
		})
	}
}

func TestShortAckWaitSparesHealthyWorkers(t *testing.T) {
	l := newLab(t)
	_, url := l.server("")
	l.start("grasp worker --workers 8 --nats " + url)
	l.start("grasp solve 1.txt -k 12 --runs 2 --local-search swap --no-bound --time-limit 300ms --nats-ack-wait 5ms --nats " + url).
		exits(0).says("an ack wait of 5ms would take healthy workers for dead; using 1s")
}

func TestListenWithAPassword(t *testing.T) {
	for name, token := range map[string]string{"alone": "", "beside a token": "NATS_TOKEN=other "} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			coordinator := l.start(token + "NATS_USER=me NATS_PASSWORD=mine " + oneProbe + " --nats-listen 127.0.0.1:0")
			url := coordinator.says(`grasp worker --nats (\S+)`)
			for _, login := range []string{"", "NATS_USER=me ", "NATS_USER=me NATS_PASSWORD=wrong ", "NATS_USER=you NATS_PASSWORD=mine ", "NATS_TOKEN=mine "} {
				l.start(login + worker + url).exits(1).says("(?i)authorization violation")
			}
			l.start("NATS_USER=me NATS_PASSWORD=mine " + worker + url)
			coordinator.exits(0)
			l.start("NATS_USER=me " + oneProbe + " --nats-listen 127.0.0.1:0").exits(2).says("both a user and a password")
		})
	}
}
