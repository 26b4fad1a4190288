package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

// Instances travel in the json format, which keeps the order of sets and elements,
// so that a set's number means the same at both ends.
func encodeProblem(w io.Writer, p *problem.Problem) error {
	_, err := format.Write(w, p, format.WriteOptions{Format: format.JSON})
	return err
}

// decodeProblem reads as it would a user's file: within the limits.
func decodeProblem(r io.Reader, limits format.Limits) (*problem.Problem, error) {
	in, err := format.Read(r, "the instance", format.Options{Format: format.JSON, Limits: limits})
	if err != nil {
		return nil, err
	}
	return in.Build(in.Limit)
}

// An object is a problem's place in the object store.
type object struct {
	name string // the hash of its content
	size int64
}

func objectOf(p *problem.Problem) (object, error) {
	sum, size := sha256.New(), new(byteCount)
	err := encodeProblem(io.MultiWriter(sum, size), p)
	return object{hex.EncodeToString(sum.Sum(nil)), int64(*size)}, err
}

type byteCount int64

func (n *byteCount) Write(data []byte) (int, error) {
	*n += byteCount(len(data))
	return len(data), nil
}

// transferTime is generous for an object of so many bytes. It is there to end a
// transfer whose server has gone.
func transferTime(bytes int) time.Duration {
	return 20*time.Second + time.Duration(bytes)*time.Microsecond
}

// largestChunk is the object store's default, which a server may not allow.
const largestChunk = 128 << 10

// upload stores an object, unless it is there already.
func upload(ctx context.Context, js jetstream.JetStream, store jetstream.ObjectStore, o object, write func(io.Writer) error) error {
	if _, err := store.GetInfo(ctx, o.name); !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, transferTime(int(min(o.size, 1<<30))))
	defer cancel()
	r, w := io.Pipe()
	defer r.Close()
	go func() { w.CloseWithError(write(w)) }()
	chunk := uint32(min(js.Conn().MaxPayload(), largestChunk))
	_, err := store.Put(ctx, jetstream.ObjectMeta{Name: o.name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: chunk}}, r)
	return err
}

// uploadBytes stores a message that is too large to send, under its digest.
func uploadBytes(ctx context.Context, js jetstream.JetStream, store jetstream.ObjectStore, data []byte) error {
	return upload(ctx, js, store, object{digest(data), int64(len(data))}, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// download fetches a problem, and checks it against its name.
func download(ctx context.Context, store jetstream.ObjectStore, name string, limits format.Limits) (*problem.Problem, error) {
	info, err := store.GetInfo(ctx, name)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, transferTime(int(min(info.Size, 1<<30))))
	defer cancel()
	object, err := store.Get(ctx, name)
	if err != nil {
		return nil, err
	}
	defer object.Close()
	sum := sha256.New()
	p, err := decodeProblem(io.TeeReader(object, sum), limits)
	if err == nil && hex.EncodeToString(sum.Sum(nil)) != name {
		return nil, fmt.Errorf("object %s does not have that hash", name)
	}
	return p, err
}

// A cache keeps the problems that were used last. It is safe for concurrent use.
type cache struct {
	room  int
	mu    sync.Mutex
	items []*cached // the latest first
}

type cached struct {
	name string
	get  func() (*problem.Problem, error)
}

// get loads a problem once, however many ask for it. It forgets a failure.
func (s *cache) get(name string, load func() (*problem.Problem, error)) (*problem.Problem, error) {
	s.mu.Lock()
	item := &cached{name, sync.OnceValues(load)}
	if i := slices.IndexFunc(s.items, func(other *cached) bool { return other.name == name }); i >= 0 {
		item = s.items[i]
		s.items = slices.Delete(s.items, i, i+1)
	}
	s.items = slices.Insert(s.items[:min(len(s.items), s.room-1)], 0, item)
	s.mu.Unlock()

	p, err := item.get()
	if err != nil {
		s.drop(func(other *cached) bool { return other == item })
	}
	return p, err
}

func (s *cache) drop(unwanted func(*cached) bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.items = slices.DeleteFunc(s.items, unwanted)
}
