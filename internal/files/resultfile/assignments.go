package resultfile

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// readAssignments reads a table of records and their clusters.
func readAssignments(t *table.Table, g *graphfile.Graph) (spec.Clustering, error) {
	record := table.Identity{ID: table.FindRecordColumn(t.Header), Dataset: table.FindName(t.Header, "sourcedataset")}
	cluster := findClusterColumn(t.Header)
	switch {
	case record.ID != table.Absent && cluster != table.Absent:
	case t.Width != 2:
		return nil, fmt.Errorf("expected two columns, or columns called id and cluster_id; %s", t.ListColumns())
	case cluster == 0 || record.ID == 1:
		record.ID, cluster = 1, 0
	default:
		record.ID, cluster = 0, 1
	}
	a := newAssignments(g)
	err := t.Scan(append(record.Columns(), cluster), func(fields [][]byte, line int) error {
		id, err := record.Of(t, fields, line)
		if err != nil {
			return err
		}
		if record.Dataset != table.Absent && !a.hasDatasets() {
			id = fields[record.ID]
		}
		return a.add(id, fields[cluster], line)
	})
	if err != nil {
		return nil, err
	}
	return a.clustering()
}

// assignments collects one cluster for each vertex.
type assignments struct {
	g        *graphfile.Graph
	labels   ids.Set
	keys     []ids.Key // by vertex
	assigned []bool
}

func newAssignments(g *graphfile.Graph) *assignments {
	return &assignments{g: g, keys: make([]ids.Key, g.Vertices()), assigned: make([]bool, g.Vertices())}
}

// hasDatasets reports whether the graph's ids start with the name of a dataset.
func (a *assignments) hasDatasets() bool {
	return a.g.Vertices() > 0 && bytes.Contains(a.g.IDs.Append(nil, 0), []byte(table.DatasetSeparator))
}

func unknownVertex(id []byte, line int) error {
	return rejectf(line, "the graph has no vertex %s", textfile.Excerpt(id))
}

func (a *assignments) add(id, label []byte, line int) error {
	v, ok := table.FindCell(a.g.IDs, id)
	switch {
	case !ok:
		return rejectf(line, "the graph has no vertex %s (records in no pair need --nodes)", textfile.Excerpt(id))
	case a.assigned[v]:
		return rejectf(line, "vertex %s is repeated", a.g.IDs.Quoted(v))
	case len(label) == 0:
		return rejectf(line, "vertex %s has no cluster", a.g.IDs.Quoted(v))
	}
	a.keys[v], a.assigned[v] = a.labels.Add(label), true
	return nil
}

func (a *assignments) clustering() (spec.Clustering, error) {
	if first := slices.Index(a.assigned, false); first >= 0 {
		others := ""
		if missing := len(slices.DeleteFunc(a.assigned, func(assigned bool) bool { return assigned })); missing > 1 {
			others = " with " + textfile.Count(missing-1, "other")
		}
		return nil, rejectf(0, "vertex %s is omitted%s", a.g.IDs.Quoted(int32(first)), others)
	}
	labels := a.labels.Table()
	c := make(spec.Clustering, len(a.keys))
	for v, key := range a.keys {
		c[v] = labels.VertexOf(key)
	}
	return c.Canonical(), nil
}
