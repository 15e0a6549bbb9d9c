package main

import (
	"fmt"
	"math"
	"strings"
)

// The sections of this file run the weighted objectives on the public data.

const (
	// weighted gives the threshold, since a file may have only weights in [0, 1].
	weighted        = "--objective weighted --threshold 0"
	cplibFlags      = weighted + " --format cplib"
	modularityFlags = "--objective modularity"
	fiveSeconds     = "--time-limit 5s"
)

func (b *bench) multicut() *table {
	t := newTable("Set", "Files", "Cost ÷ nifty's", "Known optima", "found", "most above", "Worst ratio", "Total s", "nifty's s, solving only")
	for _, set := range byFolder(b.public("multicut", weighted)) {
		var shares span
		peerSeconds := 0.0
		for _, in := range set {
			shares.add(b.solveKnown(in, "").Cost / in.known["nifty_cost"])
			peerSeconds += b.niftySeconds(in)
		}
		all, known := b.tallyOf(set, ""), b.tallyOf(withOptimum(set, true), "")
		t.add(set[0].folder(), whole(all.files), shares.show(digits(4)), whole(known.files), whole(known.found),
			percentage(known.above.highest()), atMost(all.ratios.most), fixed(all.seconds.sum, 2), fixed(peerSeconds, 2))
	}
	return t
}

func (b *bench) signed() *table {
	t := newTable("Network", "Pairs", "nifty's cost", "SCC's", "Cost", "Bound", "Ratio", "s")
	for _, in := range b.public("signed", weighted) {
		m := b.solveKnown(in, tenSeconds)
		t.add(in.name, whole(in.known["pairs"]), whole(in.known["nifty_cost"]), whole(in.known["scc_cost"]), amount(m.Cost), amount(m.LowerBound), m.quality(), m.time())
	}
	return t
}

func (b *bench) cplib() *table {
	t := newTable("Family", "Known optima", "found", "proved", "Others", "best value reached", "most below it", "Worst ratio")
	add := func(name string, inputs []input) {
		open := withOptimum(inputs, false)
		var shortfall span
		for _, in := range open {
			shortfall.add(max(b.solveKnown(in, fiveSeconds).Cost-in.best(), 0) / in.known["best_value"])
		}
		known, others := b.tallyOf(withOptimum(inputs, true), fiveSeconds), b.tallyOf(open, fiveSeconds)
		t.add(name, whole(known.files), whole(known.found), whole(known.proved), whole(others.files), whole(others.found),
			percentage(shortfall.highest()), atMost(max(known.ratios.most, others.ratios.most)))
	}
	inputs := b.public("cplib", cplibFlags)
	for _, family := range byFolder(inputs) {
		add(family[0].folder(), family)
	}
	add("All", inputs)
	return t
}

func (b *bench) modularity() *table {
	t := newTable("Network", "Edges", "Leiden's best", "Published optimum", "Modularity", "Bound", "Bound above it", "s")
	for _, in := range b.public("modularity", modularityFlags) {
		m := b.solve(in.problem, tenSeconds)
		optimum, published := in.known["optimum"]
		if !published {
			optimum = math.NaN()
		}
		if m.ModularityBound < max(in.known["optimum"], in.known["leiden_best"])-1e-6 {
			b.fail(fmt.Errorf("%s: the bound %v is below a published modularity", in.name, m.ModularityBound))
		}
		gap := "optimal"
		if !m.Optimal {
			gap = percentage(m.ModularityBound/m.Modularity - 1)
		}
		t.add(in.name, whole(in.known["edges"]), fixed(in.known["leiden_best"], 6), fixed(optimum, 6), fixed(m.Modularity, 6), fixed(m.ModularityBound, 6), gap, m.time())
	}
	return t
}

func (b *bench) modularityInAMinute() *table {
	t := newTable("Network", "Modularity", "Bound", "Bound above it", "s")
	for _, in := range b.public("modularity", modularityFlags) {
		m := b.solve(in.problem, "--gap 0.05 --time-limit 60s")
		t.add(in.name, fixed(m.Modularity, 6), fixed(m.ModularityBound, 6), percentage(m.ModularityBound/m.Modularity-1), m.time())
	}
	return t
}

// resolutions compares --effort fast with Leiden, on the objectives that both have.
func (b *bench) resolutions() *table {
	t := newTable("Objective", "Graphs", "Better than Leiden on", "Cost or modularity ÷ Leiden's", "Time ÷ Leiden's", "Ratio")
	for _, c := range [][2]string{{"cpm", "0.01"}, {"cpm", "0.1"}, {"cpm", "0.9"}, {"modularity", "1"}} {
		objective, resolution := c[0], c[1]
		var values, times, ratios span
		better := 0
		for _, in := range b.public("large", "--objective "+objective+" --resolution "+resolution) {
			peer := b.leiden(in.problem, objective, resolution)
			m := b.solve(in.problem, fast)
			value, ratio, wins := m.Cost, m.ratio(), m.Cost < peer.value-knownSlack
			if objective == "modularity" {
				value, ratio, wins = m.Modularity, m.ModularityBound/m.Modularity, m.Modularity > peer.value
			}
			better += count(wins)
			values.add(value / peer.value)
			times.add(m.seconds / peer.seconds)
			ratios.add(ratio)
		}
		t.add(strings.TrimSuffix(objective+" at "+resolution, " at 1"), whole(values.count), whole(better), values.show(digits(4)), times.show(digits(2)), ratios.show(atMost))
	}
	return t
}
