package resultfile

import (
	"iter"
	"slices"

	"github.com/corrclust/corrclust/internal/core/grow"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// Disagreements yields the pairs that c gets wrong, in increasing order. They
// are the edits that turn g into disjoint cliques.
func Disagreements(g *spec.Graph, c spec.Clustering) iter.Seq[spec.Pair] {
	return func(yield func(spec.Pair) bool) {
		// next chains the members of each cluster in increasing order, up to n.
		n := int32(len(c))
		next, first := make([]int32, n), slices.Repeat([]int32{n}, int(n))
		for v := n - 1; v >= 0; v-- {
			next[v], first[c[v]] = first[c[v]], v
		}
		for u := range n {
			i, _ := slices.BinarySearch(g.Neighbors(u), u)
			neighbours, mate := g.Neighbors(u)[i:], next[u]
			for len(neighbours) > 0 || mate < n {
				v := mate
				if len(neighbours) > 0 {
					v = min(v, neighbours[0])
				}
				joined, similar := v == mate, len(neighbours) > 0 && v == neighbours[0]
				if joined != similar && !yield(spec.Pair{U: u, V: v}) {
					return
				}
				if joined {
					mate = next[mate]
				}
				if similar {
					neighbours = neighbours[1:]
				}
			}
		}
	}
}

// edit is a pair to add to a graph or to remove from it.
type edit struct {
	spec.Pair
	line int
}

// readEditList reads PACE's answer format, and returns the cliques that it makes.
func readEditList(lines *textfile.Lines, g *graphfile.Graph) (spec.Clustering, error) {
	var edits []edit
	allPairs := int64(g.Vertices()) * int64(g.Vertices()-1) / 2 // one more edit is a repeat
	for s := (textfile.Scanner{Lines: lines, Separator: textfile.Spaces}); int64(len(edits)) <= allPairs && s.Next(); {
		if line := textfile.Trim(s.Bytes()); len(line) == 0 || table.IsProse(line) {
			continue
		}
		if err := s.Split(); err != nil {
			return nil, err
		}
		if len(s.Fields) != 2 {
			if _, isID := g.IDs.Find(s.Fields[0]); string(s.Fields[0]) == "c" && !isID {
				continue // PACE's comment
			}
			return nil, textfile.Errorf(s.Start, "expected the two vertices of an edit, but found %s", textfile.Count(len(s.Fields), "field"))
		}
		var ends [2]int32
		for i, id := range s.Fields {
			var ok bool
			if ends[i], ok = g.IDs.Find(id); !ok {
				return nil, unknownVertex(id, s.Start)
			}
		}
		if ends[0] == ends[1] {
			return nil, rejectf(s.Start, "an edit pairs %s with itself", g.IDs.Quoted(ends[0]))
		}
		edits = grow.Append(edits, edit{spec.NewPair(ends[0], ends[1]), s.Start})
	}
	if lines.Err() != nil {
		return nil, lines.Err()
	}
	edited, err := applyEdits(g, edits)
	if err != nil {
		return nil, err
	}
	return cliquesOf(edited, g)
}

func applyEdits(g *graphfile.Graph, edits []edit) (*spec.Graph, error) {
	slices.SortStableFunc(edits, func(a, b edit) int { return a.Compare(b.Pair) })
	for i := 1; i < len(edits); i++ {
		if e := edits[i]; e.Pair == edits[i-1].Pair {
			return nil, rejectf(e.line, "the edit of %s and %s is repeated from line %d", g.IDs.Quoted(e.U), g.IDs.Quoted(e.V), edits[i-1].line)
		}
	}
	var pairs []spec.Pair
	for p := range g.Pairs() {
		for ; len(edits) > 0 && edits[0].Compare(p) < 0; edits = edits[1:] {
			pairs = grow.Append(pairs, edits[0].Pair)
		}
		if len(edits) > 0 && edits[0].Pair == p {
			edits = edits[1:]
		} else {
			pairs = grow.Append(pairs, p)
		}
	}
	for _, e := range edits {
		pairs = append(pairs, e.Pair)
	}
	return spec.NewGraph(g.Vertices(), pairs)
}

// cliquesOf labels each vertex by the smallest among it and its neighbours. The
// graph is disjoint cliques if that clustering costs nothing.
func cliquesOf(edited *spec.Graph, g *graphfile.Graph) (spec.Clustering, error) {
	c := make(spec.Clustering, edited.Vertices())
	for v := range int32(len(c)) {
		if c[v] = v; edited.Degree(v) > 0 {
			c[v] = min(v, edited.Neighbors(v)[0])
		}
	}
	for p := range Disagreements(edited, c) {
		// Two ends with one label share that neighbour; otherwise the end with
		// the smaller label has a neighbour that the other lacks.
		u, v := p.U, p.V
		if c[v] < c[u] {
			u, v = v, u
		}
		open := spec.NewTriangle(u, c[u], v)
		if c[u] == c[v] {
			open = spec.NewTriangle(c[u], u, v)
		}
		return nil, rejectf(0, "the edits do not leave disjoint cliques: %s is joined to %s and %s, which are not joined",
			g.IDs.Quoted(open.Centre), g.IDs.Quoted(open.U), g.IDs.Quoted(open.V))
	}
	return c, nil
}
