package stars

import (
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/core/adjacency"
	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/spec"
)

// program is the linear program of fractional star packing, over the stars
// found so far: maximise Σ weight × (leaves - 1), with a load of at most 1 on
// each pair. It is solved by the augmented Lagrangian method: a pair's price is
// max(0, multiplier + stiffness × (load - 1)), and each weight in turn moves to
// where its star earns what its pairs cost.
type program struct {
	g      *spec.Graph
	edgeOf []int32
	pools  []columnPool // per centre

	// Pairs are numbered: first the edges, then the leaf pairs of columns.
	leafPairs pairNumbers
	// pressure is the price before it is clipped at 0.
	pressure, multiplier []float32
	stiffness            float32

	// fixed holds the stars with more than maxLeaves, which keep weight 1:
	// weighing a star takes time quadratic in its leaves.
	maxLeaves int
	fixed     []spec.Star
	fixedEdge []bool
	fixedAt   [][]int32 // per vertex, the fixed stars with it as a leaf

	work int64
}

// columnPool holds the stars of one centre.
type columnPool struct {
	columns []column
	// data holds for each column in turn its leaves, then its pairs' numbers.
	data []int32
}

type column struct {
	weight float32
	leaves int16
	// idle counts the rounds since it last had weight.
	idle int16
}

const (
	// maxIdle is the number of rounds for which a column without weight is kept.
	maxIdle = 2
	// overshoot lengthens each step, as in successive over-relaxation.
	overshoot = 1.4
	// firstMaxLeaves is where maxLeaves starts.
	firstMaxLeaves = 4
)

func pairsOfStar(leaves int) int { return leaves * (leaves + 1) / 2 }

// each visits the columns of the pool with their leaves and pairs.
func (pool *columnPool) each(visit func(c *column, leaves, pairs []int32)) {
	data := pool.data
	for i := range pool.columns {
		c := &pool.columns[i]
		k := int(c.leaves)
		end := k + pairsOfStar(k)
		visit(c, data[:k], data[k:end])
		data = data[end:]
	}
}

func newProgram(g *spec.Graph, start []spec.Star) *program {
	p := &program{
		g: g, edgeOf: adjacency.EdgeNumbers(g), pools: make([]columnPool, g.Vertices()),
		stiffness: 1, maxLeaves: firstMaxLeaves,
		fixedEdge: make([]bool, g.Edges()), fixedAt: make([][]int32, g.Vertices()),
	}
	p.pressure, p.multiplier = slices.Repeat([]float32{-p.stiffness}, g.Edges()), make([]float32, g.Edges())
	p.leafPairs.reset(nil, g.Edges())
	p.admit(start)
	return p
}

// admit makes columns of the stars, but for the large ones of full weight, which
// become the fixed stars.
func (p *program) admit(stars []spec.Star) {
	p.fixed = nil
	clear(p.fixedEdge)
	for v := range p.fixedAt {
		p.fixedAt[v] = p.fixedAt[v][:0]
	}
	for _, s := range stars {
		if len(s.Leaves) > p.maxLeaves && s.Weight == lpmath.Denominator {
			for _, leaf := range s.Leaves {
				p.fixedEdge[p.edge(s.Centre, leaf)] = true
				p.fixedAt[leaf] = append(p.fixedAt[leaf], int32(len(p.fixed)))
			}
			p.fixed = append(p.fixed, s)
			continue
		}
		p.addColumn(s.Centre, s.Leaves, float32(s.Weight)/lpmath.Denominator)
	}
	p.work += lookupWork * int64(p.g.Edges())
}

func (p *program) edge(u, v int32) int32 { return p.edgeOf[adjacency.Arc(p.g, u, v)] }

func (p *program) addColumn(centre int32, leaves []int32, weight float32) {
	pool := &p.pools[centre]
	pool.columns = append(pool.columns, column{weight: weight, leaves: int16(len(leaves))})
	pool.data = append(pool.data, leaves...)
	for i, u := range leaves {
		for _, v := range leaves[:i] {
			p.leafPairs.readAhead(spec.NewPair(u, v))
		}
	}
	firstPair := len(pool.data)
	for i, u := range leaves {
		pool.data = append(pool.data, p.edge(centre, u))
		for _, v := range leaves[:i] {
			pool.data = append(pool.data, p.numberOf(spec.NewPair(u, v)))
		}
	}
	for _, pair := range pool.data[firstPair:] {
		p.pressure[pair] += float32(p.stiffness * weight)
	}
	p.work += lookupWork * int64(pairsOfStar(len(leaves)))
}

// lookupWork is the cost of numbering a pair, in prices read.
const lookupWork = 16

func (p *program) numberOf(leafPair spec.Pair) int32 {
	number := int32(p.g.Edges() + p.leafPairs.number(leafPair))
	if int(number) == len(p.pressure) {
		p.pressure, p.multiplier = append(p.pressure, -p.stiffness), append(p.multiplier, 0)
	}
	return number
}

// sweep moves each weight once.
func (p *program) sweep() {
	pressure, stiffness := p.pressure, p.stiffness
	// A pair this far from having a price adds nothing to the curvature.
	slack := -stiffness / 4
	for centre := range p.pools {
		pool := &p.pools[centre]
		pool.each(func(c *column, leaves, pairs []int32) {
			profit, tight := float32(len(leaves)-1), 0
			for _, pair := range pairs {
				profit -= positivePart(pressure[pair])
				tight += one(pressure[pair] > slack)
			}
			weight := c.weight + overshoot*profit/(stiffness*float32(max(tight, len(leaves))))
			if weight < 0 {
				weight = 0
			}
			if change := float32(stiffness * (weight - c.weight)); change != 0 {
				c.weight = weight
				for _, pair := range pairs {
					pressure[pair] += change
				}
			}
		})
		p.work += 2*int64(len(pool.data)) + 8*int64(len(pool.columns))
	}
}

// updateMultipliers sets each multiplier to its price, and changes the stiffness.
func (p *program) updateMultipliers(stiffness float32) {
	scale := stiffness / p.stiffness
	for i, pressure := range p.pressure {
		price := positivePart(pressure)
		p.multiplier[i], p.pressure[i] = price, price+float32(scale*(pressure-p.multiplier[i]))
	}
	p.stiffness = stiffness
	p.work += int64(len(p.pressure))
}

// dropIdle removes the columns that have long had no weight.
func (pool *columnPool) dropIdle() {
	columns, data := pool.columns[:0], pool.data[:0]
	pool.each(func(c *column, leaves, pairs []int32) {
		if c.idle++; c.weight > 0 {
			c.idle = 0
		}
		if c.idle <= maxIdle {
			columns, data = append(columns, *c), append(append(data, leaves...), pairs...)
		}
	})
	pool.columns, pool.data = columns, data
}

// renumber forgets the leaf pairs that no column has, and numbers the rest in
// the order that a sweep meets them. Pressures are summed anew, without the
// rounding errors that they had gathered.
func (p *program) renumber() {
	edges := p.g.Edges()
	oldPairs, oldMultiplier := p.leafPairs.pairs, slices.Clone(p.multiplier)
	newNumber := make([]int32, len(oldPairs))
	live := make([]spec.Pair, 0, len(oldPairs))
	p.pressure, p.multiplier = p.pressure[:edges], p.multiplier[:edges]
	for edge, multiplier := range p.multiplier {
		p.pressure[edge] = multiplier - p.stiffness
	}
	for centre := range p.pools {
		p.pools[centre].each(func(c *column, _, pairs []int32) {
			for i, old := range pairs {
				if index := int(old) - edges; index >= 0 {
					if newNumber[index] == 0 {
						newNumber[index], live = int32(len(p.pressure)), append(live, oldPairs[index])
						p.multiplier = append(p.multiplier, oldMultiplier[old])
						p.pressure = append(p.pressure, oldMultiplier[old]-p.stiffness)
					}
					pairs[i] = newNumber[index]
				}
				p.pressure[pairs[i]] += float32(p.stiffness * c.weight)
			}
		})
	}
	p.leafPairs.reset(live, len(live))
	p.work += lookupWork * int64(len(p.pressure))
}

// positivePart is max(x, 0) without a branch, and without the built-in's care for NaN.
func positivePart(x float32) float32 {
	bits := math.Float32bits(x)
	return math.Float32frombits(bits &^ uint32(int32(bits)>>31))
}
