package cluster

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// The tests in this file open no socket.

func TestOnlyLoopbackGoesWithoutAToken(t *testing.T) {
	for address, loopback := range map[string]bool{
		"127.0.0.1:4222": true, "127.1.2.3:0": true, "[::1]:4222": true, "localhost:4222": true,
		":4222": false, "0.0.0.0:4222": false, "[::]:4222": false, "192.0.2.1:4222": false, "localhost.invalid:4222": false,
	} {
		if err := (ServerOptions{Address: address}).Check(); (err == nil) != loopback {
			t.Errorf("%s without a token: got %v", address, err)
		}
		if err := (ServerOptions{Address: address, Token: "t"}).Check(); err != nil {
			t.Errorf("%s with a token: got %v", address, err)
		}
	}
	for _, address := range []string{"", "4222", "127.0.0.1", "127.0.0.1:99999", "127.0.0.1:-1", "secret@127.0.0.1:4222", "nats://secret@127.0.0.1:4222"} {
		if err := (ServerOptions{Address: address, Token: "t"}).Check(); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%q: got %v, want an error without the secret", address, err)
		}
	}
}

func TestAccessShowsNoSecret(t *testing.T) {
	const invalid = "an invalid URL"
	for url, want := range map[string]string{
		"127.0.0.1:4222":             "nats://127.0.0.1:4222",
		"tls://me:secret@a.invalid":  "tls://a.invalid",
		"secret@a.invalid, secret@b": "nats://a.invalid,nats://b",
		"nats://me:se%2Fcret@a:1":    "nats://a:1",
		"nats://me:12/secret@a":      invalid,
		"nats://secret#1@a":          invalid,
		"nats://secret,more@a":       invalid,
		"nats://me@secret/more@a":    invalid,
		"nats://me:secret%zz@a":      invalid,
		"nats://me:secret":           invalid,
		"":                           invalid,
	} {
		a := Access{URL: url, Token: "secret", Password: "secret"}
		if got := fmt.Sprintf("%v %+v %#v", a, a, a); got != want+" "+want+" "+want {
			t.Errorf("%q prints as %s, want %s", url, got, want)
		}
	}
	for _, a := range []Access{{Credentials: "secret"}, {NKey: "secret"}, {Key: "secret"}} {
		if _, err := a.options(); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("a secret in place of a file's name: got %v", err)
		}
	}
}

// A worker that solves what it was sent gets the local result, and the recount
// restores the rest of it.
func TestThereAndBack(t *testing.T) {
	testkit.Problems(t, 200, 12, func(p *problem.Problem, _ *rand.Rand) {
		var sent bytes.Buffer
		if err := (coverage{p}).Encode(&sent); err != nil {
			t.Fatal(err)
		}
		received, err := Worker{}.coverageKind().Decode(&sent)
		if err != nil {
			t.Fatal(err)
		}
		config := grasp.Config{LocalSearch: localsearch.Swap{}, Iterations: 3, NoBound: true}
		want, err := grasp.Run(t.Context(), p, config)
		remote, remoteErr := received.Solve(t.Context(), compare.Task{Config: config})
		if err != nil || remoteErr != nil {
			t.Fatal(err, remoteErr)
		}
		got, err := replyOf(compare.Outcome{Result: remote}).recount(compare.Task{Config: config}, coverage{p})
		if err != nil || !slices.Equal(got.Selected, want.Selected) || got.Value != want.Value || got.Cost != want.Cost || got.Optimal != want.Optimal {
			t.Errorf("got %+v (%v), want %+v", got, err, want)
		}
	})
}

func TestRecountRefusesWrongAnswers(t *testing.T) {
	b := problem.NewBuilder()
	in, good, other, out := b.AddSet("in", "a"), b.AddSet("good", "b", "c"), b.AddSet("other", "d"), b.AddSet("out", "e", "f")
	b.Include("in")
	b.Exclude("out")
	p, err := b.Build(problem.AtMost(2))
	if err != nil {
		t.Fatal(err)
	}
	for name, spoil := range map[string]func(r *reply){
		"":                 func(*reply) {},
		"a higher value":   func(r *reply) { r.Result.Value = 4 },
		"a low bound":      func(r *reply) { r.Result.Bound = 2 },
		"another seed":     func(r *reply) { r.Result.Seed = 1 },
		"an unknown set":   func(r *reply) { r.Sets[0] = 4 },
		"a negative set":   func(r *reply) { r.Sets[0] = -1 },
		"an excluded set":  func(r *reply) { r.Sets[0] = out },
		"a repeated set":   func(r *reply) { r.Sets[0], r.Result.Value = in, 1 },
		"no included set":  func(r *reply) { r.Sets[1] = other },
		"one set too many": func(r *reply) { r.Sets, r.Result.Value = append(r.Sets, other), 4 },
		"a negative time":  func(r *reply) { r.Result.Seconds = -1 },
		"nothing":          func(r *reply) { *r = reply{} },
	} {
		r := reply{Sets: []problem.Set{good, in}, Result: grasp.Result{Value: 3, Bound: 4, Iterations: 1}}
		spoil(&r)
		if _, err := r.recount(compare.Task{}, coverage{p}); (err == nil) != (name == "") {
			t.Errorf("a reply with %q: got %v", name, err)
		}
	}
}
