package main

import (
	"fmt"
	"path/filepath"

	"github.com/corrclust/corrclust/internal/testkit/shareddata"
)

// The sections of this file run the command on the public graphs.

func (b *bench) efforts() (*table, error) {
	t := newTable("Graph", "Leiden cost", "s", "`fast` cost", "ratio", "s", "Default cost (÷ best known)", "ratio", "s", "`verify` s")
	for _, in := range b.large {
		m, err := sideBySide(3, leiden(in.Path), b.cluster(in.Path, "--effort", "fast"), b.cluster(in.Path), b.verify(in.Path))
		if err != nil {
			return nil, err
		}
		t.add(title(in), whole(m[0].Cost), m[0].time(), whole(m[1].Cost), m[1].ratio(), m[1].time(),
			against(m[2].Cost, in.Known["best_cost"]), m[2].ratio(), m[2].time(), m[3].time())
	}
	return t, nil
}

func (b *bench) paper() (*table, error) {
	t := newTable("Graph", "Edges", "Ratio", "s", "MB", "`verify` s", "Algorithm 5: ratio", "s")
	for _, in := range b.large {
		m, err := sideBySide(1, b.cluster(in.Path, "--effort", "paper"), b.verify(in.Path),
			b.cluster(in.Path, "--effort", "paper", "--triangles", "doubling"))
		if err != nil {
			return nil, err
		}
		t.add(title(in), whole(in.Known["edges"]), m[0].ratio(), m[0].time(), whole(m[0].megabytes), m[1].time(), m[2].ratio(), m[2].time())
	}
	return t, nil
}

func (b *bench) limits() (*table, error) {
	t := newTable("Graph", "10 s: cost (÷ KaPoCE)", "bound (÷ record)", "s", "60 s: cost (÷ best known)", "bound (÷ record)", "ratio", "s")
	for _, in := range b.large {
		m, err := sideBySide(1, b.cluster(in.Path, "--time-limit", "10s"), b.verify(in.Path),
			b.cluster(in.Path, "--time-limit", "60s"), b.verify(in.Path))
		if err != nil {
			return nil, err
		}
		short, long, record := m[0], m[2], in.Known["record_bound"]
		t.add(title(in), against(short.Cost, in.Known["kapoce_10s_cost"]), against(short.LowerBound, record), short.time(),
			against(long.Cost, in.Known["best_cost"]), against(long.LowerBound, record), fixed(float64(long.Cost)/float64(long.LowerBound), 4), long.time())
	}
	return t, nil
}

func (b *bench) exact() (*table, error) {
	instances, err := shareddata.List(filepath.Join(shareddata.Root(), "pace-exact"))
	if err != nil {
		return nil, err
	}
	type counts struct{ graphs, matched, beaten, proved int }
	var known, open counts
	for _, in := range instances {
		m, err := sideBySide(1, b.cluster(in.Path, "--time-limit", "2s"), b.verify(in.Path))
		if err != nil {
			return nil, err
		}
		c, best := &open, int64(in.Known["best_cost"])
		if _, ok := in.Known["optimum"]; ok {
			c = &known
		}
		if m[0].LowerBound > best {
			return nil, fmt.Errorf("%s: bound %d exceeds the published cost %d", in.Name, m[0].LowerBound, best)
		}
		c.graphs++
		c.matched += count(m[0].Cost == best)
		c.beaten += count(m[0].Cost < best)
		c.proved += count(m[0].Cost == m[0].LowerBound)
	}
	t := newTable("Instances", "Number", "Published cost matched", "beaten", "Proved optimal")
	t.add("Optimum published", whole(known.graphs), whole(known.matched), whole(known.beaten), whole(known.proved))
	t.add("No optimum published", whole(open.graphs), whole(open.matched), whole(open.beaten), whole(open.proved))
	return t, nil
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func (b *bench) lp() (*table, error) {
	t := newTable("Graph", "`--gap`", "Primal", "Dual", "Iterations", "s", "Algorithm 5: s")
	for _, c := range [][2]string{{"ca-GrQc", "0.02"}, {"email-Enron", "0.1"}, {"newsgroups", "0.1"}} {
		args := []string{"lp", b.largeGraph(c[0]).Path, "--gap", c[1], "--certificate", b.path("proof.tsv")}
		m, err := sideBySide(1, b.command(args...), b.command(append(args, "--triangles", "doubling")...))
		if err != nil {
			return nil, err
		}
		t.add(c[0], c[1], fixed(m[0].Primal, 1), fixed(m[0].Dual, 1), whole(m[0].Iterations), m[0].time(), m[1].time())
	}
	return t, nil
}

func (b *bench) workers() (*table, error) {
	t := newTable("Run on email-Enron", "1 worker, s", "2 workers, s", "Speed-up")
	graph := b.largeGraph("email-Enron").Path
	lp := func(gap string) func(string) job {
		return func(workers string) job {
			return b.command("lp", graph, "--gap", gap, "--certificate", b.path("proof.tsv"), "--workers", workers)
		}
	}
	for _, c := range []struct {
		name string
		job  func(workers string) job
	}{
		{"`cluster`", func(workers string) job { return b.cluster(graph, "--workers", workers) }},
		{"`lp`", lp("0.05")},
		{"`lp --gap 0.02`", lp("0.02")},
	} {
		m, err := sideBySide(5, c.job("1"), c.job("2"))
		if err != nil {
			return nil, err
		}
		t.add(c.name, m[0].time(), m[1].time(), fixed(m[0].seconds/m[1].seconds, 2))
	}
	return t, nil
}
