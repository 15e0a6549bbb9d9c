package spec

import (
	"cmp"
	"runtime"
	"sync"
	"sync/atomic"
)

const mostWorkers = 8

// firstFault applies a check to each index below n, and returns the fault of the
// least index that has one. Large checks are shared among the cores; each calls
// newCheck once, with its number, and so has its own scratch space.
func firstFault(n int, newCheck func(worker int) func(i int) error) error {
	const indicesPerTask = 256
	faults := make([]error, (n+indicesPerTask-1)/indicesPerTask)
	var taken atomic.Int64
	var failed atomic.Bool
	work := func(worker int) {
		check := newCheck(worker)
		// Tasks start in order and always finish, so none before a fault is skipped.
		for !failed.Load() {
			task := int(taken.Add(1)) - 1
			if task >= len(faults) {
				return
			}
			for i := task * indicesPerTask; i < min(n, (task+1)*indicesPerTask); i++ {
				if err := check(i); err != nil {
					faults[task] = err
					failed.Store(true)
					return
				}
			}
		}
	}
	var helpers sync.WaitGroup
	for worker := 1; worker < min(len(faults), mostWorkers) && worker < runtime.GOMAXPROCS(0); worker++ {
		helpers.Go(func() { work(worker) })
	}
	work(0)
	helpers.Wait()
	return cmp.Or(faults...)
}
