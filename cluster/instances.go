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

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/internal/solver/plugin"
)

// An object is a problem's place in the object store.
type object struct {
	name string // the hash of its content
	size int64
}

// A shipment is a problem that goes to the workers.
type shipment struct {
	Portable
	object
	kind string
}

func shipmentOf(p Portable) (*shipment, error) {
	info, err := p.Identify()
	if err != nil {
		return nil, err
	}
	sum, size := sha256.New(), new(byteCount)
	err = p.Encode(io.MultiWriter(sum, size))
	return &shipment{p, object{hex.EncodeToString(sum.Sum(nil)), int64(*size)}, info.Kind}, err
}

// largestReply bounds the bytes that the items of an answer take. A problem may tell how
// many it has; else they are taken to need no more room than the problem does.
func (s *shipment) largestReply() int64 {
	const bytesPerItem = 9
	if p, ok := s.Portable.(interface{ NumSets() int }); ok {
		return int64(p.NumSets()) * bytesPerItem
	}
	return s.size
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
func download(ctx context.Context, store jetstream.ObjectStore, name string, kind Kind) (compare.Solver, error) {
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
	var p compare.Solver
	err = plugin.Protect(func() (err error) {
		p, err = kind.Decode(io.TeeReader(object, sum))
		return err
	})
	if err == nil { // Decode may have left the end unread.
		_, err = io.Copy(sum, object)
	}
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
	get  func() (compare.Solver, error)
}

// get loads a problem once, however many ask for it. It forgets a failure.
func (s *cache) get(name string, load func() (compare.Solver, error)) (compare.Solver, error) {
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
