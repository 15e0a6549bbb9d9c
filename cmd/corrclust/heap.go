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
	if os.Getenv("GOMEMLIMIT") == "" {
		memory.CollectBeforeTheCap()
	}
	useHugePages(g)
}

// collectOften keeps a solver's heap from doubling on a large graph. It is a few large
// arrays, which are cheap to trace, unlike the stars of a certificate that is being read.
func collectOften(g *spec.Graph) {
	const largeEdges, largeGCPercent = 2_000_000, 10
	if g.Edges() >= largeEdges && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(largeGCPercent)
	}
}
