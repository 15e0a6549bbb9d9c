package comm

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
)

// ErrRankLeft means that a rank ended while others still had rounds to run.
var ErrRankLeft = errors.New("a rank left the job early")

// RunInProcess runs a job with one goroutine for each rank. Like a launcher, it
// ends the whole job if a rank panics or leaves early, and reports why.
func RunInProcess(size, bufferSize int, job func(*Comm)) error {
	g := &group{out: make([]*Parcels, size), in: make([]*Parcels, size)}
	g.changed.L = &g.mutex
	var ranks sync.WaitGroup
	for rank := range size {
		ranks.Go(func() {
			defer g.leave(rank)
			job(New(member{g, rank}, bufferSize))
		})
	}
	ranks.Wait()
	return g.err
}

// group is a barrier at which the last rank to arrive delivers all the parcels.
type group struct {
	mutex     sync.Mutex
	changed   sync.Cond
	out, in   []*Parcels
	arrived   int
	completed int // exchanges
	anyLeft   bool
	err       error
}

type member struct {
	*group
	rank int
}

func (m member) Rank() int { return m.rank }
func (m member) Size() int { return len(m.out) }

func (m member) AllToAll(out, in *Parcels) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.out[m.rank], m.in[m.rank] = out, in
	current := m.completed
	if m.arrived++; m.arrived == m.Size() {
		m.deliver()
	}
	for m.completed == current {
		if m.anyLeft {
			if m.err == nil {
				m.err = ErrRankLeft
			}
			runtime.Goexit()
		}
		m.changed.Wait()
	}
}

func (g *group) deliver() {
	for to, in := range g.in {
		in.More = false
		for from, out := range g.out {
			in.Lengths[from] = out.Lengths[to]
			copy(in.Parcel(from), out.Parcel(to))
			in.More = in.More || out.More
		}
	}
	g.arrived = 0
	g.completed++
	g.changed.Broadcast()
}

// leave must be deferred directly, so that it can recover.
func (g *group) leave(rank int) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if cause := recover(); cause != nil && g.err == nil {
		g.err = fmt.Errorf("rank %d panicked: %v\n%s", rank, cause, debug.Stack())
	}
	g.anyLeft = true
	g.changed.Broadcast()
}
