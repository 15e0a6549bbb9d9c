package parallel

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/spec"
)

// GreedyMIS returns the triangles that a greedy pass in order of rank keeps,
// where two conflict if they share a pair; ties go by [spec.Triangle.Compare].
// It takes all local minima at once in each round, without building the
// conflict graph (Lemma 5.6). The set keeps the order of the candidates.
func GreedyMIS(candidates []spec.Triangle, rank func(spec.Triangle) uint64, workers int) (set []spec.Triangle, rounds int) {
	m := independentSet{workers: pool.New(workers)}
	m.prepare(len(candidates), 0, 3*len(candidates))
	for i, t := range candidates {
		c := contender{Triangle: t, rank: rank(t)}
		for j, p := range t.Pairs() {
			c.pairs[j] = m.number(p)
		}
		m.contenders[i] = c
	}
	rounds = m.solve()
	for _, c := range m.contenders {
		if c.won {
			set = append(set, c.Triangle)
		}
	}
	return set, rounds
}

// contender is a triangle, with the numbers of its pairs.
type contender struct {
	spec.Triangle
	pairs [3]int32
	rank  uint64
	won   bool
}

// independentSet keeps its buffers from one solve to the next.
type independentSet struct {
	workers    *pool.Pool
	contenders []contender
	// leader holds, per pair, its first remaining contender plus one.
	leader []atomic.Int32
	// keys is a hash table that numbers pairs, after the numbered ones.
	keys      []atomic.Uint64
	numbered  int
	remaining []int32
}

// The values of leader that are no contender.
const (
	noLeader = 0
	wonPair  = -1
)

// prepare makes room for contenders whose pairs either have a number below
// numbered, or are among at most unnumbered that get one from number.
func (m *independentSet) prepare(contenders, numbered, unnumbered int) {
	m.contenders = resize(m.contenders, contenders)
	m.keys = resize(m.keys, 1<<bits.Len(uint(unnumbered+unnumbered/2)))
	clear(m.keys)
	m.numbered = numbered
	m.leader = resize(m.leader, numbered+len(m.keys))
}

// number is safe for concurrent use. Which number a pair gets depends on
// timing, but nothing depends on the number.
func (m *independentSet) number(p spec.Pair) int32 {
	key := ^(uint64(uint32(p.U))<<32 | uint64(uint32(p.V)))
	for i := int(hashPair(p) >> 20); ; i++ {
		slot := i & (len(m.keys) - 1)
		if m.keys[slot].CompareAndSwap(0, key) || m.keys[slot].Load() == key {
			return int32(m.numbered + slot)
		}
	}
}

// solve sets won on the contenders of the greedy set.
func (m *independentSet) solve() (rounds int) {
	const contendersPerTask = 512
	m.remaining = resize(m.remaining, len(m.contenders))
	for i := range m.remaining {
		m.remaining[i] = int32(i)
	}
	tasks := slices.Collect(slices.Chunk(m.remaining, contendersPerTask))
	each := func(visit func(int32)) {
		m.workers.For(len(tasks), func(_, task int) {
			for _, i := range tasks[task] {
				visit(i)
			}
		})
	}
	for ; len(tasks) > 0; rounds++ {
		each(m.bid)
		each(m.winIfFirst)
		m.workers.For(len(tasks), func(_, task int) { tasks[task] = slices.DeleteFunc(tasks[task], m.withdraw) })
		tasks = slices.DeleteFunc(tasks, func(task []int32) bool { return len(task) == 0 })
	}
	m.workers.Ranges(len(m.contenders), 8*contendersPerTask, func(_, from, to int) {
		for i := from; i < to; i++ {
			if m.contenders[i].won {
				m.setLeaders(int32(i), noLeader)
			}
		}
	})
	return rounds
}

// bid makes contender i the leader of each pair where it comes first.
func (m *independentSet) bid(i int32) {
	for _, pair := range m.contenders[i].pairs {
		for {
			leader := m.leader[pair].Load()
			if leader != noLeader && !m.precedes(i, leader-1) || m.leader[pair].CompareAndSwap(leader, i+1) {
				break
			}
		}
	}
}

func (m *independentSet) precedes(i, j int32) bool {
	a, b := &m.contenders[i], &m.contenders[j]
	if a.rank != b.rank {
		return a.rank < b.rank
	}
	order := a.Compare(b.Triangle)
	return order < 0 || order == 0 && i < j
}

func (m *independentSet) winIfFirst(i int32) {
	for _, pair := range m.contenders[i].pairs {
		if m.leader[pair].Load() != i+1 {
			return
		}
	}
	m.contenders[i].won = true
	m.setLeaders(i, wonPair)
}

func (m *independentSet) setLeaders(i, leader int32) {
	for _, pair := range m.contenders[i].pairs {
		m.leader[pair].Store(leader)
	}
}

// withdraw takes back the bids of contender i, and reports whether it is out:
// it won, or it shares a pair with a winner.
func (m *independentSet) withdraw(i int32) (out bool) {
	for _, pair := range m.contenders[i].pairs {
		switch m.leader[pair].Load() {
		case wonPair:
			out = true
		case i + 1:
			m.leader[pair].Store(noLeader)
		}
	}
	return out
}
