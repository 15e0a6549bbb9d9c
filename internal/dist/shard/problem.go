package shard

import (
	"cmp"
	"iter"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/spec"
)

// Problem is one rank's share of a [spec.Problem]: its vertices, and the listed pairs
// that are at home with them.
type Problem struct {
	*Names
	Lambda int64
	// Sizes and Sources are per row, and nil on all ranks or none.
	Sizes   []int64
	Sources []int32
	// Together and Apart are at home here, each once.
	Together, Apart []Pair

	first  []int32 // per row; then the number of pairs
	away   []int32 // per pair, increasing within a row
	listed []int64 // per pair, and nil if all are UnitListed

	unitWeights, constrained bool
}

// UnitListed is the listed weight that, with λ = 1, makes a listed pair weigh 1 and any other −1.
const UnitListed = 2

// Terms are those of [spec.Terms] that one rank holds.
type Terms struct {
	// Pairs yields the listed pairs that are at home here, in the order of [spec.Pair.Compare].
	Pairs   iter.Seq2[Pair, int64]
	Lambda  int64
	Sizes   []int64
	Sources []int32
	// Together and Apart may be on any rank.
	Together, Apart []spec.Pair
}

// NewProblem builds a share from terms that are within the limits of [spec.NewProblem].
// It does not look for constraints that contradict.
func NewProblem(names *Names, t Terms) *Problem {
	c := names.Comm
	p := &Problem{Names: names, Lambda: t.Lambda, first: make([]int32, names.Rows()+2)}
	if comm.Any(c, slices.ContainsFunc(t.Sizes, func(size int64) bool { return size != 1 })) {
		p.Sizes = append([]int64{}, t.Sizes...)
	}
	if comm.Any(c, slices.ContainsFunc(t.Sources, func(source int32) bool { return source >= 0 })) {
		p.Sources = append([]int32{}, t.Sources...)
	}
	p.Together = slices.DeleteFunc(p.sendHome(t.Together), func(pair Pair) bool { return pair.Home == pair.Away })
	p.Apart = p.sendHome(t.Apart)
	weighted := false
	// Rows are counted two places ahead, so that filling leaves each start in place.
	for pair, weight := range t.Pairs {
		p.first[p.Row(pair.Home)+2]++
		weighted = weighted || weight != UnitListed
	}
	for row := range p.Rows() {
		p.first[row+2] += p.first[row+1]
	}
	if p.away = make([]int32, p.first[p.Rows()+1]); weighted {
		p.listed = make([]int64, len(p.away))
	}
	for pair, weight := range t.Pairs {
		next := &p.first[p.Row(pair.Home)+1]
		if p.away[*next] = pair.Away; weighted {
			p.listed[*next] = weight
		}
		*next++
	}
	p.unitWeights = !comm.Any(c, weighted) && p.Lambda == 1 && p.Sizes == nil
	p.constrained = comm.Any(c, len(p.Together)+len(p.Apart) > 0) || p.Sources != nil
	return p
}

func (p *Problem) sendHome(pairs []spec.Pair) (atHome []Pair) {
	comm.Send(p.Comm, func(post func(int, Pair)) {
		for _, pair := range pairs {
			home := NewPair(pair.U, pair.V)
			post(p.Owner(home.Home), home)
		}
	}, func(pair Pair) { atHome = append(atHome, pair) })
	slices.SortFunc(atHome, Pair.Compare)
	return slices.Compact(atHome)
}

// Compare orders pairs by home, and then by the other end.
func (p Pair) Compare(q Pair) int {
	return cmp.Or(cmp.Compare(p.Home, q.Home), cmp.Compare(p.Away, q.Away))
}

// HasUnitWeights reports whether listed pairs weigh 1, and all others −1.
func (p *Problem) HasUnitWeights() bool { return p.unitWeights }

// IsUnweighted reports whether the problem has unit weights and no constraint.
func (p *Problem) IsUnweighted() bool { return p.unitWeights && !p.constrained }

// Away returns the other ends of the listed pairs that are at home at a row, in increasing order.
func (p *Problem) Away(row int32) []int32 { return p.away[p.first[row]:p.first[row+1]] }

// Pairs yields the listed pairs of this rank in order, with their positions.
func (p *Problem) Pairs() iter.Seq2[int32, Pair] {
	return func(yield func(int32, Pair) bool) {
		for row := range p.Rows() {
			for i := p.first[row]; i < p.first[row+1]; i++ {
				if !yield(i, Pair{p.Vertex(row), p.away[i]}) {
					return
				}
			}
		}
	}
}

// Position returns that of a pair that is at home here, if it is listed.
func (p *Problem) Position(pair Pair) (i int32, listed bool) {
	at, listed := slices.BinarySearch(p.Away(p.Row(pair.Home)), pair.Away)
	return p.first[p.Row(pair.Home)] + int32(at), listed
}

// Listed returns the listed weight of the pair at a position.
func (p *Problem) Listed(i int32) int64 {
	if p.listed == nil {
		return UnitListed
	}
	return p.listed[i]
}

// Size returns that of a row.
func (p *Problem) Size(row int32) int64 {
	if p.Sizes == nil {
		return 1
	}
	return p.Sizes[row]
}

// AtAway returns, for each listed pair, the value that the row of its other end has.
func AtAway[T any](p *Problem, values []T) []T { return Lookup(&p.Range, values, p.away) }

// Weigher returns a function that gives the weight of a listed pair.
func (p *Problem) Weigher() func(i int32, pair Pair) int64 {
	if p.Sizes == nil {
		return func(i int32, _ Pair) int64 { return p.Listed(i) - p.Lambda }
	}
	sizes := AtAway(p, p.Sizes)
	return func(i int32, pair Pair) int64 { return p.Listed(i) - p.Lambda*p.Sizes[p.Row(pair.Home)]*sizes[i] }
}

// Components returns, per row, the smallest vertex of its component: pairs connect if
// they attract or are fixed together. Splitting components costs nothing, so each is
// a problem of its own.
func (p *Problem) Components() []int32 {
	weight := p.Weigher()
	links := append(make([]int32, 0, 2*(len(p.away)+len(p.Together))), Ends(p.Together)...)
	for i, pair := range p.Pairs() {
		if weight(i, pair) > 0 {
			links = append(links, pair.Home, pair.Away)
		}
	}
	return Components(&p.Range, links)
}

// Loads returns, per row, 1 and the number of its listed pairs that stay in its group.
func (p *Problem) Loads(group []int32) []int64 {
	loads, atAway := slices.Repeat([]int64{1}, len(group)), AtAway(p, group)
	for i, pair := range p.Pairs() {
		if row := p.Row(pair.Home); atAway[i] == group[row] {
			loads[row]++
		}
	}
	return loads
}
