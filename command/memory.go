package command

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// collectAfter frees what a step on a large instance has left, so that the next
// step reuses it. Left alone, the heap would grow to twice the size first.
func collectAfter(size int) {
	if size > 150_000 {
		runtime.GC()
	}
}

// paceCollector lets garbage grow to about 64 MB between collections, where Go would
// allow as much as is in use. That spares a small problem's workers from stopping
// all the time, and a large problem from doubling its memory. GOGC overrides it.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		pace("/memory/classes/heap/objects:bytes")
		keepPace.Do(paceAfterEachCollection)
	}
}

var keepPace sync.Once

// paceAfterEachCollection follows a search that comes to hold much more than its problem did.
func paceAfterEachCollection() {
	runtime.AddCleanup(new(*int), func(struct{}) { // With a pointer, it shares its memory with nothing that lives on.
		pace("/gc/heap/live:bytes")
		paceAfterEachCollection()
	}, struct{}{})
}

// pace takes the metric of the memory that is in use.
func pace(inUse string) {
	const garbage = 64 << 20
	heap := []metrics.Sample{{Name: inUse}}
	metrics.Read(heap)
	debug.SetGCPercent(int(min(max(100*garbage/(heap[0].Value.Uint64()+1), 25), 400)))
}
