package pool_test

import (
	"sync/atomic"
	"testing"

	"github.com/corrclust/corrclust/internal/core/pool"
)

func TestNestedLoopsVisitEachIndexOnceInASlotOfItsOwn(t *testing.T) {
	const outer, inner = 7, 1000
	for _, workers := range []int{1, 2, 5, 40} {
		p := pool.New(workers)
		var visits [outer][inner]atomic.Int32
		p.For(outer, func(_, i int) {
			busy := pool.NewScratch[atomic.Bool](p, nil)
			p.Ranges(inner, 3, func(slot, from, to int) {
				if busy.At(slot).Swap(true) {
					t.Errorf("%d workers: slot %d is in use twice", workers, slot)
				}
				for j := from; j < to; j++ {
					visits[i][j].Add(1)
				}
				busy.At(slot).Store(false)
			})
		})
		for i := range visits {
			for j := range visits[i] {
				if count := visits[i][j].Load(); count != 1 {
					t.Fatalf("%d workers: (%d, %d) was visited %d times", workers, i, j, count)
				}
			}
		}
	}
}

// Each task needs the other to be running, so a pool that ran them in turn would hang.
func TestTasksOverlap(t *testing.T) {
	message, received := make(chan int), 0
	pool.New(2).Do(func() { message <- 7 }, func() { received = <-message })
	if received != 7 {
		t.Errorf("received %d, want 7", received)
	}
}
