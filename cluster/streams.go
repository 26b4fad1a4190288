package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go/jetstream"
)

// streams are an experiment's things on the server.
type streams struct {
	store   jetstream.ObjectStore
	tasks   jetstream.Stream
	results jetstream.Consumer
}

// reconcile makes the server hold each open job, as a task or as a result, and no
// other task. It serves alike for a start, a resumption and a server that has lost data.
func (r *coordination) reconcile(ctx context.Context) (s streams, err error) {
	room, err := r.room(ctx)
	if err != nil {
		return s, err
	}
	if s.store, err = r.js.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: r.id.bucket(), MaxBytes: room.store}); err != nil {
		return s, err
	}
	results, err := r.workQueue(ctx, r.id.resultStream(), r.id.resultSubject("*"), room.results)
	if err != nil {
		return s, err
	}
	if s.tasks, err = r.workQueue(ctx, r.id.taskStream(), r.id.taskSubject("*", "*"), room.tasks); err != nil {
		return s, err
	}
	jobs := slices.DeleteFunc(slices.Clone(r.jobs), func(j *job) bool { return r.open[j.key] == nil })
	if err := r.supply(ctx, s, jobs); err != nil {
		return s, err
	}

	// A worker sends its result before it gives up its task, so looking at the
	// tasks first misses no job that passes from one stream to the other.
	held := make(map[string]bool)
	for _, stream := range []jetstream.Stream{s.tasks, results} {
		info, err := stream.Info(ctx, jetstream.WithSubjectFilter(">"))
		if err != nil {
			return s, err
		}
		for subject := range info.State.Subjects {
			if key := keyOf(subject); r.open[key] != nil {
				held[key] = true
			} else if err := stream.Purge(ctx, jetstream.WithPurgeSubject(subject)); err != nil {
				return s, err
			}
		}
	}
	if err := r.publish(ctx, slices.DeleteFunc(jobs, func(j *job) bool { return held[j.key] })); err != nil {
		return s, err
	}

	// A new consumer gets at once what the last one had been sent and not acknowledged.
	const reader = "coordinator"
	if err := results.DeleteConsumer(ctx, reader); err != nil && !errors.Is(err, jetstream.ErrConsumerNotFound) {
		return s, err
	}
	s.results, err = results.CreateConsumer(ctx, jetstream.ConsumerConfig{Durable: reader, AckWait: r.AckWait})
	return s, err
}

// streamSizes are the most bytes that each stream may hold, or 0 for no limit.
type streamSizes struct{ store, tasks, results int64 }

// room sizes the streams, if the account requires that (max_bytes_required). The
// server sets so much aside, so they are no larger than the experiment needs.
func (r *coordination) room(ctx context.Context) (room streamSizes, _ error) {
	account, err := r.js.AccountInfo(ctx)
	if err != nil {
		return room, err
	}
	if !account.Limits.MaxBytesRequired && !account.Tiers["R1"].Limits.MaxBytesRequired {
		return room, nil
	}
	const (
		overhead     = 512 // what the server adds to a message: its subject, headers and a record
		largeReplies = 4   // that can wait in the store; the coordinator deletes each as it reads it
	)
	payload := r.js.Conn().MaxPayload()
	stored := func(size int64) int64 { return size + (size/min(payload, largestChunk)+4)*overhead }
	var reply int64
	counted := make(map[string]bool)
	for _, j := range r.jobs {
		if p := j.problem; !counted[p.name] {
			room.store, reply = room.store+stored(p.size), max(reply, p.largestReply()+payload/4)
			counted[p.name] = true
		}
	}
	room.store += largeReplies * stored(reply)
	for _, j := range r.jobs {
		// A task that is handed back or tried again is there twice for a moment.
		if room.tasks += 2 * (int64(len(r.message(j))) + overhead); !r.fits(j) {
			room.store += stored(int64(len(j.order)))
		}
	}
	room.results = 2 * (payload + overhead)
	// A resumed experiment has fewer jobs, but its streams may still hold the others.
	for name, size := range map[string]*int64{"OBJ_" + r.id.bucket(): &room.store, r.id.taskStream(): &room.tasks} {
		if stream, err := r.js.Stream(ctx, name); err == nil {
			*size = max(*size, stream.CachedInfo().Config.MaxBytes)
		}
	}
	return room, nil
}

func (r *coordination) workQueue(ctx context.Context, name, subjects string, maxBytes int64) (jetstream.Stream, error) {
	return r.js.CreateOrUpdateStream(ctx, jetstream.StreamConfig{
		Name: name, Subjects: []string{subjects}, Retention: jetstream.WorkQueuePolicy, Storage: jetstream.FileStorage,
		MaxBytes: maxBytes, Discard: jetstream.DiscardNew, // A full queue makes the sender wait, and loses nothing.
	})
}

// supply stores the instances of the jobs, and opens their queues.
func (r *coordination) supply(ctx context.Context, s streams, jobs []*job) error {
	stored, opened := make(map[string]bool), make(map[needs]bool)
	for _, j := range jobs {
		t := r.tasks[j.tasks[0]]
		if p := j.problem; !stored[p.name] {
			if err := upload(ctx, r.js, s.store, p.object, p.Encode); err != nil {
				return fmt.Errorf("storing %s: %w", t.Instance, err)
			}
			stored[p.name] = true
		}
		if !r.fits(j) {
			if err := uploadBytes(ctx, r.js, s.store, j.order); err != nil {
				return fmt.Errorf("storing %s: %w", t, err)
			}
		}
		if !opened[j.needs] {
			queue := j.needs.queue()
			if _, err := s.tasks.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
				Durable: queue, FilterSubject: r.id.taskSubject(queue, "*"), Description: j.needs.description(),
				AckWait: r.AckWait, MaxAckPending: -1, // The default would keep all but 1,000 cores idle.
			}); err != nil {
				return err
			}
			opened[j.needs] = true
		}
	}
	return nil
}

func (r *coordination) publish(ctx context.Context, jobs []*job) error {
	for chunk := range slices.Chunk(jobs, 500) {
		acks := make([]jetstream.PubAckFuture, len(chunk))
		for i, j := range chunk {
			var err error
			if acks[i], err = r.js.PublishAsync(r.subject(j), r.message(j)); err != nil {
				return err
			}
		}
		for _, ack := range acks {
			select {
			case <-ack.Ok():
			case err := <-ack.Err():
				return err
			case <-ctx.Done():
				return ctx.Err()
			}
		}
	}
	return nil
}

// cleanUp removes the experiment from the server, which tells workers to drop its tasks.
func (r *coordination) cleanUp(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, shutdownWait)
	defer cancel()
	remove := func() error {
		for _, err := range []error{
			r.js.DeleteStream(ctx, r.id.taskStream()),
			r.js.DeleteStream(ctx, r.id.resultStream()),
			r.js.DeleteObjectStore(ctx, r.id.bucket()),
		} {
			if err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) && !errors.Is(err, jetstream.ErrBucketNotFound) {
				return err
			}
		}
		return nil
	}
	const maxRetries = 20 // for a server that is restarting
	for retries, err := 0, remove(); err != nil; retries, err = retries+1, remove() {
		if retries == maxRetries || !sleep(ctx, retryPause) {
			r.note.printf("could not remove the streams that end in %s from %s: %v", r.id, r.Access, err)
			return
		}
	}
}
