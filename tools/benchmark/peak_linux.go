package main

import (
	"os"
	"syscall"
)

func peakBytes(state *os.ProcessState) int64 {
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		return 1024 * int64(usage.Maxrss) //nolint:unconvert // It is an int32 on 32-bit systems.
	}
	return 0
}
