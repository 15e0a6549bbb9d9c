package objective

import (
	"math"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/spec"
)

func TestRecordsWeights(t *testing.T) {
	const (
		splink     = "unique_id_l,unique_id_r,match_weight,match_probability;"
		components = "0 1 0.8; 1 2 0.5; 0 2 0.2; 2 3 0.4"
	)
	nine := math.Log2(9)
	for _, c := range []struct {
		name, rows string
		options    Options
		want       []float64
	}{
		{"only inside components", components, Options{}, []float64{2 + nine, nine - 2, -2, nine, -2, -2}},
		{"which must-links do not bridge", components, Options{Together: pairs(2, 3)}, []float64{2 + nine, nine - 2, -2, nine, -2, -2}},
		{"a higher threshold", components, Options{Threshold: new(0.8), Unlisted: new(1.0)}, []float64{2 + nine, -1, -1, -1, -1, -1}},
		{"a threshold below 0.1", "0 1 0.5", Options{Threshold: new(1.0 / 17)}, []float64{4}},
		{"distances", "0 1 0.2; 1 2 0.6", Options{Distance: new(true), Threshold: new(0.3)}, []float64{2 + nine, -2, -2}},
		{"match weights where rounded", splink + "0,1,70,1;1,2,9,0.8;0,2,-80,0", Options{}, []float64{70 + nine, nine - 80, 2 + nine}},
		{"of repeats", splink + "1,0,70,1;0,1,75,1;0,1,2,0.8", Options{}, []float64{75 + nine}},
		{"certain", "0 1 1; 1 2 1.0000000000000002; 0 2 0", Options{}, []float64{53 + nine, nine - 53, 53 + nine}},
		{"and no less than any other", splink + "0,1,inf,1;1,2,60,1", Options{}, []float64{60 + nine, -2, 60 + nine}},
	} {
		c.options.Objective = Records
		in := mustBuild(t, c.rows, c.options)
		var got []float64
		eachPair(in.IDs.Len(), func(u, v int32) { got = append(got, in.Unit.Value(in.Problem.Weight(u, v))) })
		if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-7 }) {
			t.Errorf("%s: weights %v, want %v", c.name, got, c.want)
		}
	}
}

func TestScoresAreKeptForReview(t *testing.T) {
	for _, name := range Names() {
		in := mustBuild(t, "2 3 0.4; 1 0 0.7; 0 1 0.8; 3 3 1; 1 2 0.5", Options{Objective: name, KeepScores: true})
		_, loop := in.Scores.Find(3, 3)
		if score, _ := in.Scores.Find(3, 2); score != 0.4 || loop || in.Scores.Len() != 3 {
			t.Errorf("%s: %d scores, and %v below the threshold", name, in.Scores.Len(), score)
		}
		if p, score := in.Scores.At(0); p != (spec.Pair{U: 0, V: 1}) || score != 0.8 {
			t.Errorf("%s: the first pair is %v, with %v", name, p, score)
		}
		want := spec.Clustering{0, 0, 0, 0}
		if name.HasThreshold() {
			want[3] = 3
		}
		if got := in.Connected(); !slices.Equal(got, want) {
			t.Errorf("%s: components %v, want %v", name, got, want)
		}
	}
}
