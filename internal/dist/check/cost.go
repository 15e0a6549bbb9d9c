package check

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/spec"
)

// Clustering gives each row a label, which is a vertex of Keepers.
type Clustering struct {
	Labels  []int32
	Keepers *shard.Range
}

// Cost is [spec.Problem.Cost], and also counts the clusters. A clustering that breaks a
// constraint is a rejection.
func Cost(p *shard.Problem, c Clustering) (cost, clusters int64, err error) {
	if comm.Any(p.Comm, len(c.Labels) != int(p.Rows()) || slices.ContainsFunc(c.Labels, func(label int32) bool { return !c.Keepers.Has(label) })) {
		return 0, 0, errors.New("not every vertex is in a cluster")
	}
	if err := checkObeyed(p, c); err != nil {
		return 0, 0, err
	}
	// The cost is all that attracts, less the weight of the joined pairs.
	var listed int64
	weight, atAway := p.Weigher(), shard.AtAway(p, c.Labels)
	for i, pair := range p.Pairs() {
		if listed += max(weight(i, pair), 0); atAway[i] == c.Labels[p.Row(pair.Home)] {
			listed -= p.Listed(i)
		}
	}
	// The products of sizes within clusters are half of the squares of their sums, less the squares.
	type members struct{ count, size int64 }
	kept := make([]members, c.Keepers.Rows())
	var products, square big.Int
	squared := func(x int64) *big.Int { return square.Mul(square.SetInt64(x), &square) }
	shard.Combine(c.Keepers, kept, func(a, b members) members { return members{a.count + b.count, a.size + b.size} }, func(post func(int32, members)) {
		for row, label := range c.Labels {
			post(label, members{1, p.Size(int32(row))})
			products.Sub(&products, squared(p.Size(int32(row))))
		}
	})
	for _, m := range kept {
		clusters += min(m.count, 1)
		products.Add(&products, squared(m.size))
	}
	total := comm.SumBig(p.Comm, &products)
	total.Rsh(total, 1).Mul(total, big.NewInt(p.Lambda)).Add(total, big.NewInt(comm.Sum(p.Comm, listed)))
	if total.Cmp(big.NewInt(2*spec.MaxWeight)) > 0 {
		return 0, 0, spec.ErrWeightsTooLarge
	}
	return total.Int64(), comm.Sum(p.Comm, clusters), nil
}

func checkObeyed(p *shard.Problem, c Clustering) error {
	var f faults
	fixed := slices.Concat(p.Together, p.Apart)
	labels := shard.Lookup(&p.Range, c.Labels, shard.Ends(fixed))
	for i, pair := range fixed {
		switch joined, u, v := labels[2*i] == labels[2*i+1], min(pair.Home, pair.Away), max(pair.Home, pair.Away); {
		case i < len(p.Together) && !joined:
			f.add(0, "a pair that must be together is split", u, v)
		case i >= len(p.Together) && joined:
			f.add(0, "a pair that must be apart is joined", u, v)
		}
	}
	type member struct{ label, source, vertex int32 }
	var members []member
	comm.Send(p.Comm, func(post func(int, member)) {
		for row, source := range p.Sources {
			if source >= 0 {
				post(c.Keepers.Owner(c.Labels[row]), member{c.Labels[row], source, p.Vertex(int32(row))})
			}
		}
	}, func(m member) { members = append(members, m) })
	slices.SortFunc(members, func(a, b member) int {
		return cmp.Or(cmp.Compare(a.label, b.label), cmp.Compare(a.source, b.source), cmp.Compare(a.vertex, b.vertex))
	})
	for i := 1; i < len(members); i++ {
		if a, b := members[i-1], members[i]; a.label == b.label && a.source == b.source {
			f.add(0, "two vertices of one source are joined", a.vertex, b.vertex)
		}
	}
	return f.verdict(p.Names)
}

// forcedCost is the weight that the fixed pairs overrule by themselves.
func forcedCost(p *shard.Problem) int64 {
	fixed := slices.Concat(p.Together, p.Apart)
	ends := shard.Ends(fixed)
	sizes, sources := slices.Repeat([]int64{1}, len(ends)), slices.Repeat([]int32{-1}, len(ends))
	if p.Sizes != nil {
		sizes = shard.Lookup(&p.Range, p.Sizes, ends)
	}
	var cost int64
	if p.Sources != nil {
		sources = shard.Lookup(&p.Range, p.Sources, ends)
		weight, atAway := p.Weigher(), shard.AtAway(p, p.Sources)
		for i, pair := range p.Pairs() {
			if atAway[i] >= 0 && atAway[i] == p.Sources[p.Row(pair.Home)] {
				cost += max(weight(i, pair), 0)
			}
		}
	}
	for i, pair := range fixed {
		weight := -p.Lambda * sizes[2*i] * sizes[2*i+1]
		if position, listed := p.Position(pair); listed {
			weight += p.Listed(position)
		}
		if i < len(p.Together) {
			cost += max(-weight, 0)
		} else if sources[2*i] < 0 || sources[2*i] != sources[2*i+1] {
			cost += max(weight, 0)
		}
	}
	return comm.Sum(p.Comm, cost)
}
