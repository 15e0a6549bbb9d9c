package main

import (
	"bufio"
	"context"
	"slices"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/generate"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

// The sections of this file run the command on graphs that they make.

func (b *bench) scale() (*table, error) {
	t := newTable("Kind", "1 million edges: ratio", "s", "MB", "10 million: ratio", "s", "MB", "Growth of time", "`verify` s")
	small, large := b.path("small.gr"), b.path("large.gr")
	for _, kind := range []string{"planted", "powerlaw"} {
		for path, edges := range map[string]string{small: "1000000", large: "10000000"} {
			if _, err := measure(b.path("corrclust"), "generate", kind, "--edges", edges, "-o", path); err != nil {
				return nil, err
			}
		}
		m, err := sideBySide(1, b.cluster(small, "--effort", "fast"), b.cluster(large, "--effort", "fast"), b.verify(large))
		if err != nil {
			return nil, err
		}
		t.add(kind, m[0].ratio(), m[0].time(), whole(m[0].megabytes), m[1].ratio(), m[1].time(), whole(m[1].megabytes),
			fixed(m[1].seconds/m[0].seconds, 1), m[2].time())
	}
	return t, nil
}

func (b *bench) shapes() (*table, error) {
	var paths []spec.Pair
	for v := int32(0); v < 300_000; v += 3 {
		paths = append(paths, spec.NewPair(v, v+1), spec.NewPair(v+1, v+2))
	}
	t := newTable("Graph", "Cost", "Bound", "s", "`verify` s", "`paper` s")
	for _, c := range []struct {
		name string
		g    *spec.Graph
	}{
		{"A star of a million leaves", testgraph.Star(1_000_000)},
		{"A 3,000-clique less one edge", testgraph.FromPairs(3000, slices.Collect(testgraph.Clique(3000).Pairs())[1:])},
		{"100,000 paths of 3 vertices", testgraph.FromPairs(300_000, paths)},
	} {
		graph := b.path("shape.gr")
		if err := atomicfile.Write(context.Background(), atomicfile.File{Path: graph, Write: func(w *bufio.Writer) error { return generate.Write(w, c.g) }}); err != nil {
			return nil, err
		}
		m, err := sideBySide(1, b.cluster(graph), b.verify(graph), b.cluster(graph, "--effort", "paper"))
		if err != nil {
			return nil, err
		}
		t.add(c.name, whole(m[0].Cost), whole(m[0].LowerBound), m[0].time(), m[1].time(), m[2].time())
	}
	return t, nil
}
