package main

import (
	"errors"
	"strings"
)

// The sections of this file run the unweighted objective on the public graphs.

const (
	fast       = "--effort fast"
	tenSeconds = "--time-limit 10s"
	proveIn10  = "--gap 0 --time-limit 10s"
	proveIn60  = "--gap 0 --time-limit 60s"
)

func (b *bench) efforts() *table {
	t := newTable("Graph", "Leiden cost", "s", "`fast` cost", "ratio", "s", "Default cost (÷ best known)", "ratio", "s", "`verify` s")
	for _, in := range b.largeAndHard() {
		cost, seconds := b.leidenUnweighted(in)
		quick, usual := b.solveKnown(in, fast), b.solveKnown(in, "")
		t.add(in.name, whole(cost), fixed(seconds, 2), whole(quick.Cost), quick.quality(), quick.time(),
			against(usual.Cost, in.known["best_cost"]), usual.quality(), usual.time(), fixed(usual.verifySeconds, 2))
	}
	return t
}

func (b *bench) limits() *table {
	t := newTable("Graph", "Cost (÷ KaPoCE in 10 s)", "÷ best known", "Bound (÷ record)", "Ratio", "s", "`verify` s")
	for _, in := range b.largeAndHard() {
		m := b.solveKnown(in, tenSeconds)
		t.add(in.name, against(m.Cost, in.known["kapoce_10s_cost"]), fixed(m.Cost/in.known["best_cost"], 4),
			against(m.LowerBound, in.known["record_bound"]), m.quality(), m.time(), fixed(m.verifySeconds, 2))
	}
	return t
}

// anytime shows whether more time gives a better ratio.
func (b *bench) anytime() *table {
	limits := []string{"0.5s", "1s", "2s", "5s"}
	t := newTable(append([]string{"Graph", "`fast`: ratio", "s"}, limits...)...)
	for _, in := range b.large("newsgroups", "soc-Epinions") {
		quick := b.solveKnown(in, fast)
		row := []string{in.name, quick.quality(), quick.time()}
		for _, limit := range limits {
			m := b.solveKnown(in, "--time-limit "+limit)
			row = append(row, m.quality()+" in "+m.time())
		}
		t.add(row...)
	}
	return t
}

func (b *bench) percent() *table {
	t := newTable("Graph", "Ratio", "s", "`verify` s")
	for _, in := range b.largeAndHard() {
		m := b.solveKnown(in, "--gap 0.01 --time-limit 60s")
		t.add(in.name, m.quality(), m.time(), fixed(m.verifySeconds, 2))
	}
	return t
}

func (b *bench) exact() *table {
	t := newTable("Instances", "Number", "Published cost reached", "beaten", "Proved optimal", "Total s")
	for i, name := range []string{"Optimum published", "No optimum published"} {
		c := b.tallyOf(withOptimum(b.public("pace-exact", ""), i == 0), proveIn10)
		t.add(name, whole(c.files), whole(c.found), whole(c.beaten), whole(c.proved), whole(c.seconds.sum))
	}
	return t
}

// proofs gives --gap the time that the usual sections cannot.
func (b *bench) proofs() *table {
	t := newTable("Instances", "Run", "Number", "Gap reached", "Worst ratio", "Total s")
	for _, c := range []struct {
		name, flags string
		gap         float64
		inputs      []input
	}{
		{"`multicut` with a known optimum", "--gap 1e-6 --time-limit 10s", 1e-6, withOptimum(b.public("multicut", weighted), true)},
		{"ca-GrQc", proveIn60, 0, b.large("ca-GrQc")},
		{"`pace-exact`", proveIn60, 0, b.public("pace-exact", "")},
		{"`cplib` with a known optimum", proveIn60, 0, withOptimum(b.public("cplib", cplibFlags), true)},
	} {
		reached, all := 0, b.tallyOf(c.inputs, c.flags)
		for _, in := range c.inputs {
			reached += count(b.solveKnown(in, c.flags).ratio() <= 1+c.gap)
		}
		t.add(c.name, code(c.flags), whole(all.files), whole(reached), fixed(roundUp(all.ratios.most, 4), 4), whole(all.seconds.sum))
	}
	return t
}

// minute shows how far a long run gets.
func (b *bench) minute() *table {
	const flags = "--time-limit 60s"
	t := newTable("Graph", "Cost (÷ best known), or modularity", "Bound (÷ record)", "Ratio")
	for _, in := range b.public("large", "") {
		m := b.solveKnown(in, flags)
		t.add(in.name, against(m.Cost, in.known["best_cost"]), against(m.LowerBound, in.known["record_bound"]), m.quality())
	}
	for _, in := range b.public("modularity", modularityFlags) {
		m := b.solve(in.problem, flags)
		t.add(in.name, fixed(m.Modularity, 6), fixed(m.ModularityBound, 6), fixed(m.ModularityBound/m.Modularity, 4))
	}
	return t
}

// againstBaseline runs another build in turn with this one.
func (b *bench) againstBaseline() *table {
	if b.baseline == "" {
		b.fail(errors.New("name a binary with -baseline"))
	}
	t := newTable("Input", "Baseline's run", "cost", "ratio", "s", "This build's run", "cost", "ratio", "s", "Time ÷ baseline's")
	compare := func(in input, theirs, ours string, own problem) {
		old, now := b.solveWith(b.baseline, in.problem, theirs), b.solve(own, ours)
		t.add(in.name, code(theirs), amount(old.Cost), old.quality(), old.time(),
			code(strings.TrimSpace(own.flags+" "+ours)), amount(now.Cost), now.quality(), now.time(), fixed(now.seconds/old.seconds, 2))
	}
	for _, flags := range [][2]string{{fast, fast}, {"", ""}, {"--time-limit 15s", "--time-limit 5s"}} {
		for _, in := range b.largeAndHard() {
			compare(in, flags[0], flags[1], in.problem)
		}
	}
	for _, in := range b.recordSets() {
		compare(in, "", "", in.asRecords())
	}
	return t
}

func (b *bench) paper() *table {
	t := newTable("Graph", "Edges", "Ratio", "s", "MB", "`verify` s", "Algorithm 5: ratio", "s")
	for _, in := range b.public("large", "") {
		greedy, doubling := b.solveKnown(in, "--effort paper"), b.solveKnown(in, "--effort paper --triangles doubling")
		t.add(in.name, whole(greedy.Edges), fixed(greedy.ratio(), 3), greedy.time(), whole(greedy.megabytes), fixed(greedy.verifySeconds, 2),
			fixed(doubling.ratio(), 3), doubling.time())
	}
	return t
}

func (b *bench) solveLP(in input, flags string) measurement {
	return b.summarized(b.command(b.program(""), append([]string{"lp", in.path, "--certificate", b.path("proof.tsv")}, strings.Fields(flags)...)...))
}

func (b *bench) lp() *table {
	t := newTable("Graph", "`--gap`", "Primal", "Dual", "Iterations", "s", "Algorithm 5: s")
	gaps := map[string]string{"ca-GrQc": "0.02", "email-Enron": "0.1", "newsgroups": "0.1"}
	for _, in := range b.public("large", "") {
		if gap, ok := gaps[in.name]; ok {
			m := b.solveLP(in, "--gap "+gap)
			t.add(in.name, gap, fixed(m.Primal, 1), fixed(m.Dual, 1), whole(m.Iterations), m.time(), b.solveLP(in, "--triangles doubling --gap "+gap).time())
		}
	}
	return t
}

func (b *bench) workers() *table {
	t := newTable("Run on email-Enron", "1 worker, s", "2 workers, s", "Speed-up")
	for _, in := range b.large("email-Enron") {
		add := func(name string, job func(flags string) measurement) {
			var ones, twos []measurement
			for range 5 { // in turn, so that noise hits both alike
				ones, twos = append(ones, job("--workers 1")), append(twos, job("--workers 2"))
			}
			one, two := median(ones), median(twos)
			t.add(code(name), one.time(), two.time(), fixed(one.seconds/two.seconds, 2))
		}
		add("cluster", func(flags string) measurement {
			return b.summarized(b.command(b.program(""), b.clusterArguments(in.problem, flags)...))
		})
		add("lp", func(flags string) measurement { return b.solveLP(in, flags) })
		add("lp --gap 0.02", func(flags string) measurement { return b.solveLP(in, "--gap 0.02 "+flags) })
	}
	return t
}
