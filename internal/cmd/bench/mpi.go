package main

import (
	"fmt"
	"math"

	"github.com/corrclust/corrclust/internal/dist/mpi"
)

// The sections of this file run the MPI build on this machine.

var mpiSections = []section{
	{"mpi-quality", mpiPage, false, 6, (*bench).mpiQuality},
	{"mpi-rounds", mpiPage, false, 2, (*bench).mpiRounds},
	{"mpi-memory", mpiPage, false, 10, (*bench).mpiMemory},
	{"mpi-sizing", mpiPage, false, 0.2, (*bench).mpiSizing},
}

// together leaves no component to one rank, so that small graphs run as huge ones do.
const together = fast + " --component-limit 0"

func (b *bench) solveOnRanks(ranks int, p problem, flags string) measurement {
	job := append([]string{b.program("mpi")}, b.clusterArguments(p, "--mpi "+flags)...)
	return b.verified(fmt.Sprint(ranks, " ranks ", flags), p, func() measurement { return b.summarized(mpi.LocalJob(b.ctx, ranks, job...)) })
}

func (b *bench) mpiQuality() *table {
	t := newTable("Graph", "Edges", "Cost", "Above one machine", "Certified ratio", "Rounds", "Seconds")
	add := func(name string, p problem) {
		m := b.solveOnRanks(1, p, "--component-limit 0")
		t.add(name, whole(m.Edges), whole(m.Cost), percentage(m.Cost/b.solve(p, "").Cost-1), fixed(m.ratio(), 3), whole(m.Rounds), fixed(m.seconds, 1))
	}
	for _, in := range b.public("large", "") {
		add(in.name, in.problem)
	}
	add("powerlaw", b.generated("powerlaw", b.edges/10))
	return t
}

func (b *bench) mpiRounds() *table {
	t := newTable("Graph", "Edges", "Rounds of `paper`", "÷ log₂ edges", "Ratio", "Rounds of `fast`", "Ratio")
	for _, kind := range kinds {
		for edges := 10_000; edges <= b.edges/10; edges *= 10 {
			p := b.generated(kind, edges)
			paper, quick := b.solveOnRanks(4, p, "--effort paper"), b.solveOnRanks(4, p, together)
			t.add(kind, whole(edges), whole(paper.Rounds), fixed(paper.Rounds/math.Log2(float64(edges)), 1), fixed(paper.ratio(), 2), whole(quick.Rounds), fixed(quick.ratio(), 2))
		}
	}
	return t
}

func (b *bench) mpiMemory() *table {
	t := newTable("Graph", "Edges", "Ranks", "Largest rank, MB", "Of one rank", "Exchanged, GB", "Certified ratio", "Seconds")
	for _, kind := range kinds {
		alone := b.solveOnRanks(1, b.generated(kind, b.edges), together)
		for _, ranks := range []int{1, 4} {
			m := b.solveOnRanks(ranks, b.generated(kind, b.edges), together)
			t.add(kind, whole(m.Edges), whole(ranks), whole(m.PeakMemoryBytes/1e6), whole(100*m.PeakMemoryBytes/alone.PeakMemoryBytes)+"%",
				fixed(m.BytesExchanged/1e9, 1), fixed(m.ratio(), 3), whole(m.seconds))
		}
	}
	return t
}

// mpiSizing scales the largest runs up to a graph that no one machine holds.
func (b *bench) mpiSizing() *table {
	const target, ranks, cores = 1e10, 4, 512
	var memory, traffic, microseconds, moreRounds, rounds span
	for _, kind := range kinds {
		alone := b.solveOnRanks(1, b.generated(kind, b.edges), together)
		shared, smaller := b.solveOnRanks(ranks, b.generated(kind, b.edges), together), b.solveOnRanks(ranks, b.generated(kind, b.edges/10), together)
		memory.add(ranks * shared.PeakMemoryBytes / shared.Edges)
		traffic.add(shared.BytesExchanged * ranks / (ranks - 1) / shared.Edges)
		microseconds.add(1e6 * alone.seconds / alone.Edges)
		moreRounds.add(shared.Rounds - smaller.Rounds)
		rounds.add(shared.Rounds + (shared.Rounds-smaller.Rounds)*math.Log10(target/shared.Edges))
	}
	scaled := func(s span, factor float64, decimals int) string {
		return s.show(func(x float64) string { return fixed(x*factor, decimals) })
	}
	dense := b.solveOnRanks(1, b.shaped("dense", bipartite(300, 700)), "--effort paper")
	t := newTable("Resource", "Measured", "For 10¹⁰ edges").leftAligned()
	t.add("Memory, over all ranks", scaled(memory, 1, 0)+" bytes an edge",
		fmt.Sprintf("%s TB, or %s GB on each of %d ranks", scaled(memory, target/1e12, 1), scaled(memory, target/1e9/cores, 1), cores))
	t.add("Traffic", scaled(traffic, 1, 0)+" bytes an edge, counting what stays on a rank", scaled(traffic, target/1e12, 0)+" TB")
	t.add("Computing", scaled(microseconds, 1, 0)+" µs an edge on one rank", fmt.Sprintf("%s core-hours: %s minutes on %d cores, plus the network's time",
		scaled(microseconds, target/3600e6, 0), scaled(microseconds, target/60e6/cores, 0), cores))
	t.add("Rounds", scaled(moreRounds, 1, 0)+" more for the last factor of 10", scaled(rounds, 1, 0))
	t.add("Memory of a dense graph", fixed(dense.PeakMemoryBytes/dense.Edges/1e3, 1)+" kB an edge for the complete bipartite graph on 300 and 700 vertices, with `--effort paper`", "")
	return t
}
