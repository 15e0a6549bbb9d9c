package parallel_test

import (
	"fmt"
	"hash/crc32"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/spec"
)

// must is for calls that a test relies on and does not examine.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// beside makes the graphs the components of one.
func beside(graphs ...*spec.Graph) *spec.Graph {
	var pairs []spec.Pair
	n := int32(0)
	for _, g := range graphs {
		for p := range g.Pairs() {
			pairs = append(pairs, spec.Pair{U: n + p.U, V: n + p.V})
		}
		n += int32(g.Vertices())
	}
	return testgraph.FromPairs(int(n), pairs)
}

// The first iteration searches unit lengths, as MaximalTriangles does here.
func TestCountersSumTheRoundsOfAlgorithm5(t *testing.T) {
	g := testgraph.Random(40, 0.7, 0)
	var rounds, candidates, explored int64
	set := must(parallel.MaximalTriangles(t.Context(), g, nil, 4, parallel.TriangleOptions{
		Selector: parallel.SelectDoubling,
		Observe: func(r parallel.TriangleRound) {
			rounds += int64(1 + r.MISRounds)
			candidates += int64(r.Candidates)
			explored += int64(r.ActiveArcs*r.Rate + 2*g.Edges()) // the windows, and a pass over the lists
		},
	}))
	d := must(parallel.NewDescent(g, parallel.DescentOptions{Selector: parallel.SelectDoubling}))
	chosen, arcs := must(d.Step(t.Context())), int64(2*g.Edges())
	if c := d.Counters(); chosen != len(set) || !slices.Equal(d.Chosen(), set) ||
		c.Iterations != 1 || c.Levels != 0 || c.Rounds != rounds || c.Work < arcs+candidates || c.Work > arcs+explored {
		t.Errorf("%d triangles and %+v; want %d, %d rounds, and work from %d to %d", chosen, c, len(set), rounds, arcs+candidates, arcs+explored)
	}
}

func TestComponentsAddTheirWorkAndOverlapTheRest(t *testing.T) {
	solve := func(graphs ...*spec.Graph) parallel.Counters {
		return must(parallel.SolveLP(t.Context(), beside(graphs...), parallel.LPOptions{})).Counters
	}
	// Isolated vertices stand in for the other component, since seeds follow vertex numbers.
	first, second := testgraph.Cycle(7), testgraph.Star(4)
	a, b := solve(first), solve(testgraph.New(7), second)
	want := parallel.Counters{
		Iterations: max(a.Iterations, b.Iterations), Levels: max(a.Levels, b.Levels), Work: a.Work + b.Work, Rounds: max(a.Rounds, b.Rounds),
	}
	if got := solve(first, second); got != want || min(a.Work, b.Work, a.Rounds, b.Rounds) == 0 {
		t.Errorf("%+v and %+v give %+v", a, b, got)
	}
}

// A seed fixes the solutions and the counters, on any machine. A change that wastes
// work or slows convergence shows here; if a change is meant, copy the new figures.
func TestASeedFixesSolutionsAndCounters(t *testing.T) {
	sparse, dense, small := testgraph.Random(1100, 0.0036, 0), testgraph.Random(80, 0.9, 0), testgraph.Random(12, 0.5, 0)
	const doubling = parallel.SelectDoubling
	for _, c := range []struct {
		g       *spec.Graph
		options parallel.LPOptions
		want    string
	}{
		{sparse, parallel.LPOptions{Gap: 0.02}, "{13 4 54387 77}, 4 checkpoints, 1025.4629 to 1043.5000, 2a3035a5"},
		{sparse, parallel.LPOptions{Gap: 0.02, Selector: doubling}, "{23 6 278891 129}, 6 checkpoints, 1025.7396 to 1043.5000, 3588be38"},
		{dense, parallel.LPOptions{Gap: 1}, "{23 7 1254483 891}, 7 checkpoints, 359.0000 to 679.6892, 8794787b"},
		{dense, parallel.LPOptions{Gap: 2, Selector: doubling}, "{10 3 2180363 141}, 3 checkpoints, 359.0000 to 1039.2156, 4b5d9d48"},
		{testgraph.Bipartite(3, 70), parallel.LPOptions{Gap: 0.002}, "{22 7 16414 41}, 7 checkpoints, 104.8210 to 105.0000, e85ebbb3"},
		{small, parallel.LPOptions{Gap: 0.01}, "{596 190 55673 2387}, 41 checkpoints, 14.3599 to 14.5000, c863d036"},
		{small, parallel.LPOptions{FullSchedule: true, Selector: doubling}, "{959 312 225159 4319}, 13 checkpoints, 14.4841 to 14.8778, 88811ca3"},
	} {
		c.options.Seed, c.options.Workers = 1, 3
		checkpoints := 0
		c.options.Progress = func(float64, float64) { checkpoints++ }
		r := must(parallel.SolveLP(t.Context(), c.g, c.options))
		got := fmt.Sprintf("%v, %d checkpoints, %.4f to %.4f, %08x", r.Counters, checkpoints, r.Dual.Value(), r.Primal.Value(),
			crc32.ChecksumIEEE(fmt.Append(nil, r.Primal, r.Dual)))
		if got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
