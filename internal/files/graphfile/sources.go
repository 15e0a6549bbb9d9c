package graphfile

import (
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/files/table"
)

// NoSource is the source of a record that belongs to none.
const NoSource = -1

// Sources says which dataset, or which side of a bipartite input, each record
// comes from.
type Sources struct {
	Names []string
	// Of has, for each vertex, a position in Names or [NoSource].
	Of []int32
}

// Sources returns nil if nothing tells the records' sources. They are the sides
// if --bipartite says so, else the datasets that the ids start with, else the two
// columns of a table in which no record stands in both. It reads Pairs.
func (l *Listing) Sources() *Sources {
	if l.bipartite == table.Yes {
		return l.sourcesBefore(":")
	}
	if l.datasets != nil {
		return l.sourcesBy(func(v int32) string { return l.datasets[v] })
	}
	if s := l.sourcesBefore(table.DatasetSeparator); len(s.Names) > 0 && !slices.Contains(s.Of, NoSource) {
		return s
	}
	if !l.tabular || l.bipartite == table.No || len(l.Pairs) == 0 {
		return nil
	}
	s := &Sources{Names: []string{"left", "right"}, Of: slices.Repeat([]int32{NoSource}, l.IDs.Len())}
	for _, p := range l.Pairs {
		if p.U == p.V || s.Of[p.U] == 1 || s.Of[p.V] == 0 {
			return nil
		}
		s.Of[p.U], s.Of[p.V] = 0, 1
	}
	return s
}

// sourcesBefore takes what stands before a separator in an id for its source.
func (l *Listing) sourcesBefore(separator string) *Sources {
	return l.sourcesBy(func(v int32) string {
		if l.IDs.IsNumber(v) {
			return ""
		}
		id := l.IDs.ID(v)
		return id[:max(strings.Index(id, separator), 0)]
	})
}

func (l *Listing) sourcesBy(nameOf func(v int32) string) *Sources {
	s := &Sources{Of: slices.Repeat([]int32{NoSource}, l.IDs.Len())}
	positions := map[string]int32{}
	for v := range int32(len(s.Of)) {
		name := nameOf(v)
		if name == "" {
			continue
		}
		if _, known := positions[name]; !known {
			positions[name], s.Names = int32(len(s.Names)), append(s.Names, name)
		}
		s.Of[v] = positions[name]
	}
	return s
}
