package bound

import (
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/solve/tuning"
	"github.com/corrclust/corrclust/spec"
)

// In a packing, a star of k leaves has k edges and k(k−1)/2 pairs of leaves, and
// nearly all of those are far from full. Only the contested ones are variables,
// and they are found anew in every round.
//
// A pair that the stars of one centre have to themselves is never contested: it
// carries no more than the edge to either leaf.

// ceiling is the most that a star is expected to weigh within a round, and may
// weigh in an extraction.
func (r *row) ceiling() float64 {
	if r.y == 0 && r.idle == 0 {
		return tuning.FreshWeight
	}
	return min(float64(tuning.WeightRise*r.y)+tuning.WeightLift, 1)
}

// seat is a vertex as a leaf of a star. The later leaves are vertices[from:to].
type seat struct {
	row, centre, from, to int32
	// ceiling is over fullLoad, and rounded up.
	ceiling uint32
}

// claim is the state of a pair of leaves, by its later vertex.
type claim struct {
	// marks has the ones of its stars' centres in one half, and their zeros in the other.
	marks uint64
	load  uint32
	// number counts from 1.
	number int32
}

const fullLoad = 1 << 10

func markOf(centre int32) uint64 { return uint64(centre)<<32 | uint64(^uint32(centre)) }

func (c *claim) contested() bool {
	return c.load > fullLoad && uint32(c.marks>>32)&uint32(c.marks) != 0
}

// contest is what one block of vertices finds.
type contest struct {
	pairs   []spec.Pair
	centres []float64
	entries []rowEntry
}

type rowEntry struct{ row, pair int32 }

// trackContested replaces the unlisted variables, and gives the rows, which have
// only their edges, their entries for them.
func (e *Engine) trackContested() {
	e.listSeats()
	e.Pool.For(len(e.blocks), func(slot, i int) { e.worker(slot).findContested(&e.blocks[i]) })
	size := len(e.entries)
	e.pairs, e.centres = e.pairs[:e.listed], e.centres[:e.listed]
	for i := range e.blocks {
		c := &e.blocks[i].contest
		e.pairs, e.centres, size = append(e.pairs, c.pairs...), append(e.centres, c.centres...), size+len(c.entries)
		for _, entry := range c.entries {
			e.rows[entry.row].minus++
		}
		e.work += e.blocks[i].work
	}
	e.weights, e.tensions = e.weights[:e.listed], e.tensions[:e.listed]
	for range len(e.pairs) - e.listed {
		e.weights, e.tensions = append(e.weights, -1), append(e.tensions, tension{step: e.stiffness})
	}
	e.indexNamed()

	entries, edges := resize(e.spareRows.entries, size+entriesAhead)[:size], e.entries
	e.nextEntry = resize(e.nextEntry, len(e.rows))
	for i, at := 0, int32(0); i < len(e.rows); i++ {
		r := &e.rows[i]
		copy(entries[at:], edges[:r.plus])
		e.nextEntry[i], at, edges = at+r.plus, at+r.plus+r.minus, edges[r.plus:]
	}
	for i, first := 0, int32(e.listed); i < len(e.blocks); i++ {
		c := &e.blocks[i].contest
		for _, entry := range c.entries {
			entries[e.nextEntry[entry.row]] = first + entry.pair
			e.nextEntry[entry.row]++
		}
		first += int32(len(c.pairs))
	}
	e.entries, e.spareRows.entries = entries, e.entries
	e.work += 2 * int64(size)
	e.refresh()
}

func (e *Engine) listSeats() {
	n := e.p.Vertices()
	// Counts go two places ahead, so that filling leaves each start in place.
	e.firstSeat = resize(e.firstSeat, n+2)
	clear(e.firstSeat)
	for i := range e.rows {
		r := &e.rows[i]
		for _, leaf := range e.vertices[r.first+1 : r.first+r.size-1] {
			e.firstSeat[leaf+2]++
		}
	}
	for v := range n {
		e.firstSeat[v+2] += e.firstSeat[v+1]
	}
	e.seats = resize(e.seats, int(e.firstSeat[n+1]))
	for i := range e.rows {
		r := &e.rows[i]
		s := seat{row: int32(i), centre: e.vertices[r.first], to: r.first + r.size, ceiling: uint32(math.Ceil(r.ceiling() * fullLoad))}
		for s.from = r.first + 2; s.from < s.to; s.from++ {
			next := &e.firstSeat[e.vertices[s.from-1]+1]
			e.seats[*next] = s
			*next++
		}
	}
	e.work += 3*int64(len(e.seats)) + int64(n)
}

func (w *worker) findContested(b *block) {
	e, c := w.e, &b.contest
	c.pairs, c.centres, c.entries, b.work = c.pairs[:0], c.centres[:0], c.entries[:0], 0
	old, _ := slices.BinarySearchFunc(e.pairs[e.listed:], spec.Pair{U: b.from}, spec.Pair.Compare)
	old += e.listed
	for u := b.from; u < b.to; u++ {
		seats := e.seats[e.firstSeat[u]:e.firstSeat[u+1]]
		for old < len(e.pairs) && e.pairs[old].U < u {
			old++
		}
		if len(seats) < 2 {
			continue
		}
		touched, visits := w.sumClaims(seats)
		// A pair stays while it has a price.
		for i := old; i < len(e.pairs) && e.pairs[i].U == u; i++ {
			if claim := &w.claims[e.pairs[i].V]; claim.load > 0 && e.centres[i] > 0 {
				claim.load, claim.marks = fullLoad+1, math.MaxUint64
			}
		}
		contested := w.vertices[:0]
		for _, v := range touched {
			if w.claims[v].contested() {
				contested = append(contested, v)
			}
		}
		slices.Sort(contested)
		for _, v := range contested {
			pair, centre := spec.Pair{U: u, V: v}, 0.0
			for ; old < len(e.pairs) && e.pairs[old].U == u && e.pairs[old].V <= v; old++ {
				if e.pairs[old].V == v {
					centre = e.centres[old]
				}
			}
			c.pairs, c.centres = append(c.pairs, pair), append(c.centres, centre)
			w.claims[v].number = int32(len(c.pairs))
		}
		if w.vertices = contested; len(contested) > 0 {
			c.entries = w.appendEntries(c.entries, seats)
		}
		for _, v := range touched {
			w.claims[v] = claim{}
		}
		b.work += int64(visits + 4*len(seats) + 8*len(contested))
	}
}

// sumClaims returns the later vertices that share a star with the one that has the seats.
func (w *worker) sumClaims(seats []seat) (touched []int32, visits int) {
	touched, claims, vertices, count := w.touched, w.claims, w.e.vertices, 0
	for _, s := range seats { // so that the cache misses overlap
		w.readSum += vertices[s.from]
	}
	for _, s := range seats {
		mark := markOf(s.centre)
		for _, v := range vertices[s.from:s.to] {
			claim := &claims[v]
			if touched[count] = v; claim.marks == 0 {
				count++
			}
			claim.marks, claim.load = claim.marks|mark, min(claim.load+s.ceiling, fullLoad+1)
		}
		visits += int(s.to - s.from)
	}
	return touched[:count], visits
}

func (w *worker) appendEntries(entries []rowEntry, seats []seat) []rowEntry {
	for _, s := range seats {
		for _, v := range w.e.vertices[s.from:s.to] {
			if number := w.claims[v].number; number > 0 {
				entries = append(entries, rowEntry{s.row, number - 1})
			}
		}
	}
	return entries
}
