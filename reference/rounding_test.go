package reference_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// fixedCoin ties all ranks, so vertices pivot in order, and gives all pairs one coin.
type fixedCoin float64

func (fixedCoin) Rank(int32) uint64        { return 0 }
func (c fixedCoin) Coin(spec.Pair) float64 { return float64(c) }

var roundings = map[string]func(*spec.Graph, spec.Primal, spec.Randomness) (spec.Clustering, error){
	"Round": reference.Round, "PreRound": reference.PreRound,
}

func TestRoundingsFollowTheirCoins(t *testing.T) {
	// The separations are 0.6 for 0-1, 0.75 for the dissimilar 0-2, and 0 for 1-2.
	z := spec.Primal{{Pair: spec.Pair{U: 0, V: 1}, Value: 0.5}, {Pair: spec.Pair{U: 0, V: 2}, Value: 0.25}}
	for name, round := range roundings {
		for coin, want := range map[fixedCoin]spec.Clustering{
			0: {0, 1, 1}, 0.59: {0, 1, 1}, 0.6: {0, 0, 2}, 0.74: {0, 0, 2}, 0.75: {0, 0, 0},
		} {
			if got, err := round(testgraph.Path(3), z, coin); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s with coin %v = %v, %v; want %v", name, coin, got, err, want)
			}
		}
	}
}

func TestRoundingsRefuseValuesOutOfRange(t *testing.T) {
	for _, round := range roundings {
		_, err := round(testgraph.Path(3), spec.Primal{{Pair: spec.Pair{U: 0, V: 1}, Value: 1.5}}, spec.Seed(0))
		wantError(t, err, "out of range")
	}
}

func ExamplePivot() {
	fmt.Println(reference.Pivot(testgraph.Path(5), fixedCoin(0)))
	// Output: [0 0 2 2 4]
}
