package main

import (
	"os"
	"runtime/debug"

	"github.com/corrclust/corrclust/internal/core/memory"
	"github.com/corrclust/corrclust/spec"
)

// tuneHeap fits the process's heap to work on g. The library leaves that to the
// program that imports it.
func tuneHeap(g *spec.Graph) {
	// The heap is a few large arrays, which are cheap to trace, so on a large graph
	// it need not double between collections.
	const largeEdges, largeGCPercent = 2_000_000, 10
	if g.Edges() >= largeEdges && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(largeGCPercent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		memory.CollectBeforeTheCap()
	}
	useHugePages(g)
}
