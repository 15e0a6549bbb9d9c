package resultfile

import (
	"fmt"
	"strings"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
)

// sideSeparator follows "left" or "right" in an id of a bipartite input.
const sideSeparator = ":"

// sources is the ids of linked datasets, taken apart.
type sources struct {
	all       *ids.Table
	separator string
	// datasets and locals hold the two parts, each of which CSV guards by itself.
	datasets, locals *ids.Table
}

// separatorOf returns what joins a dataset's name to the ids, or nothing if they have none.
func separatorOf(all *ids.Table) string {
	isSided := func(v int32) bool {
		return strings.HasPrefix(all.ID(v), "left"+sideSeparator) || strings.HasPrefix(all.ID(v), "right"+sideSeparator)
	}
	for v := range int32(all.Len()) {
		switch {
		case isSided(v):
		case strings.Contains(all.ID(0), table.DatasetSeparator):
			return table.DatasetSeparator
		default:
			return ""
		}
	}
	return sideSeparator
}

func splitSources(all *ids.Table) (*sources, error) {
	s := &sources{all: all, separator: separatorOf(all)}
	var datasets, locals ids.Set
	for v := range int32(all.Len()) {
		dataset, local, _ := strings.Cut(all.ID(v), s.separator)
		if dataset == "" || local == "" {
			return nil, fmt.Errorf("the id %s names no dataset; it takes source_dataset_l and source_dataset_r columns, or --bipartite yes", all.Quoted(v))
		}
		datasets.Add([]byte(dataset))
		locals.Add([]byte(local))
	}
	s.datasets, s.locals = datasets.Table(), locals.Table()
	return s, nil
}

// of returns the positions of a vertex's parts in datasets and locals.
func (s *sources) of(v int32) (dataset, local int32) {
	datasetName, localID, _ := strings.Cut(s.all.ID(v), s.separator)
	dataset, _ = s.datasets.Find([]byte(datasetName))
	local, _ = s.locals.Find([]byte(localID))
	return dataset, local
}

// find returns the vertex of two cells, either of which may be guarded.
func (s *sources) find(datasetCell, idCell []byte) (v int32, ok bool) {
	dataset, knownDataset := table.FindCell(s.datasets, datasetCell)
	local, knownID := table.FindCell(s.locals, idCell)
	if !knownDataset || !knownID {
		return 0, false
	}
	return s.all.Find([]byte(s.datasets.ID(dataset) + s.separator + s.locals.ID(local)))
}
