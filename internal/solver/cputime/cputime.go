// Package cputime measures the processor time of one run among several in a process.
//
// The system counts time by thread, and Go moves goroutines between threads. So a piece
// of work is held to its thread while it is measured, and the pieces are summed.
package cputime

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"
)

// A Meter sums the time of the work that is tracked under its context.
type Meter struct{ spent atomic.Int64 }

type meterKey struct{}

// With returns a context that carries a new meter.
func With(ctx context.Context) (context.Context, *Meter) {
	m := new(Meter)
	return context.WithValue(ctx, meterKey{}, m), m
}

// Seconds returns the sum so far. It stays 0 on a system that has no clock for a thread.
func (m *Meter) Seconds() float64 { return time.Duration(m.spent.Load()).Seconds() }

// Track counts this goroutine's time until it calls stop, if ctx carries a meter.
func Track(ctx context.Context) (stop func()) {
	m, ok := ctx.Value(meterKey{}).(*Meter)
	if !ok {
		return func() {}
	}
	runtime.LockOSThread()
	began := threadTime()
	return func() {
		m.spent.Add(int64(threadTime() - began))
		runtime.UnlockOSThread()
	}
}
