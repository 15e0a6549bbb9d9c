package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
)

// The sections of this file make their inputs. They stream them to disk, since
// this process's memory would count into that of its children.

const usualEdges = 10_000_000

var kinds = []string{"planted", "powerlaw"}

func (b *bench) written(name string, write func(w *bufio.Writer)) string {
	return b.once(name, func(path string) {
		b.fail(atomicfile.Write(b.ctx, atomicfile.File{Path: path, Write: func(w *bufio.Writer) error { write(w); return nil }}))
	})
}

func (b *bench) generated(kind string, edges int) problem {
	return problem{path: b.once(fmt.Sprintf("%s-%d.gr", kind, edges), func(path string) {
		b.measure(b.command(b.program(""), "generate", kind, "--edges", strconv.Itoa(edges), "-o", path))
	})}
}

// scored gives each edge of a generated graph a score, of which two in seven repel.
// Unlisted pairs repel in the planted graph, and weigh nothing in the other.
func (b *bench) scored(kind string, edges int) problem {
	graph, unlisted := b.generated(kind, edges), map[string]string{"planted": "0.1", "powerlaw": "0"}[kind]
	return problem{flags: "--objective weighted --unlisted " + unlisted, path: b.written(fmt.Sprintf("%s-%d.txt", kind, edges), func(w *bufio.Writer) {
		file, err := os.Open(graph.path)
		if b.fail(err); err != nil {
			return
		}
		defer file.Close() //nolint:errcheck // only read
		lines, random := bufio.NewScanner(file), rand.New(rand.NewPCG(1, 2))
		for lines.Scan(); lines.Scan(); { // after the header
			fmt.Fprintf(w, "%s 0.%d\n", lines.Bytes(), 300+random.IntN(700))
		}
		b.fail(lines.Err())
	})}
}

// predictions has components of five records, most of whose pairs are likely matches.
// Each id is a number after the prefix.
func (b *bench) predictions(pairs int, prefix string) problem {
	return problem{flags: "--objective records", path: b.written(fmt.Sprintf("predictions-%s%d.csv", prefix, pairs), func(w *bufio.Writer) {
		const size = 5
		random := rand.New(rand.NewPCG(1, 2))
		w.WriteString("unique_id_l,unique_id_r,match_probability\n")
		for component := range pairs / (size * (size - 1) / 2) {
			clique(size*component, size, func(u, v int) {
				doubt := random.Float64()
				fmt.Fprintf(w, "%s%d,%s%d,%.6f\n", prefix, u, prefix, v, 0.9999-0.9998*doubt*doubt*doubt)
			})
		}
	})}
}

func (b *bench) scale() *table {
	t := newTable("Input", "1 million pairs: ratio", "s", "MB", "10 million: ratio", "s", "MB", "`verify` s", "Growth of time", "of memory")
	add := func(name string, input func(kind string, pairs int) problem, kind string) {
		if !b.wanted(name) {
			return
		}
		small, large := b.solve(input(kind, b.edges/10), fast), b.solve(input(kind, b.edges), fast)
		t.add(name, small.quality(), small.time(), whole(small.megabytes), large.quality(), large.time(), whole(large.megabytes),
			fixed(large.verifySeconds, 2), fixed(large.seconds/small.seconds, 1), fixed(large.megabytes/small.megabytes, 1))
	}
	for _, kind := range kinds {
		add(kind, b.generated, kind)
		add(kind+", weighted", b.scored, kind)
	}
	return t
}

func (b *bench) million() *table {
	t := newTable("Graph", "Leiden's cost", "s, solving only", "`fast` cost", "s, whole process", "Ratio")
	for _, kind := range kinds {
		p := b.generated(kind, b.edges/10)
		peer, m := b.leidenUnweighted(p), b.solve(p, fast)
		t.add(kind, whole(peer.value), fixed(peer.solving, 2), whole(m.Cost), m.time(), m.quality())
	}
	return t
}

func (b *bench) huge() *table {
	t := newTable("Graph", "Edges", "Ratio", "s", "CPU s", "GB", "`verify` s")
	m := b.solve(b.generated(kinds[0], 10*b.edges), fast)
	t.add(kinds[0], whole(m.Edges), m.quality(), whole(m.seconds), whole(m.cpuSeconds), fixed(m.megabytes/1000, 1), whole(m.verifySeconds))
	return t
}

func (b *bench) manyPredictions() *table {
	t := newTable("Ids", "Pairs", "Ratio", "s", "MB", "Reading alone, s", "Time ÷ reading", "`verify` s")
	for _, ids := range []struct{ name, prefix string }{{"Small integers", ""}, {"Text", "record-"}} {
		p := b.predictions(b.edges, ids.prefix)
		m, read := b.solve(p, ""), b.read(p.path)
		t.add(ids.name, whole(m.Edges), m.quality(), m.time(), whole(m.megabytes), read.time(), fixed(m.seconds/read.seconds, 1), fixed(m.verifySeconds, 2))
	}
	return t
}
