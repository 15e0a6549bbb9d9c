package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"strings"
)

// shape visits the edges of a graph.
type shape func(edge func(u, v int))

func clique(first, size int, edge func(u, v int)) {
	for u := range size {
		for v := range u {
			edge(first+v, first+u)
		}
	}
}

func bipartite(left, right int) shape {
	return func(edge func(u, v int)) {
		for i := range left * right {
			edge(i/right, left+i%right)
		}
	}
}

// chains is count paths or cycles.
func chains(count, size int, closed bool) shape {
	return func(edge func(u, v int)) {
		for v := range count * size {
			if last := v%size == size-1; !last {
				edge(v, v+1)
			} else if closed {
				edge(v, v+1-size)
			}
		}
	}
}

func grid(side int) shape {
	return func(edge func(u, v int)) {
		chains(side, side, false)(edge)
		for v := range side * (side - 1) {
			edge(v, v+side)
		}
	}
}

func nearClique(edge func(u, v int)) {
	clique(0, 3000, func(u, v int) {
		if v != 1 {
			edge(u, v)
		}
	})
}

func randomComponents(edge func(u, v int)) {
	const largest = 25
	random := rand.New(rand.NewPCG(1, 2))
	for component := range 2000 {
		size, density := 4+random.IntN(largest-3), 0.4+0.5*random.Float64()
		clique(largest*component, size, func(u, v int) {
			if random.Float64() < density {
				edge(u, v)
			}
		})
	}
}

func (b *bench) shaped(name string, s shape) problem {
	return problem{path: b.written(strings.ReplaceAll(name, " ", "-")+".txt", func(w *bufio.Writer) {
		s(func(u, v int) { fmt.Fprintln(w, u, v) })
	})}
}

func (b *bench) shapes() *table {
	t := newTable("Graph", "Run", "Cost", "Bound", "s", "`verify` s")
	add := func(name, flags string, p problem) {
		m := b.solve(p, flags)
		t.add(name, code(flags), whole(m.Cost), whole(m.LowerBound), m.time(), fixed(m.verifySeconds, 2))
	}
	for _, c := range []struct {
		name, flags string
		shape       shape
	}{
		{"A star of a million leaves", "", bipartite(1, 1_000_000)},
		{"A 3,000-clique less one edge", "", nearClique},
		{"100,000 paths of 3 vertices", "", chains(100_000, 3, false)},
		{"A path of 100,000 vertices", "", chains(1, 100_000, false)},
		{"A 300 × 300 grid", "", grid(300)},
		{"1,000 cycles of 5 vertices", proveIn10, chains(1000, 5, true)},
		{"Complete bipartite, 200 + 200", proveIn10, bipartite(200, 200)},
		{"2,000 random components of 4 to 25 vertices, density 0.4 to 0.9", "--gap 0 --time-limit 30s", randomComponents},
	} {
		if b.wanted(c.name) {
			add(c.name, c.flags, b.shaped(c.name, c.shape))
		}
	}
	for _, in := range b.recordSets() {
		if in.name == "dblp_acm" {
			add("`records/dblp_acm`, unweighted", proveIn10, problem{path: in.path})
		}
	}
	return t
}
