package report

import (
	"slices"

	"github.com/corrclust/corrclust/internal/review/display"
	"github.com/corrclust/corrclust/internal/review/questions"
)

// mostAround limits the records shown from A's cluster, and those from elsewhere.
const mostAround = 5

// around is the records near a pair, as a table and as a drawing.
type around struct {
	Columns []string
	Rows    []row
	Drawing drawing
	Words   display.Words
}

type row struct {
	// Letter is A, B or empty.
	Letter, ID, Cluster string
	Scores, Fields      []string
}

// around returns nil if there are no records but the two.
func (m cardMaker) around(q questions.Question) *around {
	a, b := q.Record, q.Other
	var inside, outside []int32
	if m.c[a] == m.c[b] {
		inside = m.nearest(a, []int32{a, b}, m.Members(m.c[a]))
		outside = m.attracting(a, nil, func(v int32) bool { return m.c[v] != m.c[a] })
	} else {
		inside, outside = m.nearest(a, []int32{a}, m.Members(m.c[a])), []int32{b}
		if q.Move == questions.Oust || q.Move == questions.Swap {
			outside = append(outside, q.Target)
		}
		outside = m.nearest(a, outside, m.Members(m.c[b]))
	}
	if len(inside)+len(outside) == 2 {
		return nil
	}
	result := &around{Columns: m.glance.Columns, Drawing: m.draw(q, inside, outside), Words: m.words}
	for _, v := range slices.Concat(inside, outside) {
		r := row{Letter: letter(q, v), ID: display.Text(m.in.IDs.ID(v), mostCharactersAround), Cluster: "another", Fields: m.glance.Of(v)}
		switch m.c[v] {
		case m.c[a]:
			r.Cluster = "A's"
		case m.c[b]:
			r.Cluster = "B's"
		}
		if m.words.Score != "" {
			r.Scores = []string{m.score(v, a), m.score(v, b)}
		}
		result.Rows = append(result.Rows, r)
	}
	return result
}

func letter(q questions.Question, v int32) string {
	return map[int32]string{q.Record: "A", q.Other: "B"}[v]
}

// nearest adds members of a cluster to those chosen: first the ones that attract a.
func (m cardMaker) nearest(a int32, chosen, members []int32) []int32 {
	chosen = m.attracting(a, chosen, func(v int32) bool { return m.c[v] == m.c[members[0]] })
	for i := 0; i < len(members) && len(chosen) < mostAround; i++ {
		if !slices.Contains(chosen, members[i]) {
			chosen = append(chosen, members[i])
		}
	}
	return chosen
}

// attracting adds to those chosen the wanted records that attract a most.
func (m cardMaker) attracting(a int32, chosen []int32, wanted func(v int32) bool) []int32 {
	p, g := m.in.Problem, m.in.Problem.Graph()
	for len(chosen) < mostAround {
		var best int32
		var most int64
		for i, v := range g.Neighbors(a) {
			if weight := p.Listed(g.FirstArc(a)+int32(i)) - p.Repulsion(a, v); weight > most && wanted(v) && !slices.Contains(chosen, v) {
				best, most = v, weight
			}
		}
		if most == 0 {
			break
		}
		chosen = append(chosen, best)
	}
	return chosen
}
