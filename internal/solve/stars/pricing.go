package stars

import (
	"slices"

	"github.com/corrclust/corrclust/internal/core/rng"
)

// priceList holds, for each vertex, its leaf pairs that have a price.
type priceList struct {
	start  []int32
	prices []pairPrice
}

type pairPrice struct {
	other int32
	price float32
}

func (l *priceList) fill(p *program) {
	n, pressure := p.g.Vertices(), p.pressure[p.g.Edges():]
	// Counts go two places ahead, so that filling leaves each start in place.
	l.start = append(l.start[:0], make([]int32, n+2)...)
	for i, pair := range p.leafPairs.pairs {
		if pressure[i] > 0 {
			l.start[pair.U+2]++
			l.start[pair.V+2]++
		}
	}
	for v := range n {
		l.start[v+2] += l.start[v+1]
	}
	l.prices = slices.Grow(l.prices[:0], int(l.start[n+1]))[:l.start[n+1]]
	for i, pair := range p.leafPairs.pairs {
		if price := pressure[i]; price > 0 {
			l.prices[l.start[pair.U+1]], l.prices[l.start[pair.V+1]] = pairPrice{pair.V, price}, pairPrice{pair.U, price}
			l.start[pair.U+1]++
			l.start[pair.V+1]++
		}
	}
	p.work += 4 * int64(len(pressure))
}

// pricer looks for stars that earn more than their pairs cost. That is a
// weighted independent set problem among a centre's neighbours, which it
// attacks greedily from many starts.
type pricer struct {
	*program
	list   *priceList
	random rng.Stream
	// minProfit keeps out columns that would gain less than they cost in time.
	minProfit float32
	work      int64
	// found lists new columns, each as its centre, its size and its leaves.
	found []int32

	// The candidate leaves of the centre have local numbers, from 1.
	local   []int32 // per vertex; 0 for any other
	vertex  []int32
	earning []float32 // 1 less the price of its edge
	// rows holds the prices of the pairs of candidates, a row at a time on demand.
	rows    []float32
	hasRow  []bool
	covered []bool // by a new column

	chosen, start []int32
	open          []candidate
	known         []uint64 // fingerprints of the centre's columns
}

type candidate struct {
	leaf int32
	gain float32
}

const (
	// maxCandidates bounds the table of rows; a hub's neighbours are sampled.
	maxCandidates = 1024
	// forbidden is the price of a pair that no new star may have.
	forbidden = 1e6
	// noise makes greedy choices differ from round to round.
	noise = 0.05
	// A round starts from leafShare of the leaves, and from a column with a
	// chance of columnShare per leaf and unit of weight. Fewer starts make for
	// more rounds, with fresher prices.
	leafShare, columnShare = 0.3, 0.15
)

func (p *pricer) price(centre int32) {
	if p.g.Degree(centre) < 2 {
		return
	}
	p.listCandidates(centre)
	if len(p.vertex) > 2 {
		p.searchFromColumns(centre)
		for i := range len(p.vertex) - 1 {
			if leaf := int32(i + 1); !p.covered[leaf] && p.random.Float64() < leafShare {
				p.start = append(p.start[:0], leaf)
				p.complete(centre, 0)
			}
		}
	}
	for _, v := range p.vertex[1:] {
		p.local[v] = 0
	}
}

func (p *pricer) listCandidates(centre int32) {
	heads, edges := p.g.Neighbors(centre), p.edgeOf[p.g.FirstArc(centre):]
	p.vertex, p.earning = append(p.vertex[:0], none), append(p.earning[:0], 0)
	for j, i := 0, p.random.Below(len(heads)); j < len(heads) && len(p.vertex) < maxCandidates; j++ {
		if i++; i == len(heads) {
			i = 0
		}
		if earning := 1 - positivePart(p.pressure[edges[i]]); earning > 0 && !p.fixedEdge[edges[i]] {
			p.local[heads[i]] = int32(len(p.vertex))
			p.vertex, p.earning = append(p.vertex, heads[i]), append(p.earning, earning)
		}
	}
	size := len(p.vertex)
	p.rows = slices.Grow(p.rows[:0], size*size)[:size*size]
	p.hasRow, p.covered = append(p.hasRow[:0], make([]bool, size)...), append(p.covered[:0], make([]bool, size)...)
	p.work += 8 * int64(len(heads))
}

// row returns the prices of the pairs of a candidate. Entry 0 takes the writes
// for vertices that are no candidates, which spares a branch.
func (p *pricer) row(leaf int32) []float32 {
	size, local := len(p.vertex), p.local
	row := p.rows[int(leaf)*size:][:size]
	if p.hasRow[leaf] {
		return row
	}
	p.hasRow[leaf] = true
	clear(row)
	v := p.vertex[leaf]
	prices := p.list.prices[p.list.start[v]:p.list.start[v+1]]
	for _, pair := range prices {
		row[local[pair.other]] = pair.price
	}
	forbid := func(vertices []int32) {
		for _, u := range vertices {
			row[local[u]] = forbidden
		}
		p.work += int64(len(vertices))
	}
	forbid(p.g.Neighbors(v))
	for _, s := range p.fixedAt[v] {
		forbid(p.fixed[s].Leaves)
	}
	row[leaf] = forbidden
	p.work += int64(len(prices) + size/8)
	return row
}

// searchFromColumns varies the stars in use, which break even already: it drops
// one leaf, and looks for better ones.
func (p *pricer) searchFromColumns(centre int32) {
	p.known = p.known[:0]
	p.pools[centre].each(func(_ *column, leaves, _ []int32) { p.known = append(p.known, fingerprint(leaves)) })
	slices.Sort(p.known)
	p.pools[centre].each(func(c *column, leaves, _ []int32) {
		if p.random.Float64() >= columnShare*float64(c.weight)*float64(len(leaves)) {
			return
		}
		dropped := p.local[leaves[p.random.Below(len(leaves))]]
		p.start = p.start[:0]
		for _, v := range leaves {
			if leaf := p.local[v]; leaf != 0 && leaf != dropped {
				p.start = append(p.start, leaf)
			}
		}
		if len(p.start) > 0 {
			p.complete(centre, dropped)
		}
	})
}

// complete grows the leaves in start into a star, by the best gain after noise,
// and keeps the star if it is new and profitable.
func (p *pricer) complete(centre, excluded int32) {
	first := p.start[0]
	profit := p.earning[first] - 1
	p.chosen, p.open = append(p.chosen[:0], first), slices.Grow(p.open[:0], len(p.vertex))[:len(p.vertex)]
	open, count := p.open, 0
	for leaf, price := range p.row(first)[1:] {
		gain := p.earning[leaf+1] - price
		open[count] = candidate{int32(leaf + 1), gain}
		if gain > 0 && int32(leaf+1) != excluded {
			count++
		}
	}
	open = open[:count]
	p.work += int64(len(p.vertex)) + 32
	for len(open) > 0 && len(p.chosen) < p.maxLeaves {
		next := p.pick(open)
		profit += next.gain
		p.chosen = append(p.chosen, next.leaf)
		row := p.row(next.leaf)
		count = 0
		for _, c := range open {
			c.gain -= row[c.leaf]
			open[count] = c
			if c.gain > 0 {
				count++
			}
		}
		p.work += 4 * int64(len(open))
		open = open[:count]
	}
	if profit > p.minProfit {
		p.keep(centre)
	}
}

func (p *pricer) pick(open []candidate) candidate {
	for len(p.start) > 1 {
		leaf := pop(&p.start)
		if i, found := slices.BinarySearchFunc(open, leaf, func(c candidate, leaf int32) int { return int(c.leaf - leaf) }); found {
			return open[i]
		}
	}
	best, bestScore := open[0], float32(-forbidden)
	for _, c := range open {
		if c.gain+4*noise > bestScore {
			if score := c.gain + float32(noise*p.random.Gumbel()); score > bestScore {
				best, bestScore = c, score
			}
		}
	}
	return best
}

func (p *pricer) keep(centre int32) {
	start := len(p.found)
	p.found = append(p.found, centre, int32(len(p.chosen)))
	for _, leaf := range p.chosen {
		p.found = append(p.found, p.vertex[leaf])
	}
	key := fingerprint(p.found[start+2:])
	i, isKnown := slices.BinarySearch(p.known, key)
	if isKnown {
		p.found = p.found[:start]
		return
	}
	p.known = slices.Insert(p.known, i, key)
	for _, leaf := range p.chosen {
		p.covered[leaf] = true
	}
}

// fingerprint ignores order. A collision only costs a column.
func fingerprint(leaves []int32) (sum uint64) {
	for _, v := range leaves {
		stream := rng.Stream(v)
		sum += stream.Uint64()
	}
	return sum
}
