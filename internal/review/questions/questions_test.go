package questions_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/internal/review/questions"
	"github.com/corrclust/corrclust/internal/testkit/filetest"
	"github.com/corrclust/corrclust/internal/testkit/testinstance"
	"github.com/corrclust/corrclust/spec"
)

// play makes the move of a question.
func play(p *spec.Problem, c spec.Clustering, q questions.Question) spec.Clustering {
	var free int32
	for slices.Contains(c, free) {
		free++
	}
	after, group, to := slices.Clone(c), p.Finest(), c[q.Target]
	switch q.Move {
	case questions.Leave:
		to = free
	case questions.Merge:
		group = c
	case questions.Divide:
		place := 0
		for v := range c {
			if c[v] == c[q.Record] {
				if q.Part.Has(place) {
					after[v] = free
				}
				place++
			}
		}
		return after
	case questions.Oust:
		after[q.Target] = free
	case questions.Swap:
		after[q.Target] = c[q.Record]
	}
	for v := range c {
		if group[v] == group[q.Record] {
			after[v] = to
		}
	}
	return after
}

func TestEachMoveIsAllowedReversesItsPairAndCostsWhatItSays(t *testing.T) {
	moves := map[questions.Move]int{}
	for seed := range spec.Seed(1000) {
		in, c := testinstance.Random(t, seed, 2+int(seed%13))
		finder, cost := filetest.Must(questions.NewFinder(in, c)), filetest.Must(in.Problem.Cost(c))
		all, asked := finder.Closest(1000), map[spec.Pair]bool{}
		for i, q := range all {
			after := play(in.Problem, c, q)
			switch costAfter, err := in.Problem.Cost(after); {
			case err != nil || costAfter-cost != q.Change:
				t.Fatalf("seed %d: %+v changes the cost by %d: %v", seed, q, costAfter-cost, err)
			case (c[q.Record] == c[q.Other]) == (after[q.Record] == after[q.Other]):
				t.Fatalf("seed %d: %+v leaves its pair as it was", seed, q)
			case asked[q.Pair()] || i > 0 && all[i-1].Change > q.Change:
				t.Fatalf("seed %d: %+v is repeated or out of order", seed, q)
			}
			asked[q.Pair()] = true
			moves[q.Move]++
		}

		// No record can follow a pair that attracts it more cheaply than the first question says.
		few := finder.Closest(2)
		for pair := range in.Problem.Graph().Pairs() {
			for _, q := range []questions.Question{{Record: pair.U, Target: pair.V}, {Record: pair.V, Target: pair.U}} {
				costAfter, err := in.Problem.Cost(play(in.Problem, c, q))
				if err != nil || c[pair.U] == c[pair.V] || in.Problem.Weight(pair.U, pair.V) <= 0 {
					continue
				}
				if !asked[pair] || len(few) > 2 || few[0].Change > costAfter-cost {
					t.Fatalf("seed %d: %+v changes the cost by %d; asked %t, the first are %+v", seed, q, costAfter-cost, asked[pair], few)
				}
			}
		}
	}
	if len(moves) != 6 {
		t.Errorf("the trials reach only %v", moves)
	}
}

func TestWhichPairsAreAsked(t *testing.T) {
	for name, test := range map[string]struct {
		options objective.Options
		pairs   string
		c       spec.Clustering
		want    string
	}{
		"ties go by score, and a hopeless pair is no question": {
			objective.Options{Objective: objective.Unweighted}, "a,b,0.99 c,d,0.55 e,f,0.4 g,h,0.01", spec.Clustering{0, 0, 2, 2, 4, 5, 6, 7}, "cd ef ab",
		},
		"so with distances": {
			objective.Options{Distance: new(true), Threshold: new(5.0)}, "a,b,0 c,d,4.5 e,f,6 g,h,10", spec.Clustering{0, 0, 2, 2, 4, 5, 6, 7}, "cd ef ab",
		},
		"a record that might leave is shown with the one that repels it": {
			objective.Options{Objective: objective.Weighted}, "a,b,9 a,c,3 b,c,-2", spec.Clustering{0, 0, 0}, "bc ab",
		},
		"a near miss that the problem does not list": {
			objective.Options{Objective: objective.Records}, "a,b,0.6 c,d,0.45 e,f,0.001", spec.Clustering{0, 0, 2, 3, 4, 5}, "cd ab",
		},
		"two entities that a weak pair fuses, and a stray": {
			objective.Options{Objective: objective.Weighted}, "a,b,20 c,d,21 a,c,5 b,d,-3 d,e,4", spec.Clustering{0, 0, 0, 0, 0}, "bd de ab cd",
		},
		"two clusters that nearly merge": {
			objective.Options{Objective: objective.Weighted}, "a,b,9 c,d,8 a,c,3 b,d,-4 e,f,2", spec.Clustering{0, 0, 2, 2, 4, 4}, "ac ef cd ab",
		},
	} {
		in := testinstance.Load(t, testinstance.Files{Pairs: "id_l,id_r,score\n" + strings.ReplaceAll(test.pairs, " ", "\n")}, test.options)
		var got []string
		for _, q := range filetest.Must(questions.NewFinder(in, test.c)).Closest(10) {
			got = append(got, in.IDs.ID(q.Pair().U)+in.IDs.ID(q.Pair().V))
		}
		if strings.Join(got, " ") != test.want {
			t.Errorf("%s: %v, want %s", name, got, test.want)
		}
	}
}

func TestAShortListIsTheStartOfALongOne(t *testing.T) {
	const couples = 500
	pairs, c := "id_l,id_r,score\n", make(spec.Clustering, 2*couples)
	for i := range int32(couples) {
		pairs += fmt.Sprintf("%d,%d,%d\n", 2*i, 2*i+1, 2+i*37%couples)
		c[2*i], c[2*i+1] = 2*i, 2*i
	}
	finder := filetest.Must(questions.NewFinder(testinstance.Load(t, testinstance.Files{Pairs: pairs}, objective.Options{Objective: objective.Weighted}), c))
	if short, long := finder.Closest(20), finder.Closest(couples); len(long) != couples || !slices.Equal(short, long[:20]) {
		t.Errorf("%v, want %v", short, long[:20])
	}
}
