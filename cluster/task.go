package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/grasp/grasp/compare"
)

// maxDeliveries keeps a task that kills its worker from killing them all.
const maxDeliveries = 4

// handle sees a task through. It acknowledges it only once the server has stored
// the reply, so a worker that dies at any point loses nothing.
func (s *service) handle(q *queue, msg jetstream.Msg) {
	working, stop := context.WithCancel(q.ctx)
	defer stop()
	go keepAlive(working, msg, q.info.Config.AckWait)

	r := s.attempt(q, msg)
	for q.ctx.Err() == nil {
		if s.send(q, keyOf(msg.Subject()), r) == nil {
			_ = msg.Ack() // If that is lost, the task is done twice and counted once.
			return
		}
		sleep(q.ctx, retryPause)
	}
	// The worker is leaving, or the queue is gone. The task goes back as a new
	// message, because a redelivery would count as the death of a worker.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(q.ctx), shutdownWait)
	defer cancel()
	if _, err := s.js.Publish(ctx, msg.Subject(), msg.Data(), jetstream.WithRetryAttempts(0)); err == nil {
		_ = msg.DoubleAck(ctx)
	}
}

// keepAlive extends a task's deadline until ctx ends, so often that a word or two may be lost.
func keepAlive(ctx context.Context, msg jetstream.Msg, ackWait time.Duration) {
	for sleep(ctx, max(ackWait, MinAckWait)/4) {
		_ = msg.InProgress()
	}
}

func (s *service) attempt(q *queue, msg jetstream.Msg) reply {
	if meta, err := msg.Metadata(); err == nil && meta.NumDelivered > maxDeliveries {
		return reply{Error: fmt.Sprintf("%d workers took it, and died or fell silent", maxDeliveries), Final: true}
	}
	o := s.solve(q, msg.Data())
	if o.Err != nil {
		if q.ctx.Err() == nil {
			s.note.printf("experiment %.8s: a task of %s failed: %v", q.experiment, q.needs, o.Err)
		}
		return reply{Error: o.Err.Error()}
	}
	return replyOf(o)
}

func (s *service) solve(q *queue, data []byte) compare.Outcome {
	var o order
	err := json.Unmarshal(data, &o)
	if err == nil && o.Stored != "" {
		if data, err = q.store.GetBytes(q.ctx, o.Stored); err == nil {
			err = json.Unmarshal(data, &o)
		}
	}
	if err != nil {
		return compare.Outcome{Err: fmt.Errorf("the task cannot be read: %w", err)}
	}
	solver, err := s.cache.get(string(q.experiment)+o.Object+q.kind.Name, func() (compare.Solver, error) {
		return download(q.ctx, q.store, o.Object, q.kind)
	})
	if err != nil {
		return compare.Outcome{Err: fmt.Errorf("a worker cannot load %s: %w", o.Instance, err)}
	}
	return compare.Task{Instance: o.Instance, Solver: solver, Constructor: q.needs.Constructor, LocalSearch: q.needs.LocalSearch, Config: o.config()}.Measure(q.ctx)
}

// send publishes a reply. One that is too large for a message goes by the object store.
func (s *service) send(q *queue, key string, r reply) error {
	data, err := json.Marshal(r)
	if err != nil {
		return s.send(q, key, reply{Error: err.Error()})
	}
	if int64(len(data)) > s.js.Conn().MaxPayload() {
		if err := uploadBytes(q.ctx, s.js, q.store, data); err != nil {
			return err
		}
		return s.send(q, key, reply{Object: digest(data)})
	}
	_, err = s.js.Publish(q.ctx, q.experiment.resultSubject(key), data)
	return err
}
