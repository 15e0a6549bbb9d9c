package main

import "strings"

// The sections of this file run the unweighted objective on the public graphs.

const (
	fast       = "--effort fast"
	tenSeconds = "--time-limit 10s"
)

func (b *bench) efforts() *table {
	t := newTable("Graph", "Leiden cost", "s", "`fast` cost", "ratio", "s", "Default cost (÷ best known)", "ratio", "s", "`verify` s")
	for _, in := range b.largeAndHard() {
		peer := b.leidenUnweighted(in.problem)
		quick, usual := b.solveKnown(in, fast), b.solveKnown(in, "")
		t.add(in.name, whole(peer.value), fixed(peer.seconds, 2), whole(quick.Cost), quick.quality(), quick.time(),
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

func (b *bench) paper() *table {
	t := newTable("Graph", "Edges", "Ratio", "CPU s", "MB", "Algorithm 5: ratio", "CPU s")
	for _, in := range b.public("large", "") {
		greedy, doubling := b.solveKnown(in, "--effort paper"), b.solveKnown(in, "--effort paper --triangles doubling")
		t.add(in.name, whole(greedy.Edges), fixed(greedy.ratio(), 3), greedy.cpu(), whole(greedy.megabytes), fixed(doubling.ratio(), 3), doubling.cpu())
	}
	return t
}

func (b *bench) solveLP(in input, flags string) measurement {
	return b.summarized(b.command(b.program(""), append([]string{"lp", in.path, "--certificate", b.path("proof.tsv")}, strings.Fields(flags)...)...))
}

func (b *bench) lp() *table {
	t := newTable("Graph", "`--gap`", "Primal", "Dual", "Iterations", "CPU s", "Algorithm 5: CPU s")
	gaps := map[string]string{"ca-GrQc": "0.02", "email-Enron": "0.1", "newsgroups": "0.1"}
	for _, in := range b.public("large", "") {
		if gap, ok := gaps[in.name]; ok {
			m := b.solveLP(in, "--gap "+gap)
			t.add(in.name, gap, fixed(m.Primal, 1), fixed(m.Dual, 1), whole(m.Iterations), m.cpu(), b.solveLP(in, "--triangles doubling --gap "+gap).cpu())
		}
	}
	return t
}

func (b *bench) workers() *table {
	t := newTable("Run on email-Enron", "1 worker, s", "2 workers, s", "Speed-up")
	for _, in := range b.large("email-Enron") {
		add := func(name string, job func(flags string) measurement) {
			var ones, twos []measurement
			for range 3 { // in turn, so that noise hits both alike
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
