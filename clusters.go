package corrclust

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/spec"
)

// Start turns earlier clusters into the Start of [Options]. Records that they lack
// start alone, and ids that the graph lacks are skipped. A repeated record is an
// [*InputError] that wraps [ErrRejected].
func (g *Graph[T]) Start(clusters [][]T) (spec.Clustering, error) { return g.label(clusters, true) }

// ReadStart is [Graph.Start] for a file in any format that the command reads.
func (g *Graph[T]) ReadStart(r io.Reader) (spec.Clustering, error) { return g.readClustering(r, true) }

// ReadClusters reads a clustering in any format that the command reads. Unless it
// holds every record exactly once, the [*InputError] wraps [ErrRejected].
func (g *Graph[T]) ReadClusters(r io.Reader) ([][]T, error) {
	c, err := g.readClustering(r, false)
	return g.clusters(c), err
}

func (g *Graph[T]) readClustering(r io.Reader, partial bool) (spec.Clustering, error) {
	c, err := resultfile.ReadClustering(table.Input{Reader: r}, g.instance().Graph, resultfile.ClusteringOptions{Partial: partial})
	if err != nil {
		return nil, publicError(err)
	}
	return c.Clustering, nil
}

// WriteClusters writes clusters, which hold every record exactly once, as the
// command's --output-format would; an empty format is csv.
func (g *Graph[T]) WriteClusters(w io.Writer, clusters [][]T, format string) error {
	layout := resultfile.Layout{Format: cmp.Or(table.Format(format), table.CSV)}
	if !slices.Contains(resultfile.ClusteringFormats(), layout.Format) {
		return &OptionError{"format", fmt.Sprintf("must be one of %v", resultfile.ClusteringFormats())}
	}
	if err := g.instance().CheckEditable(); err != nil && layout.Format == graphfile.PACE {
		return &OptionError{"format", "cannot be pace for this objective: its listed pairs are no graph of similar records"}
	}
	c, err := g.label(clusters, false)
	if err != nil {
		return err
	}
	writer, err := resultfile.NewClusteringWriter(g.instance().Graph, layout)
	if err != nil {
		return &InputError{Err: err}
	}
	buffered := bufio.NewWriter(w)
	if err := writer.Write(buffered, c); err != nil {
		return err
	}
	return buffered.Flush()
}

// label gives each vertex the smallest of its cluster. Unless partial, the
// clusters must hold exactly the graph's records.
func (g *Graph[T]) label(clusters [][]T, partial bool) (spec.Clustering, error) {
	const unassigned = -1
	reject := func(id T, fault string) error {
		return &InputError{Err: resultfile.Rejection(strconv.Quote(string(appendID(nil, id))) + " " + fault)}
	}
	c := slices.Repeat(spec.Clustering{unassigned}, g.Spec().Vertices())
	for _, cluster := range clusters {
		label := int32(unassigned)
		for _, id := range cluster {
			v, ok := g.Vertex(id)
			switch {
			case !ok && partial:
				continue
			case !ok:
				return nil, reject(id, "is not in the graph")
			case c[v] != unassigned:
				return nil, reject(id, "is repeated")
			case label == unassigned:
				label = v
			}
			c[v] = label
		}
	}
	for v := range int32(len(c)) {
		if c[v] == unassigned && !partial {
			return nil, reject(g.ID(v), "is omitted")
		} else if c[v] == unassigned {
			c[v] = v
		}
	}
	return c.Canonical(), nil
}

// clusters lists the members of each cluster, all in one allocation. Each label
// must be its cluster's smallest vertex.
func (g *Graph[T]) clusters(c spec.Clustering) [][]T {
	size, position := make([]int32, len(c)), make([]int32, len(c))
	for _, label := range c {
		size[label]++
	}
	var clusters [][]T
	free := make([]T, len(c))
	for v, label := range c {
		if int(label) == v {
			position[v] = int32(len(clusters))
			clusters, free = append(clusters, free[:0:size[v]]), free[size[v]:]
		}
		clusters[position[label]] = append(clusters[position[label]], g.id(int32(v)))
	}
	return clusters
}
