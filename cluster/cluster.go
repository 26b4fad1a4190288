// Package cluster carries out the tasks of package compare on many machines,
// through a NATS server with JetStream.
//
// A [Coordinator] gives each experiment three things of its own on the server: an
// object store with its instances, a work queue of tasks, and a stream of results.
// Any number of [Worker] processes serve all experiments, and may come and go.
//
// The task stream has one consumer for each algorithm, which names the kind of problem,
// the strategies and the version that it needs. A worker pulls only from those that it
// can serve, so it never holds a task that it must give back.
package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/problem"
)

// An experiment is the id from which its names on the server derive.
type experiment string

const (
	taskStreamPrefix = "GRASP_TASKS_"
	allTaskSubjects  = "grasp.tasks.>"
)

func (e experiment) bucket() string       { return "GRASP_" + string(e) }
func (e experiment) taskStream() string   { return taskStreamPrefix + string(e) }
func (e experiment) resultStream() string { return "GRASP_RESULTS_" + string(e) }

func (e experiment) taskSubject(queue, key string) string {
	return "grasp.tasks." + string(e) + "." + queue + "." + key
}

func (e experiment) resultSubject(key string) string { return "grasp.results." + string(e) + "." + key }

// keyOf returns the key of the task that a subject is about.
func keyOf(subject string) string { return subject[strings.LastIndexByte(subject, '.')+1:] }

// digest names some content.
func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}

// needs are what a worker must have to serve a queue. They are its consumer's
// description, since consumers have no metadata before version 2.10 of the server.
type needs struct {
	Format      int    `json:"format_version"`
	Version     string `json:"version"`
	Kind        string `json:"kind,omitempty"`
	Constructor string `json:"constructor"`
	LocalSearch string `json:"local_search"`
}

// wireFormat changes whenever a worker of the one before would misread a task.
const wireFormat = 3

func (n needs) description() string {
	data, _ := json.Marshal(n) // Strings and numbers always can be.
	return string(data)
}

func needsOf(consumer *jetstream.ConsumerInfo) (n needs) {
	_ = json.Unmarshal([]byte(consumer.Config.Description), &n) // What cannot be read has format 0, which nobody serves.
	return n
}

func (n needs) queue() string { return digest([]byte(n.description())) }

func (n needs) String() string {
	if n.Kind != "" {
		return n.Constructor + " / " + n.LocalSearch + " for " + n.Kind
	}
	return n.Constructor + " / " + n.LocalSearch
}

// An order is a task as it travels. Its queue says which strategies it uses.
type order struct {
	Instance    string        `json:"instance"`
	Object      string        `json:"object"` // the problem's name in the object store: its SHA-256
	Start       []problem.Set `json:"start,omitempty"`
	Iterations  int           `json:"iterations,omitempty"`
	TimeLimit   time.Duration `json:"time_limit_ns,omitempty"`
	Stall       int           `json:"stall,omitempty"`
	Target      float64       `json:"target,omitempty"`
	IgnoreProof bool          `json:"ignore_proof,omitempty"`
	Seed        uint64        `json:"seed"`
	compare.Switches
	// Stored names the object that holds an order too large for a message.
	Stored string `json:"stored,omitempty"`
}

func encodeOrder(t compare.Task, object string) ([]byte, error) {
	if len(t.Config.With) > 0 {
		return nil, errors.New("a worker knows local searches only by name; use localsearch.AutoWith in place of Config.With")
	}
	c := t.Config
	return json.Marshal(order{
		t.Instance, object, c.Start, c.Iterations, c.TimeLimit, c.Stall, c.Target, c.IgnoreProof, c.Seed,
		compare.Switches{NoBound: c.NoBound, Relink: c.Relink, NoRelink: c.NoRelink, NoReactive: c.NoReactive}, "",
	})
}

// config lacks the strategies. A task has one core.
func (o order) config() grasp.Config {
	return grasp.Config{
		Start: o.Start, Iterations: o.Iterations, TimeLimit: o.TimeLimit, Stall: o.Stall, Target: o.Target,
		IgnoreProof: o.IgnoreProof, Seed: o.Seed, Workers: 1,
		NoBound: o.NoBound, Relink: o.Relink, NoRelink: o.NoRelink, NoReactive: o.NoReactive,
	}
}

// A reply is a worker's word on a task: a result, an error, or the name of the
// object that holds a reply too large for a message.
type reply struct {
	Sets   []problem.Set `json:"sets,omitempty"`  // best first
	Result grasp.Result  `json:"result,omitzero"` // without Selected, which the recount fills in
	CPU    float64       `json:"cpu_seconds,omitempty"`
	Error  string        `json:"error,omitempty"`
	Final  bool          `json:"final,omitempty"` // another try would be no use
	Object string        `json:"object,omitempty"`
}

func replyOf(o compare.Outcome) reply {
	r := reply{Sets: o.Result.Sets(), Result: o.Result, CPU: o.CPUSeconds}
	r.Result.Selected = nil
	return r
}

// recount turns a reply into the result of a task. Its times cannot be checked.
func (r reply) recount(t compare.Task, p Portable) (result grasp.Result, err error) {
	result = r.Result
	if result.Seed != t.Config.Seed || result.Iterations < 1 || min(result.Seconds, result.BestSeconds, r.CPU) < 0 {
		return grasp.Result{}, errors.New("it is not the result of that task")
	}
	result.Selected = make([]grasp.Pick, len(r.Sets))
	for i, set := range r.Sets {
		result.Selected[i].Set = set
	}
	err = plugin.Protect(func() (err error) {
		result, err = p.Recount(result)
		return err
	})
	return result, err
}

// sleep reports whether it slept to the end.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}

// shutdownWait is how long a slow server may delay an end: a worker that hands back a
// task, or a coordinator that cleans up. One that is away fails calls at once.
const shutdownWait = 30 * time.Second

// retryPause is the time between attempts to reach a server that is away.
const retryPause = 250 * time.Millisecond
