package mpc

import (
	"slices"

	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/spec"
)

// partition divides the edges into stars that share no pair. Each edge is held by
// one of its ends, the centre of its star, and a star of one leaf proves nothing.
// So the bound is the number of edges less the number of stars.
type partition struct {
	g *Graph
	// next links the arcs from a centre to the leaves of a star in a ring.
	next []int32
	kind []arcKind
}

// The values of next for an arc that is in no ring.
const (
	heldByHead = -1
	// A pendant vertex conflicts with nothing. Only the first of a centre is in the
	// search, and the others follow it when the stars are listed.
	following = -2
)

type arcKind uint8

const (
	uphill       arcKind = 1 << iota // the head has at least the degree of the tail
	firstPendant                     // the head is the tail's first neighbour of degree 1
	justJoined                       // it came into its star in this batch
)

// newPartition makes each edge a star of its own, at its end of higher degree.
func newPartition(g *Graph) *partition {
	degrees := make([]int32, g.Rows())
	for row := range g.Rows() {
		degrees[row] = g.firstArc[row+1] - g.firstArc[row]
	}
	p := &partition{g: g, next: headValues(g, degrees), kind: make([]arcKind, len(g.heads))}
	for row, degree := range degrees {
		pendants := 0
		for arc, end := g.arcs(int32(row)); arc < end; arc++ {
			atHead := p.next[arc]
			if p.next[arc] = arc; atHead >= degree {
				p.kind[arc] = uphill
			}
			if atHead > degree || atHead == degree && shard.NewPair(g.Vertex(int32(row)), g.heads[arc]).Home == g.heads[arc] {
				p.next[arc] = heldByHead
			} else if atHead == 1 {
				if pendants++; pendants > 1 {
					p.next[arc] = following
				} else {
					p.kind[arc] |= firstPendant
				}
			}
		}
	}
	return p
}

// appendLeaves appends those of the star of an arc, from its own on.
func (p *partition) appendLeaves(leaves []int32, arc int32) []int32 {
	next, heads := p.next, p.g.heads
	for a := arc; ; {
		leaves = append(leaves, heads[a])
		if a = next[a]; a == arc {
			return leaves
		}
	}
}

func (p *partition) size(arc int32) int {
	size := 1
	for a := p.next[arc]; a != arc; a = p.next[a] {
		size++
	}
	return size
}

// detach makes an arc a star of its own.
func (p *partition) detach(arc int32) {
	if before := p.next[arc]; before >= 0 {
		for p.next[before] != arc {
			before = p.next[before]
		}
		p.next[before] = p.next[arc]
	}
	p.next[arc] = arc
}

// eachStar visits the stars that are centred here, with their leaves in increasing order.
func (p *partition) eachStar(visit func(centre int32, leaves []int32)) {
	g := p.g
	listed := make([]bool, len(g.heads))
	var leaves []int32
	for row := range g.Rows() {
		first, end := g.arcs(row)
		for arc := first; arc < end; arc++ {
			if p.next[arc] < 0 || listed[arc] {
				continue
			}
			leaves = leaves[:0]
			for a := arc; !listed[a]; a = p.next[a] {
				listed[a], leaves = true, append(leaves, g.heads[a])
				for follower := first; p.kind[a]&firstPendant != 0 && follower < end; follower++ {
					if p.next[follower] == following {
						leaves = append(leaves, g.heads[follower])
					}
				}
			}
			if len(leaves) > 1 {
				slices.Sort(leaves)
				visit(g.Vertex(row), leaves)
			}
		}
	}
}

func (p *partition) list() *shard.Stars {
	stars := new(shard.Stars)
	p.eachStar(func(centre int32, leaves []int32) { stars.Add(spec.Star{Weight: 1, Centre: centre, Leaves: leaves}) })
	return stars
}
