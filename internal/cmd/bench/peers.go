package main

import (
	_ "embed" // for the script
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/corrclust/corrclust/internal/testkit/shareddata"
)

//go:embed leiden.py
var leidenScript string

// leiden returns the cost under CPM or the modularity, and the time of the whole
// script. Both are NaN if the peer is left out.
func (b *bench) leiden(in input, objective, resolution string) (value, seconds float64) {
	if b.igraph == "" || strings.HasSuffix(in.path, ".gz") {
		return math.NaN(), math.NaN()
	}
	m := steady(func() measurement {
		return b.measure(b.command(b.igraph, "-c", leidenScript, in.path, objective, resolution))
	})
	_, err := fmt.Sscan(string(m.output), &value)
	b.fail(err)
	return value, m.seconds
}

// leidenUnweighted doubles the cost under CPM at ½, where each pair weighs ½.
func (b *bench) leidenUnweighted(in input) (cost, seconds float64) {
	cost, seconds = b.leiden(in, "cpm", "0.5")
	return 2 * cost, seconds
}

// niftySeconds returns the time that the script beside the public data takes to
// solve, without starting and reading. It is NaN if the peer is left out.
func (b *bench) niftySeconds(in input) (seconds float64) {
	if b.nifty == "" {
		return math.NaN()
	}
	m := b.measure(b.command(b.nifty, filepath.Join(shareddata.Root(), "..", "peers", "multicut.py"), in.path))
	_, err := fmt.Sscanf(string(m.output), "cost %g seconds %g", new(float64), &seconds)
	b.fail(err)
	return seconds
}
