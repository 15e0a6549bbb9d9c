package overruled_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/internal/review/overruled"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testinstance"
	"github.com/corrclust/corrclust/spec"
)

func TestThePairsMakeUpTheCost(t *testing.T) {
	for seed := range spec.Seed(500) {
		in, c := testinstance.Random(t, seed, 2+int(seed%11))
		var want []overruled.Pair
		var tally overruled.Tally
		for _, pair := range naive.Pairs(len(c)) {
			switch weight, joined := in.Problem.Weight(pair.U, pair.V), c[pair.U] == c[pair.V]; {
			case weight > 0 && !joined:
				tally.Split++
			case weight >= 0 || !joined:
				continue
			case in.Problem.Graph().Similar(pair.U, pair.V):
				tally.Joined++
			default:
				tally.Joined, tally.Unlisted = tally.Joined+1, tally.Unlisted+1
			}
			score, scored := in.Scores.Find(pair.U, pair.V)
			want = append(want, overruled.Pair{Pair: pair, Weight: in.Problem.Weight(pair.U, pair.V), Score: score, Scored: scored})
		}
		cost, _ := in.Problem.Cost(c)
		tally.Weight = float64(cost)

		list, byPair := overruled.NewList(in, c), func(a, b overruled.Pair) int { return a.Compare(b.Pair) }
		slices.SortFunc(want, byPair)
		if got := slices.SortedFunc(list.All(), byPair); !slices.Equal(got, want) || list.Tally != tally {
			t.Fatalf("seed %d: %+v %v, want %+v %v", seed, list.Tally, got, tally, want)
		}
	}
}

func TestBillionsOfUnlistedPairsAreCountedButLeftOut(t *testing.T) {
	const n = 100_000
	var path strings.Builder
	for v := range n {
		fmt.Fprintln(&path, v, v+1)
	}
	in := testinstance.Load(t, testinstance.Files{Pairs: path.String()}, objective.Options{Objective: objective.Modularity})
	c := make(spec.Clustering, n+1)
	c[n] = n
	list := overruled.NewList(in, c)
	if !list.Partial || list.Joined != (n-1)*(n-2)/2 {
		t.Fatalf("partial %t, %+v", list.Partial, list.Tally)
	}
	if got := slices.Collect(list.All()); len(got) != 1 || got[0].Pair != spec.NewPair(n-1, n) {
		t.Errorf("%v", got)
	}
}
