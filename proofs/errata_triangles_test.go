package proofs_test

import (
	"testing"

	"github.com/corrclust/corrclust/hardness"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

// Lines 19 and 24 of Algorithm 5 index past the end of a neighbour list: the
// last arc of each list is active in the first round, with an empty window.
func TestErratum_WindowsRunPastTheList(t *testing.T) {
	rounds := observeRounds(t, testgraph.Path(3), nil, 4, 0)
	if len(rounds) != 1 || rounds[0].ActiveArcs != 4 || rounds[0].Rate != 1 || rounds[0].Candidates != 1 {
		t.Errorf("the rounds are %+v, want one in which 3 of 4 windows are empty", rounds)
	}
}

// The detection problem of Section 5.2 adds l(u,v) twice and leaves out l(u,w).
func TestErratum_DetectionProblemOmitsAnEdge(t *testing.T) {
	const u, w, v, limit = 0, 1, 2, 4
	lengths := spec.Lengths{{Pair: spec.Pair{U: u, V: w}, Value: 100}}
	printed := lengths.At(spec.NewPair(u, v)) + lengths.At(spec.NewPair(v, w)) + lengths.At(spec.NewPair(v, u))
	found, err := hardness.FindEligible(t.Context(), testgraph.Path(3), lengths, limit)
	if err != nil || len(found) > 0 || printed >= limit {
		t.Errorf("found %v, %v, and the printed sum is %v; want only the printed sum to accept", found, err, printed)
	}
}
