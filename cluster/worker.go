package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/localsearch"
)

// A Worker carries out the tasks of every experiment on a server.
type Worker struct {
	Access Access
	// Version must be that of a coordinator, for the worker to take its tasks.
	Version string
	// Kinds are the kinds of problem that it serves.
	Kinds []Kind
	// Strategies, if it is not nil, adds coverage to them. It makes the two phases from the
	// names that a task has for them, or says why it cannot.
	Strategies func(constructor, localSearch string) (construct.Constructor, localsearch.LocalSearch, error)
	// Workers is how many tasks run at once. The default is one for each core.
	Workers int
	// Limits bound the coverage instances that it accepts.
	Limits format.Limits
	// IdleLimit, if it is not 0, ends the worker after so long without a task.
	IdleLimit time.Duration
	// Note is told, in a line, of what the worker takes, leaves and fails at. It may
	// be nil, and must be safe for concurrent use.
	Note func(string)
}

const (
	startWait = 15 * time.Second // for a server that is started together with its workers
	// An idle worker asks for tasks ever more rarely, from the first pause to the last.
	firstPause, lastPause = 10 * time.Millisecond, time.Second
	// busySurvey is how often a busy worker looks for experiments that have come or gone.
	busySurvey = 2 * time.Second
)

// Run serves until ctx ends, which is no error, and then hands back the tasks that
// it has begun. It outlasts restarts of the server.
func (w Worker) Run(ctx context.Context) error {
	if w.Strategies != nil {
		w.Kinds = append(slices.Clip(w.Kinds), w.coverageKind())
	}
	if len(w.Kinds) == 0 || w.Workers < 0 || slices.ContainsFunc(w.Kinds, func(k Kind) bool { return k.Check == nil || k.Decode == nil }) {
		return errors.New("a worker needs Strategies, or Kinds that have Check and Decode, and Workers must not be negative")
	}
	js, err := w.Access.connect(ctx, startWait, w.Note)
	if ended := ctx.Err(); ended != nil && errors.Is(err, ended) {
		return nil
	} else if err != nil {
		return err
	}
	defer js.Conn().Close()
	cores := cmp.Or(w.Workers, runtime.GOMAXPROCS(0))
	s := &service{Worker: w, note: w.Note, js: js, cache: cache{room: cores + 1}}
	s.note.printf("serving %s with version %s, %d at a time", w.Access, w.Version, cores)

	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	busy, survey := make(chan struct{}, cores), time.NewTicker(busySurvey)
	defer survey.Stop()
	for pause, active := firstPause, time.Now(); ctx.Err() == nil; {
		select {
		case <-ctx.Done():
		case <-survey.C:
			s.survey(ctx)
		case busy <- struct{}{}:
			if q, msg := s.take(); msg != nil {
				running.Go(func() {
					s.handle(q, msg)
					<-busy
				})
				pause = firstPause
				continue
			}
			if <-busy; len(busy) > 0 || pause == firstPause {
				active = time.Now()
			}
			if err := w.Access.closed(js.Conn()); err != nil || w.IdleLimit > 0 && time.Since(active) >= w.IdleLimit {
				return err
			}
			sleep(ctx, pause)
			pause = min(2*pause, lastPause)
			s.survey(ctx)
		}
	}
	return nil
}

// A service is one call of Run. Its queues belong to the goroutine of that call.
type service struct {
	Worker
	note   notifier
	js     jetstream.JetStream
	cache  cache
	queues []*queue
	turn   int
}

// A queue holds the tasks of one algorithm in one experiment.
type queue struct {
	experiment experiment
	info       *jetstream.ConsumerInfo
	needs      needs

	ctx    context.Context // ends with the queue
	cancel context.CancelFunc

	consumer jetstream.Consumer // nil if this worker cannot serve it
	store    jetstream.ObjectStore
	kind     Kind

	empty bool // since the last survey
}

// is tells a queue from one that was made anew, or with another ack wait, under its name.
func (q *queue) is(info *jetstream.ConsumerInfo) bool {
	return q.info.Stream == info.Stream && q.info.Name == info.Name &&
		q.info.Created.Equal(info.Created) && q.info.Config.AckWait == info.Config.AckWait
}

// take asks the queues in turn, so that experiments and algorithms advance together.
func (s *service) take() (*queue, jetstream.Msg) {
	for range s.queues {
		s.turn = (s.turn + 1) % len(s.queues)
		q := s.queues[s.turn]
		if q.consumer == nil || q.empty {
			continue
		}
		if batch, err := q.consumer.FetchNoWait(1); err == nil {
			if msg := <-batch.Messages(); msg != nil {
				return q, msg
			}
		}
		q.empty = true
	}
	return nil, nil
}

// survey finds the queues that are new, and ends the tasks of those that are gone.
// If the server does not answer, the next survey makes up for it.
func (s *service) survey(ctx context.Context) {
	listed, err := s.list(ctx)
	if err != nil {
		return
	}
	var queues []*queue
	for _, info := range listed {
		if i := slices.IndexFunc(s.queues, func(q *queue) bool { return q.is(info) }); i >= 0 {
			s.queues[i].empty = false
			queues = append(queues, s.queues[i])
		} else if q, err := s.open(ctx, info); err == nil {
			queues = append(queues, q)
		}
	}
	for _, q := range s.queues {
		if !slices.Contains(queues, q) {
			q.cancel()
			s.cache.drop(func(item *cached) bool { return strings.HasPrefix(item.name, string(q.experiment)) })
		}
	}
	s.queues = queues
}

func (s *service) list(ctx context.Context) (consumers []*jetstream.ConsumerInfo, err error) {
	streams := s.js.StreamNames(ctx, jetstream.WithStreamListSubject(allTaskSubjects))
	var names []string
	for name := range streams.Name() {
		if strings.HasPrefix(name, taskStreamPrefix) {
			names = append(names, name)
		}
	}
	for _, name := range names {
		stream, err := s.js.Stream(ctx, name)
		if err != nil {
			return nil, err
		}
		list := stream.ListConsumers(ctx)
		for info := range list.Info() {
			consumers = append(consumers, info)
		}
		if err := list.Err(); err != nil {
			return nil, err
		}
	}
	return consumers, streams.Err()
}

// open prepares to serve a queue, or says once why this worker cannot.
func (s *service) open(ctx context.Context, info *jetstream.ConsumerInfo) (q *queue, err error) {
	q = &queue{experiment: experiment(strings.TrimPrefix(info.Stream, taskStreamPrefix)), info: info, needs: needsOf(info)}
	if q.kind, err = s.kindFor(q.needs); err != nil {
		s.note.printf("experiment %.8s: leaving %s to other workers: %v", q.experiment, q.needs, err)
	} else {
		if q.store, err = s.js.ObjectStore(ctx, q.experiment.bucket()); err != nil {
			return nil, err
		}
		if q.consumer, err = s.js.Consumer(ctx, info.Stream, info.Name); err != nil {
			return nil, err
		}
		s.note.printf("experiment %.8s: taking %s", q.experiment, q.needs)
	}
	q.ctx, q.cancel = context.WithCancel(ctx)
	return q, nil
}

// kindFor returns the kind that meets the needs of a queue, or says why none does.
func (s *service) kindFor(n needs) (Kind, error) {
	i := slices.IndexFunc(s.Kinds, func(k Kind) bool { return k.Name == n.Kind })
	switch {
	case i < 0:
		return Kind{}, fmt.Errorf("it needs a program that solves %s", cmp.Or(n.Kind, "coverage"))
	case n.Version != s.Version || n.Format != wireFormat:
		return Kind{}, fmt.Errorf("it needs version %s, and this is %s", n.Version, s.Version)
	}
	return s.Kinds[i], s.Kinds[i].Check(n.Constructor, n.LocalSearch)
}
