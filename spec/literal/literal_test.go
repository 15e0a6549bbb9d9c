package literal_test

import (
	"errors"
	"fmt"

	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

// The tests of package spec compare each verdict with that of the tuned checker.

func Example() {
	cycle, err := spec.NewGraph(5, []spec.Pair{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 4}, {U: 4, V: 0}})
	if err != nil {
		panic(err)
	}
	fmt.Println("cost", literal.Cost(cycle, spec.Clustering{0, 0, 2, 2, 4}))

	var stars []spec.Star
	for v := range int32(5) {
		stars = append(stars, spec.Star{Weight: 1, Centre: v, Leaves: []int32{(v + 1) % 5, (v + 4) % 5}})
	}
	for _, denominator := range []int64{2, 1} {
		bound, err := literal.Bound(cycle, spec.Certificate{Denominator: denominator, Stars: stars})
		if violation, rejected := errors.AsType[*spec.Violation](err); rejected {
			fmt.Println(violation)
		} else {
			fmt.Println("bound", bound)
		}
	}
	// Output:
	// cost 3
	// bound 3
	// row 2: the weights on a pair exceed the denominator: 0, 1
}
