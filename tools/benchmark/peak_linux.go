package main

import (
	"os"
	"runtime/debug"
	"syscall"
)

func peakBytes(state *os.ProcessState) int64 {
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		return 1024 * int64(usage.Maxrss) //nolint:unconvert // It is an int32 on 32-bit systems.
	}
	return 0
}

// forgetPeak lowers this process's peak to what it needs now, since a child's starts from it.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // Without it, a child's peak may only be too high.
}
