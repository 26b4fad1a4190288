package cluster

import (
	"context"
	"encoding/json"
	"reflect"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// A delivery stands in for a task's message.
type delivery struct {
	jetstream.Msg
	number   uint64
	extended []time.Time
}

func (d *delivery) Data() []byte { return nil }

func (d *delivery) Metadata() (*jetstream.MsgMetadata, error) {
	return &jetstream.MsgMetadata{NumDelivered: d.number}, nil
}

func (d *delivery) InProgress() error {
	d.extended = append(d.extended, time.Now())
	return nil
}

func TestADeadlineIsExtendedInGoodTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		msg, last := new(delivery), time.Now()
		keepAlive(ctx, msg, DefaultAckWait)
		for _, now := range append(msg.extended, time.Now()) {
			if silence := now.Sub(last); silence > DefaultAckWait/3 {
				t.Fatalf("the worker was silent for %s of %s", silence, DefaultAckWait)
			}
			last = now
		}
	})
}

func TestOnlyTheFifthDeliveryIsGivenUp(t *testing.T) {
	for number, want := range map[uint64]bool{1: false, 4: false, 5: true} {
		if got := new(service).attempt(&queue{ctx: t.Context()}, &delivery{number: number}); got.Final != want {
			t.Errorf("delivery %d: got %+v", number, got)
		}
	}
}

// A setting that an order lacks would make a worker's answer differ from the local one.
func TestEverySettingTravels(t *testing.T) {
	sent := grasp.Config{
		Start: []problem.Set{1}, Iterations: 2, TimeLimit: 3, Stall: 4, Target: 5, IgnoreProof: true, Seed: 6, Workers: 1,
		NoBound: true, Relink: true, NoRelink: true, NoReactive: true,
	}
	for field, value := range reflect.ValueOf(sent).Fields() {
		if stays := []string{"Constructor", "LocalSearch", "With", "Progress", "Logger"}; value.IsZero() && !slices.Contains(stays, field.Name) {
			t.Errorf("Config.%s is new: give it a place in an order, and a value here", field.Name)
		}
	}
	data, err := encodeOrder(compare.Task{Config: sent}, "")
	var o order
	if err == nil {
		err = json.Unmarshal(data, &o)
	}
	if err != nil || !reflect.DeepEqual(o.config(), sent) {
		t.Errorf("got %+v (%v), want %+v", o.config(), err, sent)
	}
	if _, err := encodeOrder(compare.Task{Config: grasp.Config{With: []localsearch.LocalSearch{localsearch.Swap{}}}}, ""); err == nil {
		t.Error("Config.With cannot travel, and was dropped in silence")
	}
}
