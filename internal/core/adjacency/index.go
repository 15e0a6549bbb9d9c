// Package adjacency holds the views of a graph that several solvers need:
// constant-time edge tests, edge numbers and twin vertices.
package adjacency

import (
	"math/bits"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/spec"
)

// Index tests edges in constant time. Each vertex has its own small table, so a
// run of tests against one vertex stays in cache.
type Index struct {
	rowStart []int
	cells    []uint32
	// words is the length of a row kept as a bitset; any other row is a hash set.
	words int
}

// bitsetAllowance is how many times larger than its hash set a bitset may be.
const bitsetAllowance = 4

// NewIndex builds the index of g.
func NewIndex(g *spec.Graph, workers *pool.Pool) *Index {
	n := g.Vertices()
	x := &Index{rowStart: make([]int, n+1), words: (n + 31) / 32}
	for v := range n {
		degree := g.Degree(int32(v))
		size := 1 << bits.Len(uint(degree+degree/2))
		if x.words <= bitsetAllowance*size {
			size = x.words
		}
		x.rowStart[v+1] = x.rowStart[v] + size
	}
	x.cells = make([]uint32, x.rowStart[n])
	workers.Ranges(n, 1024, func(_, from, to int) {
		for u := int32(from); u < int32(to); u++ {
			row := x.Row(u)
			for _, v := range g.Neighbors(u) {
				row.add(v)
			}
		}
	})
	return x
}

// Row is the neighbourhood of one vertex.
type Row struct {
	cells    []uint32
	isBitset bool
}

// Row returns the neighbourhood of u.
func (x *Index) Row(u int32) Row {
	cells := x.cells[x.rowStart[u]:x.rowStart[u+1]]
	return Row{cells, len(cells) == x.words}
}

// Bitset returns the row with bit v%32 of word v/32 for vertex v, or nil if the
// row is too sparse to be kept that way.
func (r Row) Bitset() []uint32 {
	if r.isBitset {
		return r.cells
	}
	return nil
}

// Has reports whether v is in the neighbourhood.
func (r Row) Has(v int32) bool {
	if r.isBitset {
		return r.cells[v>>5]>>(v&31)&1 != 0
	}
	for i := hash(v); ; i++ {
		if cell := r.cells[i&(len(r.cells)-1)]; cell == 0 || cell == uint32(v+1) {
			return cell != 0
		}
	}
}

func (r Row) add(v int32) {
	if r.isBitset {
		r.cells[v>>5] |= 1 << (v & 31)
		return
	}
	i := hash(v)
	for r.cells[i&(len(r.cells)-1)] != 0 {
		i++
	}
	r.cells[i&(len(r.cells)-1)] = uint32(v + 1)
}

func hash(v int32) int { return int(uint64(v) * 0x9e3779b97f4a7c15 >> 34) }
