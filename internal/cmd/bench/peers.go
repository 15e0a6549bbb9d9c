package main

import (
	_ "embed" // for the script
	"fmt"
	"math"
	"path/filepath"

	"github.com/corrclust/corrclust/internal/testkit/shareddata"
)

//go:embed leiden.py
var leidenScript string

// leidenRun has NaN for every figure if the peer is left out.
type leidenRun struct {
	// value is the cost under CPM, or the modularity.
	value float64
	// seconds is for the whole script, and solving leaves out starting and reading.
	seconds, solving float64
}

func (b *bench) leiden(p problem, objective, resolution string) leidenRun {
	if b.igraph == "" {
		return leidenRun{math.NaN(), math.NaN(), math.NaN()}
	}
	m := steady(func() measurement {
		return b.measure(b.command(b.igraph, "-c", leidenScript, p.path, objective, resolution))
	})
	run := leidenRun{seconds: m.seconds}
	_, err := fmt.Sscan(string(m.output), &run.value, &run.solving)
	b.fail(err)
	return run
}

// leidenUnweighted doubles the cost under CPM at ½, where each pair weighs ½.
func (b *bench) leidenUnweighted(p problem) leidenRun {
	run := b.leiden(p, "cpm", "0.5")
	run.value *= 2
	return run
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
