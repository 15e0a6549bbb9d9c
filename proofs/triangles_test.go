package proofs_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

func maximalSet(t failer, g *spec.Graph, lengths spec.Lengths, limit float64, options parallel.TriangleOptions) []spec.Triangle {
	t.Helper()
	set, err := parallel.MaximalTriangles(context.Background(), g, lengths, limit, options)
	must(t, err)
	return set
}

// maxRounds stops a faulty search that would never end. It is what Lemma 5.4 allows
// on 2^16 arcs: 183 resets, with 16 rounds to each.
const maxRounds = 183 * 16

// observeRounds runs Algorithm 5 and returns its rounds.
func observeRounds(t failer, g *spec.Graph, lengths spec.Lengths, limit float64, seed spec.Seed) (rounds []parallel.TriangleRound) {
	t.Helper()
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	_, err := parallel.MaximalTriangles(ctx, g, lengths, limit, parallel.TriangleOptions{
		Selector: parallel.SelectDoubling, Seed: seed,
		Observe: func(round parallel.TriangleRound) {
			if rounds = append(rounds, round); len(rounds) == maxRounds {
				stop(errors.New("more rounds than Lemma 5.4 allows"))
			}
		},
	})
	must(t, errors.Join(context.Cause(ctx), err))
	return rounds
}

func drawRounds(t *rapid.T) []parallel.TriangleRound {
	g := fuzz.Graph(t, 60)
	lengths, limit := fuzz.Lengths(t, g)
	return observeRounds(t, g, lengths, limit, drawSeed(t))
}

// Lemma 5.3: Algorithm 5 returns eligible triangles that share no pair, and to
// which none can be added. So do the sequential search and the default selector.
func TestLemma5_3_SetsAreMaximal(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 24)
		for range 5 {
			lengths, limit := fuzz.Lengths(t, g)
			sets := map[string][]spec.Triangle{"reference": reference.MaximalTriangles(g, lengths, limit)}
			for _, selector := range selectors {
				sets[selectorNames[selector]] = maximalSet(t, g, lengths, limit, parallel.TriangleOptions{Selector: selector, Seed: drawSeed(t)})
			}
			eligible := naive.Eligible(g, lengths, limit)
			for name, set := range sets {
				if !naive.IsMaximalSet(eligible, set) {
					t.Errorf("%s: %v is not a maximal set among %v", name, set, eligible)
				}
			}
		}
	})
}

// Lemma 5.3 on every labelled graph of 6 vertices, with all lengths tied.
func TestLemma5_3_OnEveryGraphOfSixVertices(t *testing.T) {
	n := 6
	if testing.Short() {
		n = 4
	}
	for g := range fuzz.AllGraphs(n) {
		set := maximalSet(t, g, nil, 4, parallel.TriangleOptions{Selector: parallel.SelectDoubling})
		if !naive.IsMaximalSet(naive.OpenTriangles(g), set) {
			t.Fatalf("%v is not maximal in %v", set, slices.Collect(g.Pairs()))
		}
	}
}

// Lemma 1.7: the same on graphs too large for brute force, where the parallel
// code uses its bitsets and several workers. The workers change nothing.
func TestLemma1_7_LargeSetsAreMaximal(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 130)
		lengths, limit := fuzz.Lengths(t, g)
		options := parallel.TriangleOptions{Selector: drawSelector(t), Seed: drawSeed(t), Workers: drawWorkers(t)}
		set := maximalSet(t, g, lengths, limit, options)
		must(t, spec.CheckMaximalTriangles(g, lengths, limit, set))
		options.Workers = 1
		if !slices.Equal(set, maximalSet(t, g, lengths, limit, options)) {
			t.Fatal("one worker gives another set")
		}
	})
}

// The count behind Corollary 5.2 is held to the proof of Lemma 5.4: each active
// arc has explored 2r-1 triangles since the last reset, and each removed edge has
// destroyed at most 2(2r-1).
func TestCorollary5_2_AliveTrianglesAreCounted(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		rounds := drawRounds(t)
		reach, removed := 0, 0
		for _, round := range rounds {
			alive := float64(round.Alive)
			must(t, errors.Join(
				atMost("the number of alive triangles", alive, float64(round.ActiveArcs*reach)),
				atMost("the number explored", float64(round.ActiveArcs*reach), alive+float64(removed*2*reach))))
			if round.Reset {
				removed = 0
			}
			reach, removed = 2*round.Rate-1, removed+2*round.Chosen
		}
	})
}

// Lemma 5.4: the active arcs fall by at least 1/17 from one reset to the next.
// The first round is a reset with none before it.
func TestLemma5_4_ActiveArcsDropBetweenResets(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		rounds := drawRounds(t)
		resets := slices.DeleteFunc(rounds, func(round parallel.TriangleRound) bool { return !round.Reset })
		for i := 1; i < len(resets); i++ {
			if before, now := resets[i-1].ActiveArcs, resets[i].ActiveArcs; 17*now > 16*before {
				t.Fatalf("the active arcs fell only from %d to %d", before, now)
			}
		}
	})
}

// The reason for Lemma 5.5: the rate doubles only while alive triangles pay for
// it (line 11).
func TestLemma5_5_AliveTrianglesPayForTheRate(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		rounds := drawRounds(t)
		rate := 0.5
		for i, round := range rounds {
			reset := float64(round.Alive) < float64(round.ActiveArcs)*rate/4
			if rate *= 2; reset {
				rate = 1
			}
			if round.Reset != reset || float64(round.Rate) != rate {
				t.Fatalf("round %d is %+v; want reset %v and rate %v", i, round, reset, rate)
			}
			must(t, atMost("the number of candidates", float64(round.Candidates), float64(round.ActiveArcs)*rate))
		}
	})
}

// A star has the most open triangles for its size: here 2·10^8. Algorithm 5
// meets only linearly many of them, in logarithmically many rounds.
func TestLemma5_5_StarsStayLinear(t *testing.T) {
	const leaves = 20_000
	rounds, candidates := observeRounds(t, testgraph.Star(leaves), nil, 4, 0), 0
	for _, round := range rounds {
		candidates += round.Candidates
	}
	must(t, errors.Join(
		atMost("the number of candidates", float64(candidates), 2*leaves),
		atMost("the number of rounds", float64(len(rounds)), math.Log2(leaves))))
}

// Lemma 5.6: taking local minima, found pair by pair, gives the sequential
// greedy independent set, in logarithmically many rounds if the order is random.
func TestLemma5_6_ParallelMISIsGreedy(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		candidates, seed := naive.OpenTriangles(fuzz.Graph(t, 30)), drawSeed(t)
		tied := rapid.Bool().Draw(t, "tied ranks")
		rank := seed.TriangleRank
		if tied {
			rank = func(t spec.Triangle) uint64 { return seed.TriangleRank(t) % 3 }
		}
		got, rounds := parallel.GreedyMIS(candidates, rank, drawWorkers(t))
		want := reference.GreedyMIS(candidates, rank)
		slices.SortFunc(got, spec.Triangle.Compare)
		slices.SortFunc(want, spec.Triangle.Compare)
		if diff := cmp.Diff(want, got); diff != "" || !naive.IsMaximalSet(candidates, got) {
			t.Fatalf("%v is not the greedy maximal set (-reference +parallel):\n%s", got, diff)
		}
		if !tied {
			must(t, atMost("the number of rounds", float64(rounds), 2*math.Log2(float64(len(candidates)+1))))
		}
	})
}

// The claims above say little unless their inputs make the algorithms work.
func TestGeneratorsReachResetsDoublingsAndAlphaSteps(t *testing.T) {
	const inputs = 100
	events := rapid.Custom(func(t *rapid.T) map[string]bool {
		rounds := drawRounds(t)
		var history string // R for a reset, D for a doubling
		for _, round := range rounds {
			history += map[bool]string{true: "R", false: "D"}[round.Reset]
		}
		lp, err := parallel.SolveLP(context.Background(), fuzz.Connected(t, maxTracedVertices), parallel.LPOptions{FullSchedule: true})
		must(t, err)
		return map[string]bool{
			"two resets in a row":      strings.Contains(history, "RR"),
			"three doublings in a row": strings.Contains(history, "DDD"),
			"a reset after a doubling": strings.Contains(history, "DR"),
			"50 steps of α":            lp.Levels >= 50,
			"several sets at one α":    lp.Iterations > 2*lp.Levels+1,
		}
	})
	misses := map[string]int{}
	for seed := range inputs {
		for event, reached := range events.Example(seed) {
			if !reached {
				misses[event]++
			}
		}
	}
	for event, count := range misses {
		if count > inputs*95/100 {
			t.Errorf("%d of %d inputs never reach %s", count, inputs, event)
		}
	}
}
