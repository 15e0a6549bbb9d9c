package spec

import (
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestFirstFaultVisitsEveryIndexAndReportsTheLeast(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, n := range []int{0, 1, 256, 257, 5000} {
		// A fault at n is never reached.
		for _, first := range []int{0, 255, 256, n / 2, n} {
			visits := make([]int, n)
			err := firstFault(n, func(int) func(int) error {
				return func(i int) error {
					if visits[i]++; i >= first {
						return violation(i, "fault")
					}
					return nil
				}
			})
			fault, found := errors.AsType[*Violation](err)
			if found != (first < n) || found && fault.Row != first+1 {
				t.Errorf("%d indices with faults from %d: got %v", n, first, err)
			}
			if i := slices.IndexFunc(visits[:min(first, n)], func(count int) bool { return count != 1 }); i >= 0 {
				t.Errorf("%d indices with faults from %d: %d has %d visits", n, first, i, visits[i])
			}
		}
	}
}

// Each worker takes memory in proportion to the graph.
func TestFirstFaultStartsNoMoreWorkersThanCanBeBusy(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range []struct{ cores, n, want int }{{3, 5000, 3}, {12, 5000, 8}, {12, 512, 2}, {12, 513, 3}} {
		runtime.GOMAXPROCS(c.cores)
		var workers atomic.Int32
		err := firstFault(c.n, func(int) func(int) error {
			workers.Add(1)
			return func(int) error { return nil }
		})
		if err != nil || int(workers.Load()) != c.want {
			t.Errorf("%+v: %d workers, error %v", c, workers.Load(), err)
		}
	}
}
