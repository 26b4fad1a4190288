//go:build !linux && !darwin && !freebsd

package cputime

import "time"

// Windows counts a thread's time in ticks of 16 ms, which is longer than most iterations.
func threadTime() time.Duration { return 0 }
