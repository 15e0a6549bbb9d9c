package shard

import (
	"cmp"
	"maps"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/spec"
)

// Piece is the whole problem among some vertices, on one rank.
type Piece struct {
	Number int32
	*Subset

	terms   spec.Terms
	pairs   []spec.Pair // in place of terms.Listed, under unit weights
	members []member
}

type member struct {
	size           int64
	vertex, source int32
}

// Place is a piece and its rank.
type Place struct{ Piece, Rank int32 }

// Nowhere is the place of a vertex that is in no piece.
var Nowhere = Place{-1, -1}

// Deal sends each row to its place, with the pairs that stay within a piece, and
// returns the pieces of this rank in order.
func (p *Problem) Deal(places []Place) []*Piece {
	pieces := map[int32]*Piece{}
	var last *Piece
	piece := func(number int32) *Piece {
		if last == nil || last.Number != number {
			if last = pieces[number]; last == nil {
				last = &Piece{Number: number, terms: spec.Terms{Lambda: p.Lambda}}
				pieces[number] = last
			}
		}
		return last
	}
	type arrival struct {
		member
		piece int32
	}
	numbers := make([]int32, len(places))
	comm.Send(p.Comm, func(post func(int, arrival)) {
		for row, place := range places {
			if numbers[row] = place.Piece; place != Nowhere {
				m := member{p.Size(int32(row)), p.Vertex(int32(row)), -1}
				if p.Sources != nil {
					m.source = p.Sources[row]
				}
				post(int(place.Rank), arrival{m, place.Piece})
			}
		}
	}, func(a arrival) { piece(a.piece).members = append(piece(a.piece).members, a.member) })

	const listed, together, apart = 0, 1, 2
	type term struct {
		spec.WeightedPair
		piece, kind int32
	}
	atAway, fixed := AtAway(p, numbers), slices.Concat(p.Together, p.Apart)
	atEnds := Lookup(&p.Range, numbers, Ends(fixed))
	comm.Send(p.Comm, func(post func(int, term)) {
		offer := func(pair Pair, other int32, weight int64, kind int32) {
			if place := places[p.Row(pair.Home)]; place != Nowhere && place.Piece == other {
				post(int(place.Rank), term{spec.WeightedPair{U: pair.Home, V: pair.Away, Weight: weight}, other, kind})
			}
		}
		for i, pair := range p.Pairs() {
			offer(pair, atAway[i], p.Listed(i), listed)
		}
		for i, pair := range p.Together {
			offer(pair, atEnds[2*i+1], 0, together)
		}
		for i, pair := range p.Apart {
			offer(pair, atEnds[2*(len(p.Together)+i)+1], 0, apart)
		}
	}, func(t term) {
		switch to, pair := piece(t.piece), (spec.Pair{U: t.U, V: t.V}); {
		case t.kind == together:
			to.terms.Together = append(to.terms.Together, pair)
		case t.kind == apart:
			to.terms.Apart = append(to.terms.Apart, pair)
		case p.unitWeights:
			to.pairs = append(to.pairs, pair)
		default:
			to.terms.Listed = append(to.terms.Listed, t.WeightedPair)
		}
	})
	sorted := slices.SortedFunc(maps.Values(pieces), func(a, b *Piece) int { return cmp.Compare(a.Number, b.Number) })
	for _, piece := range sorted {
		piece.number()
	}
	return sorted
}

// number turns all that has arrived into the piece's own numbers.
func (p *Piece) number() {
	slices.SortFunc(p.members, func(a, b member) int { return cmp.Compare(a.vertex, b.vertex) })
	vertices := make([]int32, len(p.members))
	for i, m := range p.members {
		vertices[i] = m.vertex
	}
	p.Subset, p.terms.Vertices = NewSubset(vertices), len(vertices)
	for _, pairs := range [][]spec.Pair{p.pairs, p.terms.Together, p.terms.Apart} {
		p.Localize(Ends(pairs))
	}
	for i := range p.terms.Listed {
		pair := &p.terms.Listed[i]
		pair.U, pair.V = p.Local(pair.U), p.Local(pair.V)
	}
}

// Load counts the vertices and listed pairs.
func (p *Piece) Load() int64 { return int64(len(p.Vertices) + len(p.pairs) + len(p.terms.Listed)) }

// Terms returns the piece's problem, in the numbers of its subset.
func (p *Piece) Terms() spec.Terms {
	t := p.terms
	t.Listed = slices.Clip(t.Listed)
	for _, pair := range p.pairs {
		t.Listed = append(t.Listed, spec.WeightedPair{U: pair.U, V: pair.V, Weight: UnitListed})
	}
	for _, m := range p.members {
		t.Sizes, t.Sources = append(t.Sizes, m.size), append(t.Sources, m.source)
	}
	return t
}

// Release frees all but the subset.
func (p *Piece) Release() { *p = Piece{Number: p.Number, Subset: p.Subset} }
