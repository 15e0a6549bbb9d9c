package mpc

import (
	"github.com/corrclust/corrclust/internal/dist/shard"
)

// Result is one rank's share of a result, in the graph's ids. The shares of all
// ranks, joined in order of rank, are the same for any number of ranks.
type Result struct {
	// IDs are those of this rank in increasing order, and Clusters has the smallest
	// id in the cluster of each.
	IDs, Clusters []int32
	// Stars are those that are centred on this rank.
	Stars       *shard.Stars
	Denominator int64
	// Interrupted means that the context ended the run, so that the promised
	// ratio may not hold.
	Interrupted bool
}

func (s *solver) result() *Result {
	g := s.g
	s.stars.Members = shard.Lookup(&g.Range, g.ids, s.stars.Members)
	return &Result{
		IDs: g.ids, Clusters: shard.Lookup(&g.Range, g.ids, smallestMembers(g, s.labels)),
		Stars: s.stars, Denominator: s.denominator, Interrupted: s.interrupted,
	}
}
