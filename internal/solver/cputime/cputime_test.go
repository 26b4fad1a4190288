//go:build linux || darwin || freebsd

package cputime

import (
	"testing"
	"time"
)

func TestWorkCountsAndSleepDoesNot(t *testing.T) {
	const work = 5 * time.Millisecond
	ctx, m := With(t.Context())
	stop := Track(ctx)
	for began := threadTime(); threadTime()-began < work; {
		continue
	}
	time.Sleep(20 * work)
	stop()
	if got := m.Seconds(); got < work.Seconds() || got > 10*work.Seconds() {
		t.Errorf("%s of work and %s of sleep count as %g s", work, 20*work, got)
	}
}
