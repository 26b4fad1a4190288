package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/grasp/grasp/compare"
)

// DefaultAckWait is the default of [Coordinator.AckWait].
const DefaultAckWait = 10 * time.Second

// MinAckWait is the least [Coordinator.AckWait], to which a shorter one is raised. A
// healthy worker whose cores are all busy may well be silent for a part of it.
const MinAckWait = time.Second

const (
	maxTries        = 3 // of a task that ends in an error or a wrong answer
	maxServerErrors = 8 // errors in a row from a server that is connected
)

// A Coordinator is the [compare.Executor] that hands tasks to workers. Each task
// runs on one core, with the strategies that the worker makes from their names.
type Coordinator struct {
	Access Access
	// Name keeps the experiment apart from others on the server. After a kill, a
	// coordinator of the same name takes over its queue and the results that have
	// come in since. The default is a name that is never used again.
	Name string
	// Version must be that of the workers.
	Version string
	// AckWait is how long a worker may be silent before its task goes to another. It
	// does not limit the length of a task.
	AckWait time.Duration
	// Note is told, in a line, of waits and retries. It may be nil, and must be safe
	// for concurrent use.
	Note func(string)
}

// Execute sends out the tasks and waits for them, through restarts of the server
// and for as long as there are no workers. It recounts every answer. When it
// returns, for whatever reason, it removes the experiment from the server.
func (c Coordinator) Execute(ctx context.Context, tasks []compare.Task, done func(compare.Outcome) error) error {
	r := &coordination{
		Coordinator: c, note: c.Note, tasks: tasks, done: done,
		id:   experiment(digest([]byte(cmp.Or(c.Name, rand.Text())))),
		open: make(map[string]*job),
	}
	if r.AckWait = cmp.Or(c.AckWait, DefaultAckWait); r.AckWait < MinAckWait {
		r.note.printf("an ack wait of %s would take healthy workers for dead; using %s", r.AckWait, MinAckWait)
		r.AckWait = MinAckWait
	}
	if err := r.prepare(); err != nil {
		return err
	}
	var err error
	if r.js, err = c.Access.connect(ctx, 0, r.note); err != nil {
		return err
	}
	defer r.js.Conn().Close()
	defer r.cleanUp(context.WithoutCancel(ctx))

	for serverErrors := 0; len(r.open) > 0; {
		open := len(r.open)
		err := r.serve(ctx)
		if stop := cmp.Or(r.refusal, ctx.Err(), c.Access.closed(r.js.Conn())); stop != nil {
			return stop
		}
		if err == nil {
			serverErrors = 0
			continue
		}
		if len(r.open) < open || !r.js.Conn().IsConnected() {
			serverErrors = 0
		}
		if serverErrors++; serverErrors == maxServerErrors || isRefusal(err) {
			return fmt.Errorf("%s: %w", c.Access, err)
		}
		if serverErrors > 1 { // One error may be no more than the server going away.
			r.note.printf("%s: %v; trying again", c.Access, err)
		}
		sleep(ctx, retryPause<<(serverErrors-1))
	}
	return nil
}

// isRefusal reports whether the server will never take what it was asked to, since it
// is against its rules or beyond its limits.
func isRefusal(err error) bool {
	const noStorage, noMemory jetstream.ErrorCode = 10047, 10028 // which come with status 500
	const noPeers jetstream.ErrorCode = 10005                    // has status 400, but passes once a cluster is up
	api, ok := errors.AsType[*jetstream.APIError](err)
	return errors.Is(err, nats.ErrMaxPayload) ||
		ok && (api.Code == http.StatusBadRequest && api.ErrorCode != noPeers || api.ErrorCode == noStorage || api.ErrorCode == noMemory)
}

// A coordination is one call of Execute.
type coordination struct {
	Coordinator
	note    notifier
	js      jetstream.JetStream
	id      experiment
	tasks   []compare.Task
	done    func(compare.Outcome) error
	refusal error // from done

	jobs []*job          // in the order of the tasks
	open map[string]*job // by key, until they have an outcome
}

// A job is a task on the server. Its key is a hash of all that decides its answer.
type job struct {
	key      string
	tasks    []int // those that are the same in every way share it
	needs    needs
	problem  *shipment
	order    []byte
	failures int
}

func (r *coordination) prepare() error {
	shipments := make(map[Portable]*shipment)
	for i, t := range r.tasks {
		p, err := portable(t)
		if err != nil {
			return fmt.Errorf("%s: %w", t, err)
		}
		j, known := new(job), reflect.ValueOf(p).Comparable()
		if known {
			j.problem = shipments[p]
		}
		if j.problem == nil {
			if j.problem, err = shipmentOf(p); err != nil {
				return fmt.Errorf("%s: %w", t.Instance, err)
			}
		}
		if known {
			shipments[p] = j.problem
		}
		j.needs = needs{wireFormat, r.Version, j.problem.kind, t.Constructor, t.LocalSearch}
		if j.order, err = encodeOrder(t, j.problem.name); err != nil {
			return fmt.Errorf("%s: %w", t, err)
		}
		if j.key = digest(append([]byte(j.needs.queue()), j.order...)); r.open[j.key] == nil {
			r.open[j.key], r.jobs = j, append(r.jobs, j)
		}
		r.open[j.key].tasks = append(r.open[j.key].tasks, i)
	}
	return nil
}

// serve brings the server up to date, and collects results until all are in, or
// until the server may have lost something.
func (r *coordination) serve(ctx context.Context) error {
	reconnects := r.js.Conn().Stats().Reconnects
	s, err := r.reconcile(ctx)
	if err != nil {
		return err
	}
	for quiet := 0; len(r.open) > 0 && r.js.Conn().Stats().Reconnects == reconnects; {
		received, err := r.collect(ctx, s)
		if err != nil {
			return err
		}
		if quiet++; received > 0 {
			quiet = 0
			continue
		}
		if info, err := s.tasks.Info(ctx); err != nil || info.State.Msgs == 0 {
			return err
		}
		if quiet == 3 || quiet%60 == 0 {
			r.noteWaiting(ctx, s)
		}
	}
	return nil
}

// collect takes results as they come, for a second at most.
func (r *coordination) collect(ctx context.Context, s streams) (received int, err error) {
	waiting, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	batch, err := s.results.Fetch(min(len(r.open), 500), jetstream.FetchContext(waiting))
	if err != nil {
		return 0, err
	}
	for msg := range batch.Messages() {
		received++
		// Delivery is at least once. A job that is not open has been counted.
		if j := r.open[keyOf(msg.Subject())]; j != nil {
			if err := r.settle(ctx, s, j, msg.Data()); err != nil {
				return received, err
			}
		}
		_ = msg.Ack() // If that is lost, the result comes again.
	}
	if err := batch.Error(); !errors.Is(err, context.DeadlineExceeded) {
		return received, cmp.Or(err, ctx.Err())
	}
	return received, ctx.Err()
}

// settle gives a job its outcome, or sends it out again.
func (r *coordination) settle(ctx context.Context, s streams, j *job, data []byte) error {
	var answer reply
	fault := json.Unmarshal(data, &answer)
	if fault == nil && answer.Object != "" {
		if data, fault = s.store.GetBytes(ctx, answer.Object); fault == nil {
			_ = s.store.Delete(ctx, answer.Object) // to make room; else it goes with the store
			fault = json.Unmarshal(data, &answer)
		}
	}
	task, outcome := r.tasks[j.tasks[0]], compare.Outcome{}
	switch {
	case fault != nil:
		outcome.Err = fmt.Errorf("the worker's reply cannot be read: %w", fault)
	case answer.Error != "":
		outcome.Err = errors.New(answer.Error)
	default:
		outcome.CPUSeconds = answer.CPU
		if outcome.Result, fault = answer.recount(task, j.problem); fault != nil {
			outcome.Err = fmt.Errorf("the worker's answer is wrong: %w", fault)
		}
	}
	if outcome.Err != nil && !answer.Final {
		if j.failures++; j.failures < maxTries {
			r.note.printf("%s: %v; trying again", task, outcome.Err)
			_, err := r.js.Publish(ctx, r.subject(j), r.message(j))
			return err
		}
		outcome.Err = fmt.Errorf("after %d tries: %w", j.failures, outcome.Err)
	}
	delete(r.open, j.key)
	for _, outcome.Task = range j.tasks {
		if r.refusal = r.done(outcome); r.refusal != nil {
			break
		}
	}
	return r.refusal
}

func (r *coordination) subject(j *job) string { return r.id.taskSubject(j.needs.queue(), j.key) }

// fits reports whether a job's order can travel as a message.
func (r *coordination) fits(j *job) bool { return int64(len(j.order)) <= r.js.Conn().MaxPayload() }

// message returns a job's order, or one that says where it is stored.
func (r *coordination) message(j *job) []byte {
	if r.fits(j) {
		return j.order
	}
	return fmt.Appendf(nil, `{"stored":%q}`, digest(j.order))
}

// noteWaiting says what is needed, if nobody is at work.
func (r *coordination) noteWaiting(ctx context.Context, s streams) {
	var idle []*jetstream.ConsumerInfo
	busy := false
	for info := range s.tasks.ListConsumers(ctx).Info() {
		if busy = busy || info.NumAckPending > 0; info.NumPending > 0 {
			idle = append(idle, info)
		}
	}
	if !busy && len(idle) > 0 {
		r.note.printf("waiting for a worker of version %s that has %s; tasks left: %d", r.Version, needsOf(idle[0]), len(r.open))
	}
}
