// Package pool runs parallel loops that may last only microseconds.
//
// The solvers advance in short synchronous rounds, and waking a sleeping thread
// takes longer than many of them. Helpers therefore linger for a moment after a
// loop, and exit on their own: a Pool needs no closing.
package pool

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// MaxWorkers bounds the scratch space that callers keep per worker.
const MaxWorkers = 256

// linger is how long a goroutine polls for work before it gives up its core.
const linger = 500 * time.Microsecond

// Pool shares a number of workers among loops, which may nest and overlap.
type Pool struct {
	workers int
	// spare counts the workers that no goroutine stands for. It is negative
	// while a caller that lent its worker out waits for a helper to leave.
	spare atomic.Int32
	mutex sync.Mutex // serialises changes to open
	open  atomic.Pointer[[]*loop]
}

// New returns a pool of the given size; 0 or less means one worker per core.
func New(workers int) *Pool {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	p := &Pool{workers: min(workers, MaxWorkers)}
	p.spare.Store(int32(p.workers - 1))
	p.open.Store(new([]*loop))
	return p
}

// Workers returns the size of the pool.
func (p *Pool) Workers() int { return p.workers }

type loop struct {
	body            func(slot, i int)
	size            int64
	next, remaining atomic.Int64
	slots           atomic.Int32
	done            chan struct{}
}

// For calls body for each i below n, starting them in increasing order, and
// returns when all have ended. Calls that overlap in time get different slots,
// each below Workers(), with which to index scratch space.
func (p *Pool) For(n int, body func(slot, i int)) {
	if n <= 1 || p.workers == 1 {
		for i := range n {
			body(0, i)
		}
		return
	}
	l := &loop{body: body, size: int64(n), done: make(chan struct{})}
	l.remaining.Store(l.size)
	p.update(func(open []*loop) []*loop { return append(open, l) })
	for range n - 1 {
		if !p.takeSpare() {
			break
		}
		go p.help()
	}
	l.run(0)
	p.update(func(open []*loop) []*loop {
		return slices.DeleteFunc(open, func(other *loop) bool { return other == l })
	})
	if !poll(func() bool { return l.remaining.Load() == 0 }) {
		p.spare.Add(1) // the stragglers may have loops of their own to share
		<-l.done
		p.spare.Add(-1)
	}
}

// Ranges is For over consecutive ranges of [0, n) with the given length.
func (p *Pool) Ranges(n, length int, body func(slot, from, to int)) {
	p.For((n+length-1)/length, func(slot, i int) { body(slot, i*length, min(n, (i+1)*length)) })
}

// Do runs the tasks side by side, as far as workers allow.
func (p *Pool) Do(tasks ...func()) { p.For(len(tasks), func(_, i int) { tasks[i]() }) }

func (l *loop) run(slot int) {
	finished := int64(0)
	for i := l.next.Add(1) - 1; i < l.size; i = l.next.Add(1) - 1 {
		l.body(slot, int(i))
		finished++
	}
	if finished > 0 && l.remaining.Add(-finished) == 0 {
		close(l.done)
	}
}

func (p *Pool) update(change func([]*loop) []*loop) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	open := change(slices.Clone(*p.open.Load()))
	p.open.Store(&open)
}

func (p *Pool) takeSpare() bool {
	for spare := p.spare.Load(); spare > 0; spare = p.spare.Load() {
		if p.spare.CompareAndSwap(spare, spare-1) {
			return true
		}
	}
	return false
}

func (p *Pool) help() {
	defer p.spare.Add(1)
	for p.spare.Load() >= 0 {
		if !poll(p.joinOne) {
			return
		}
	}
}

// joinOne works on an open loop, if there is one.
func (p *Pool) joinOne() bool {
	for _, l := range *p.open.Load() {
		if l.next.Load() < l.size && int(l.slots.Load()) < p.workers-1 {
			if slot := int(l.slots.Add(1)); slot < p.workers {
				l.run(slot)
				return true
			}
		}
	}
	return false
}

// poll reports whether condition came true within the lingering time.
func poll(condition func() bool) bool {
	const triesPerYield = 512
	var start time.Time
	for {
		for range triesPerYield {
			if condition() {
				return true
			}
		}
		if start.IsZero() {
			start = time.Now()
		} else if time.Since(start) > linger {
			return false
		}
		runtime.Gosched()
	}
}
