package mpc

import (
	"cmp"
	"slices"

	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/spec"
)

// mover improves a clustering by steps in which many vertices move at once.
//
// Simultaneous moves can spoil each other: every leaf of a star gains by joining
// the centre, but only if it is the first. A move changes the gain of another by
// at most 1 for each cluster that both touch. So the moves queue at their two
// clusters in a common random order, and one is made only if its slack covers all
// the moves ahead of it. The step then equals a sequence of single moves that
// each beat staying, noise included, and at temperature 0 never raises the cost.
type mover struct {
	g      *Graph
	labels []label // per row
	atHead []label // per arc, the label of its head
	sizes  []int32 // of the clusters that this rank keeps

	// These are kept between steps only for their memory.
	options []option
	moves   []move
	tickets []ticket
	census  census
}

// option is a cluster that a vertex considers.
type option struct {
	label label
	size  int32
	// neighbours counts those that the vertex has there.
	neighbours int32
}

const (
	optionsPerVertex = 5
	sharedOptions    = 2         // of those, for clusters with several neighbours
	noLabel          = ^label(0) // stands for an option that is missing or repeated
)

// move is a vertex's wish to change cluster.
type move struct {
	row    int32
	target label
	slack  int64 // how much gain it can lose and still beat staying
}

// ticket is a move's place in the queue of a cluster.
type ticket struct {
	place  uint64 // the cluster's label above the move's random priority
	vertex int32  // breaks ties
	move   int32  // its position on the vertex's owner
}

func newMover(g *Graph, labels []label) *mover {
	return &mover{
		g: g, labels: slices.Clone(labels), atHead: headValues(g, labels), sizes: clusterSizes(g, labels),
		options: make([]option, len(labels)*optionsPerVertex),
	}
}

// step takes six rounds.
func (m *mover) step(temperature float64, seed spec.Seed) {
	m.propose(temperature, seed.Derive(0))
	m.queue(seed.Derive(1))
	m.apply()
}

// propose lets each vertex draw one of a few clusters by the heat-bath rule: the
// best after noise. Being in a cluster saves 2 for each neighbour there, less 1
// for each other member.
func (m *mover) propose(temperature float64, seed spec.Seed) {
	g := m.g
	m.drawOptions(seed.Derive(0))
	comm.Ask(g.Comm, func(ask func(int, label, int)) {
		for i, option := range m.options {
			if option.label != noLabel {
				ask(g.keeper(option.label), option.label, i)
			}
		}
	}, func(l label) int32 { return m.sizes[g.ledgerIndex(l)] }, func(i int, size int32) { m.options[i].size = size })

	m.moves = m.moves[:0]
	noise := seed.Derive(1)
	for row := range g.Rows() {
		options := m.optionsOf(row)
		own := options[0]
		stay := 2*int64(own.neighbours) - int64(own.size-1)
		random := rng.Stream(noise.Rank(g.Vertex(row)))
		threshold := float64(stay) + float64(temperature*float64(random.Gumbel()))
		target, lead := noLabel, 0.0
		for _, option := range options[1:] {
			if option.label == noLabel || own.size == 1 && option.size == 0 {
				continue
			}
			join := 2*int64(option.neighbours) - int64(option.size)
			if margin := float64(join) + float64(temperature*float64(random.Gumbel())) - threshold; margin >= lead {
				target, lead = option.label, margin
			}
		}
		if target != noLabel {
			m.moves = append(m.moves, move{row, target, int64(lead)})
		}
	}
}

// drawOptions gives each vertex its own cluster, a random one that is likely to be
// empty, and those of some neighbours. Clusters with several neighbours come first:
// a hub has few of them, and would seldom draw one by chance.
func (m *mover) drawOptions(seed spec.Seed) {
	g := m.g
	for row := range g.Rows() {
		options, neighbours, own := m.optionsOf(row), m.labelsAround(row), m.labels[row]
		random := rng.Stream(seed.Rank(g.Vertex(row)))
		shared := m.census.take(neighbours, own)
		options[0] = option{label: own, neighbours: m.census.of(own)}
		for i := 1; i < len(options); i++ {
			drawn := noLabel
			switch {
			case i == 1:
				drawn = label(random.Below(2 * int(g.Vertices())))
			case len(shared) > 0 && i < 2+sharedOptions:
				at := random.Below(len(shared))
				drawn, shared[at] = shared[at], shared[0]
				shared = shared[1:]
			case len(neighbours) > 0:
				drawn = neighbours[random.Below(len(neighbours))]
			}
			if slices.ContainsFunc(options[:i], func(o option) bool { return o.label == drawn }) {
				drawn = noLabel
			}
			if options[i].label = drawn; drawn != noLabel {
				options[i].neighbours = m.census.of(drawn)
			}
		}
	}
}

func (m *mover) optionsOf(row int32) []option {
	return m.options[int(row)*optionsPerVertex:][:optionsPerVertex]
}

func (m *mover) labelsAround(row int32) []label {
	first, end := m.g.arcs(row)
	return m.atHead[first:end]
}

// queue charges each move's slack with the moves ahead of it at its two clusters.
func (m *mover) queue(seed spec.Seed) {
	g := m.g
	m.tickets = m.tickets[:0]
	comm.Send(g.Comm, func(post func(int, ticket)) {
		for i, move := range m.moves {
			v := g.Vertex(move.row)
			priority := seed.Rank(v) >> 32
			for _, l := range [...]label{m.labels[move.row], move.target} {
				post(g.keeper(l), ticket{uint64(l)<<32 | priority, v, int32(i)})
			}
		}
	}, func(t ticket) { m.tickets = append(m.tickets, t) })
	slices.SortFunc(m.tickets, func(a, b ticket) int {
		if a.place != b.place {
			return cmp.Compare(a.place, b.place)
		}
		return cmp.Compare(a.vertex, b.vertex)
	})

	type delay struct{ move, ahead int32 }
	comm.Send(g.Comm, func(post func(int, delay)) {
		front := 0
		for i, t := range m.tickets {
			if t.place>>32 != m.tickets[front].place>>32 {
				front = i
			} else if i > front {
				post(g.Owner(t.vertex), delay{t.move, int32(i - front)})
			}
		}
	}, func(d delay) { m.moves[d.move].slack -= int64(d.ahead) })
	m.moves = slices.DeleteFunc(m.moves, func(move move) bool { return move.slack < 0 })
}

// apply makes the moves, and tells the clusters and the neighbours.
func (m *mover) apply() {
	type resize struct {
		label label
		by    int32
	}
	g := m.g
	comm.Send(g.Comm, func(post func(int, resize)) {
		for _, move := range m.moves {
			source := m.labels[move.row]
			post(g.keeper(source), resize{source, -1})
			post(g.keeper(move.target), resize{move.target, +1})
			m.labels[move.row] = move.target
		}
	}, func(r resize) { m.sizes[g.ledgerIndex(r.label)] += r.by })
	comm.Send(g.Comm, func(post func(int, arcValue[label])) {
		for _, move := range m.moves {
			for arc, end := g.arcs(move.row); arc < end; arc++ {
				post(g.Owner(g.heads[arc]), arcValue[label]{g.mirrors[arc], move.target})
			}
		}
	}, func(a arcValue[label]) { m.atHead[a.arc] = a.value })
}
