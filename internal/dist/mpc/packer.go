package mpc

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/spec"
)

const (
	// maxLeaves bounds a star of the search, which travels whole to each of its
	// leaves. The bound loses one edge in this many at worst.
	maxLeaves = 48
	// offers is how many stars a centre shows to a neighbour.
	offers = 4
	// batches divide a sweep. A star takes one new leaf in each, so fewer would lose many joins.
	batches = 32
)

// growth[k] is the energy that a star of k leaves gains with one more. As in package
// stars, a star costs 1 + 0.4 ln(leaves), which drains small stars into large ones.
var growth = func() (table [maxLeaves + 1]float32) {
	table[0] = 1
	for k := 1; k < len(table); k++ {
		table[k] = float32(0.4 * portable.Log1p(1/float64(k)))
	}
	return table
}()

// packer anneals a partition. The vertices of a batch visit their neighbours, learn
// the stars that they are in and some others, and ask to be leaves of those.
//
// A visitor knows every pair of its own that is taken, and only it can take
// another, unless the other end is a visitor too: then just one of the two may.
type packer struct {
	*partition
	seed  spec.Seed // of the sweep
	heat  float32
	batch uint64
	// blocked has a bit for each vertex whose pair with the visitor is taken. In a
	// huge graph vertices share bits, which only bars a few sound moves.
	blocked []uint64

	// These are kept between batches only for their memory.
	asked   []question
	visits  []visit
	sorted  []visit
	replies []int32
	joins   []join
	arrived []join
	taken   []int32
}

// question is an arc of a visitor, and where the reply of its head starts and ends.
type question struct{ arc, start, end int32 }

// visit is a question at its centre, whose arc to the visitor it names.
type visit struct{ centre, arc, question int32 }

// join asks a centre to put its arc into the star of the arc via, or to leave it
// alone if the two are the same. The leaf evict, unless none, has to make room.
type join struct{ centre, arc, via, evict int32 }

const none = -1

func newPacker(g *Graph) *packer {
	const mostBits = 24
	return &packer{partition: newPartition(g), blocked: make([]uint64, max(1<<min(bits.Len64(uint64(g.Vertices())), mostBits)/64, 1))}
}

// sweep lets every vertex visit once, in four rounds for each batch. Unless it is
// full, an edge in a star is not offered to its end of lower degree.
func (p *packer) sweep(heat float64, full bool, seed spec.Seed) {
	p.seed, p.heat = seed, float32(heat)
	members := make([][]int32, batches)
	for row := range p.g.Rows() {
		batch := p.turn(p.g.Vertex(row)) % batches
		members[batch] = append(members[batch], row)
	}
	for batch, rows := range members {
		p.batch = uint64(batch)
		p.ask(rows, full)
		p.reply()
		p.joins = p.joins[:0]
		asked := p.asked
		for _, row := range rows {
			_, end := p.g.arcs(row)
			count := 0
			for count < len(asked) && asked[count].arc < end {
				count++
			}
			p.choose(row, asked[:count])
			asked = asked[count:]
		}
		p.apply()
	}
}

// turn gives a vertex its batch, in the low bits, and its precedence. It is one to one.
func (p *packer) turn(v int32) uint64 {
	x := (uint64(v) + uint64(p.seed)) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}

func (p *packer) inBatch(v int32) bool { return p.turn(v)%batches == p.batch }

func (p *packer) ask(rows []int32, full bool) {
	g := p.g
	p.asked, p.visits = p.asked[:0], p.visits[:0]
	comm.Send(g.Comm, func(post func(int, visit)) {
		for _, row := range rows {
			for arc, end := g.arcs(row); arc < end; arc++ {
				// An edge that is held here may change ends only if its leaf lies still.
				next, head := p.next[arc], g.heads[arc]
				if next == heldByHead || next >= 0 && p.kind[arc]&firstPendant == 0 && (full || next == arc || p.kind[arc]&uphill != 0) && !p.inBatch(head) {
					post(g.Owner(head), visit{head, g.mirrors[arc], int32(len(p.asked))})
					p.asked = append(p.asked, question{arc: arc})
				}
			}
		}
	}, func(v visit) { p.visits = append(p.visits, v) })
	p.sortVisits()
}

// sortVisits orders them roughly by their arcs. The replies do not depend on that, but
// then read the stars of a centre while those are in the cache.
func (p *packer) sortVisits() {
	shift := max(bits.Len(uint(len(p.next)))-bits.Len(uint(len(p.visits)))+2, 0)
	next := make([]int32, len(p.next)>>shift+2)
	for _, v := range p.visits {
		next[v.arc>>shift+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	p.sorted = slices.Grow(p.sorted[:0], len(p.visits))[:len(p.visits)]
	for _, v := range p.visits {
		p.sorted[next[v.arc>>shift]] = v
		next[v.arc>>shift]++
	}
	p.visits, p.sorted = p.sorted, p.visits
}

// reply sends stars, each as its size, an arc and its leaves: first the visitor's
// own if it is a leaf here, and then some that are drawn by their arcs.
func (p *packer) reply() {
	g := p.g
	p.replies = p.replies[:0]
	var list []int32
	appendStar := func(arc int32) (leaves []int32) {
		start := len(list)
		list = p.appendLeaves(append(list, 0, arc), arc)
		list[start] = int32(len(list) - start - 2)
		return list[start+2:]
	}
	comm.SendLists(g.Comm, func(post func(int, int64, []int32)) {
		for _, v := range p.visits {
			if p.next[v.arc] == following {
				continue
			}
			if list = list[:0]; p.next[v.arc] >= 0 {
				appendStar(v.arc)
			}
			visitor := g.heads[v.arc]
			random := rng.Stream(p.turn(visitor) ^ uint64(v.centre)<<20)
			first, end := g.arcs(g.Row(v.centre))
			arc := first + int32(random.Below(int(end-first)))
			for tries, drawn := min(int(end-first), 3*offers), 0; tries > 0 && drawn < offers; tries-- {
				if arc++; arc == end {
					arc = first
				}
				if p.next[arc] >= 0 && !listsLeaf(list, g.heads[arc]) {
					if start := len(list); len(appendStar(arc)) >= maxLeaves {
						list = list[:start]
					}
					drawn++
				}
			}
			post(g.Owner(visitor), int64(v.question), list)
		}
	}, func(_ int, tag int64, list []int32) {
		q := &p.asked[tag]
		q.start, p.replies = int32(len(p.replies)), append(p.replies, list...)
		q.end = int32(len(p.replies))
	})
}

// cutStar splits the first star off a reply.
func cutStar(reply []int32) (via int32, leaves, rest []int32) {
	return reply[1], reply[2 : 2+reply[0]], reply[2+reply[0]:]
}

func listsLeaf(reply []int32, leaf int32) bool {
	for len(reply) > 0 {
		var leaves []int32
		if _, leaves, reply = cutStar(reply); slices.Contains(leaves, leaf) {
			return true
		}
	}
	return false
}

func (p *packer) word(v int32) *uint64 {
	return &p.blocked[int(v>>6)&(len(p.blocked)-1)]
}

func (p *packer) block(vertices []int32) {
	p.taken = append(p.taken, vertices...)
	for _, v := range vertices {
		*p.word(v) |= 1 << (v & 63)
	}
}

// choose draws a place for each edge that a visitor has asked about. Pairs that a
// move frees stay blocked, so that no move depends on another.
func (p *packer) choose(row int32, asked []question) {
	g := p.g
	first, end := g.arcs(row)
	p.taken = p.taken[:0]
	p.block(g.heads[first:end])
	for _, q := range asked {
		if p.next[q.arc] == heldByHead && q.end > q.start {
			_, leaves, _ := cutStar(p.replies[q.start:q.end])
			p.block(leaves)
		}
	}
	random := rng.Stream(^p.turn(g.Vertex(row)))
	for _, q := range asked {
		if q.end > q.start {
			p.chooseStar(g.Vertex(row), q.arc, p.replies[q.start:q.end], &random)
		}
	}
	for _, v := range p.taken {
		*p.word(v) = 0
	}
}

// chooseStar draws among staying, being alone at the head and the offered stars,
// each with a chance that falls exponentially in its energy.
func (p *packer) chooseStar(visitor, arc int32, reply []int32, random *rng.Stream) {
	noise := func() float32 { return float32(p.heat * random.Gumbel()) }
	var size int
	if p.next[arc] == heldByHead {
		size = int(reply[0])
		_, _, reply = cutStar(reply)
	} else {
		size = p.size(arc)
	}
	j := join{centre: p.g.heads[arc], arc: p.g.mirrors[arc], via: none, evict: none}
	best := growth[size-1] - noise()
	if alone := growth[0] - noise(); alone < best && (size > 1 || p.next[arc] != heldByHead) {
		best, j.via = alone, j.arc
	}
	var joined []int32
	for len(reply) > 0 {
		via, leaves, rest := cutStar(reply)
		reply = rest
		luck := noise()
		if growth[len(leaves)]-luck >= best {
			continue
		}
		// An eviction leaves a star of one leaf behind.
		if evict, ok := p.conflictIn(leaves, len(leaves) > 1 && growth[0]-luck < best); ok && p.mayJoin(visitor, leaves) {
			if best, joined, j.via, j.evict = growth[len(leaves)]-luck, leaves, via, evict; evict != none {
				best = growth[0] - luck
			}
		}
	}
	if j.via != none {
		p.block(joined)
		p.joins = append(p.joins, j)
	}
}

// conflictIn reports whether the visitor can join the leaves, and the one that it
// has to evict, or none.
func (p *packer) conflictIn(leaves []int32, mayEvict bool) (conflict int32, ok bool) {
	conflict = none
	for _, v := range leaves {
		if *p.word(v)>>(v&63)&1 != 0 {
			if conflict != none || !mayEvict {
				return none, false
			}
			conflict = v
		}
	}
	return conflict, true
}

// mayJoin reports whether no leaf may be taking its pair with the visitor in this batch.
func (p *packer) mayJoin(visitor int32, leaves []int32) bool {
	own := p.turn(visitor)
	return !slices.ContainsFunc(leaves, func(v int32) bool { return p.inBatch(v) && p.turn(v) < own })
}

// apply has the centres grant the joins, in the order of their arcs, and take over
// the edges that the visitors held.
func (p *packer) apply() {
	g := p.g
	p.arrived = p.arrived[:0]
	comm.Send(g.Comm, func(post func(int, join)) {
		for _, j := range p.joins {
			post(g.Owner(j.centre), j)
		}
	}, func(j join) { p.arrived = append(p.arrived, j) })
	slices.SortFunc(p.arrived, func(a, b join) int { return cmp.Compare(a.arc, b.arc) })
	released := p.taken[:0]
	for _, j := range p.arrived {
		if changesEnds := p.next[j.arc] == heldByHead; p.grant(j) && changesEnds {
			released = append(released, j.arc)
		}
	}
	for _, j := range p.arrived {
		p.kind[j.arc] &^= justJoined
	}
	comm.Send(g.Comm, func(post func(int, int32)) {
		for _, arc := range released {
			post(g.Owner(g.heads[arc]), g.mirrors[arc])
		}
	}, func(arc int32) {
		p.detach(arc)
		p.next[arc] = heldByHead
	})
}

// grant makes a join, unless its star has a leaf that the visitor has not seen.
func (p *packer) grant(j join) bool {
	evicted := int32(none)
	for a := j.via; j.via != j.arc; {
		if p.kind[a]&justJoined != 0 {
			return false
		}
		if p.g.heads[a] == j.evict {
			evicted = a
		}
		if a = p.next[a]; a == j.via {
			break
		}
	}
	if p.detach(j.arc); j.via != j.arc {
		p.next[j.arc], p.next[j.via] = p.next[j.via], j.arc
		p.kind[j.arc] |= justJoined
	}
	if evicted != none {
		p.detach(evicted)
	}
	return true
}
