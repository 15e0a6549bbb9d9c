package shard

import (
	"slices"
	"sort"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/files/ids"
)

// Names holds the ids of a range of vertices. As on one machine, vertices are
// numbered in the order of [ids.Compare].
type Names struct {
	Range
	// Own has the id of each row.
	Own *ids.Table
	// splitters has the least id that each rank but the first may own.
	splitters []string
}

// Unknown is the vertex of an id that no rank has.
const Unknown = -1

// samplesPerRank balances the ranks to within a few percent.
const samplesPerRank = 1024

// Number gives an owner and a vertex to each id that any rank has seen, and returns
// the vertices of this rank's. Their loads, if given, are what the owners share evenly.
func Number(c *comm.Comm, seen *ids.Table, loads []int32) (*Names, []int32, error) {
	n := &Names{Range: Range{Comm: c}, splitters: chooseSplitters(c, seen, loads)}
	var own ids.Set
	keys := n.exchange(seen, own.Add)
	n.Own = own.Table()
	var err error
	if n.Range, err = NewRange(c, n.Own.Len()); err != nil {
		return nil, nil, err
	}
	comm.Ask(c, func(ask func(int, ids.Key, int32)) {
		n.eachWithOwner(seen, func(i int32, owner int) { ask(owner, keys[i], i) })
	}, func(key ids.Key) int32 { return n.Vertex(n.Own.VertexOf(key)) }, func(i, v int32) { keys[i] = v })
	return n, keys, nil
}

// chooseSplitters cuts a sample of the ids, drawn at even steps of load, into equal parts.
func chooseSplitters(c *comm.Comm, seen *ids.Table, loads []int32) (splitters []string) {
	loadOf := func(i int32) int64 {
		if loads == nil {
			return 1
		}
		return int64(loads[i]) + 1
	}
	var own int64
	for i := range int32(seen.Len()) {
		own += loadOf(i)
	}
	step := comm.Sum(c, own)/int64(samplesPerRank*c.Size()) + 1
	var sample []string
	comm.SendLists(c, func(post func(int, int64, []byte)) {
		passed := step * int64(c.Rank()) / int64(c.Size())
		for i := range int32(seen.Len()) {
			for passed += loadOf(i); passed >= step; passed -= step {
				post(0, 0, seen.Append(nil, i))
			}
		}
	}, func(_ int, _ int64, id []byte) { sample = append(sample, string(id)) })
	slices.SortFunc(sample, ids.Compare)
	comm.SendLists(c, func(post func(int, int64, []byte)) {
		for rank := 1; rank < c.Size() && len(sample) > 0; rank++ {
			for to := range c.Size() {
				post(to, 0, []byte(sample[rank*len(sample)/c.Size()]))
			}
		}
	}, func(_ int, _ int64, id []byte) { splitters = append(splitters, string(id)) })
	return splitters
}

// eachWithOwner visits the ids of a table. They are in order, so the owners take
// turns: else all ranks would queue at one.
func (n *Names) eachWithOwner(t *ids.Table, visit func(i int32, owner int)) {
	const turn = 64
	next, ends := make([]int32, len(n.splitters)+1), make([]int32, len(n.splitters)+1)
	for owner, splitter := range n.splitters {
		ends[owner] = int32(sort.Search(t.Len(), func(i int) bool { return ids.Compare(t.ID(int32(i)), splitter) >= 0 }))
		next[owner+1] = ends[owner]
	}
	ends[len(n.splitters)] = int32(t.Len())
	for left := t.Len(); left > 0; {
		for owner, end := range ends {
			for stop := min(next[owner]+turn, end); next[owner] < stop; next[owner]++ {
				visit(next[owner], owner)
				left--
			}
		}
	}
}

// exchange returns what the owner of each id answers.
func (n *Names) exchange(t *ids.Table, answer func(id []byte) int32) []int32 {
	type reply struct{ to, i, answer int32 }
	var replies []reply
	comm.SendLists(n.Comm, func(post func(int, int64, []byte)) {
		var id []byte
		n.eachWithOwner(t, func(i int32, owner int) {
			id = t.Append(id[:0], i)
			post(owner, int64(i), id)
		})
	}, func(from int, i int64, id []byte) {
		replies = append(replies, reply{int32(from), int32(i), answer(id)})
	})
	answers := make([]int32, t.Len())
	comm.Send(n.Comm, func(post func(int, reply)) {
		for _, r := range replies {
			post(int(r.to), r)
		}
	}, func(r reply) { answers[r.i] = r.answer })
	return answers
}

// Find returns the vertex of each id of a table, or [Unknown].
func (n *Names) Find(t *ids.Table) []int32 {
	return n.exchange(t, func(id []byte) int32 {
		if row, ok := n.Own.Find(id); ok {
			return n.Vertex(row)
		}
		return Unknown
	})
}

// Fetch returns the ids of a subset's vertices, which the table numbers as the subset does.
func (n *Names) Fetch(s *Subset) *ids.Table {
	type question struct{ from, v int32 }
	var questions []question
	comm.Send(n.Comm, func(post func(int, question)) {
		// Each rank starts at its own vertices, so that they do not all queue at one owner.
		start, _ := slices.BinarySearch(s.Vertices, n.First)
		for _, part := range [][]int32{s.Vertices[start:], s.Vertices[:start]} {
			for _, v := range part {
				post(n.Owner(v), question{int32(n.Comm.Rank()), v})
			}
		}
	}, func(q question) { questions = append(questions, q) })
	var set ids.Set
	comm.SendLists(n.Comm, func(post func(int, int64, []byte)) {
		var id []byte
		for _, q := range questions {
			id = n.Own.Append(id[:0], n.Row(q.v))
			post(int(q.from), 0, id)
		}
	}, func(_ int, _ int64, id []byte) { set.Add(id) })
	return set.Table()
}

// Quoter returns a function that shows any of the given vertices in a message.
func (n *Names) Quoter(vertices ...int32) func(v int32) string {
	s := NewSubset(vertices)
	t := n.Fetch(s)
	return func(v int32) string { return t.Quoted(s.Local(v)) }
}
