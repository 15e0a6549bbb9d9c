// Package memory tells how much more memory the process can get, so that input
// which cannot fit is refused with a message. Go cannot recover from running out.
package memory

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// Check returns an error if the process cannot get that many more bytes. Where
// the system does not tell, anything fits.
func Check(bytes int64) error {
	const small = 16 << 20 // not worth asking about
	if bytes < small {
		return nil
	}
	if left := room(); bytes > left {
		return fmt.Errorf("about %d MB more memory is needed, and %d MB is left", bytes/1e6, max(left, 0)/1e6)
	}
	return nil
}

// CollectBeforeTheCap makes the collector work harder as the process nears its
// limit, so that garbage does not end a run that fits. It is for programs.
func CollectBeforeTheCap() {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	// One long list may be allocated before the collector can react.
	debug.SetMemoryLimit(int64(stats.HeapInuse) + max(room(), 0)/4*3)
}
