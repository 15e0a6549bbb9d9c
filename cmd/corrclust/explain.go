package main

import (
	"bufio"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/internal/review/explain"
	"github.com/corrclust/corrclust/spec"
)

// How much of a long explanation is printed.
const (
	mostPlaces = 5
	mostPairs  = 20
)

func newExplainCommand() *cobra.Command {
	f := &clusteredFlags{}
	cmd := &cobra.Command{
		Use:   "explain GRAPH CLUSTERING ID",
		Short: "Say why a record is in its cluster, and what moving it would cost",
		Long: `Explain lists the pairs of one record that the clustering overrules, and prices
the other places where the record could sit.

Give the same flags for reading the graph as were given to cluster.`,
		Example: `  corrclust explain pairs.csv clusters.csv 'mail:M. Garcia'
  corrclust explain pairs.csv clusters.csv --threshold 0.9 -- -17`,
		Args: arguments(3, 3),
		RunE: func(cmd *cobra.Command, args []string) error { return runExplain(cmd, f, args[0], args[1], args[2]) },
	}
	cmd.Flags().SortFlags = false
	f.register(cmd)
	return cmd
}

func runExplain(cmd *cobra.Command, f *clusteredFlags, graphPath, clusteringPath, id string) error {
	if err := checkPaths(f.problem.inputs(graphPath, clusteringPath), nil); err != nil {
		return err
	}
	in, err := f.problem.load(cmd, graphPath, true)
	if err != nil {
		return err
	}
	g := in.Graph
	v, ok := table.FindCell(g.IDs, []byte(id))
	if !ok {
		example := ""
		if g.Vertices() > 0 {
			example = "; its ids are exact text, such as " + g.IDs.Quoted(0)
		}
		return fmt.Errorf("%s has no record %q%s", inputName(graphPath), id, example)
	}
	c, err := f.readClustering(cmd, clusteringPath, g)
	if err != nil {
		return err
	}
	return writeOutputs(cmd, atomicfile.File{Path: standardStream, Write: func(w *bufio.Writer) error {
		return explanation{explain.Record(g.Graph, c, v), g, c}.print(w, v)
	}})
}

// explanation puts an [explain.Explanation] into words.
type explanation struct {
	explain.Explanation
	g *graphfile.Graph
	c spec.Clustering
}

func (e explanation) print(w io.Writer, v int32) error {
	if e.Current.Others == 0 {
		fmt.Fprintf(w, "%s is alone, and similar to %s.\n", e.g.IDs.Quoted(v), textfile.Count(len(e.Split), "record"))
	} else {
		fmt.Fprintf(w, "%s is in %s with %s.\nIt is similar to %d of them, and to %s elsewhere.\n", e.g.IDs.Quoted(v),
			e.name(e.Current), textfile.Count(e.Current.Others, "other record"), e.Current.Similar, textfile.Count(len(e.Split), "record"))
	}
	e.printPairs(w, "Joined with it, although not similar", e.Joined, func(int32) string { return "" })
	e.printPairs(w, "Split from it, although similar", e.Split, func(u int32) string { return ", in cluster " + e.g.IDs.Quoted(e.c[u]) })
	if len(e.Alternatives) == 0 {
		return nil
	}

	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "\nplace\tother records\tsimilar\tpairs overruled\tchange in cost\n")
	fmt.Fprintf(table, "%s\t%d\t%d\t%d\t(now)\n", e.name(e.Current), e.Current.Others, e.Current.Similar, e.Current.Cost)
	for _, p := range e.Alternatives[:min(len(e.Alternatives), mostPlaces)] {
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%+d\n", e.name(p), p.Others, p.Similar, p.Cost, p.Cost-e.Current.Cost)
	}
	fmt.Fprintf(table, "\n%s\n", e.conclusion())
	return table.Flush()
}

func (e explanation) printPairs(w io.Writer, heading string, others []int32, detail func(int32) string) {
	if len(others) > 0 {
		fmt.Fprintf(w, "\n%s:\n", heading)
	}
	for _, u := range others[:min(len(others), mostPairs)] {
		fmt.Fprintf(w, "  %s%s\n", e.g.IDs.Quoted(u), detail(u))
	}
	if len(others) > mostPairs {
		fmt.Fprintf(w, "  and %d more\n", len(others)-mostPairs)
	}
}

func (e explanation) name(p explain.Place) string {
	if p.Others == 0 {
		return "a cluster of its own"
	}
	return "cluster " + e.g.IDs.Quoted(p.Label)
}

func (e explanation) conclusion() string {
	best := e.Alternatives[0]
	switch change := best.Cost - e.Current.Cost; {
	case change > 0:
		return fmt.Sprintf("The best other place is %s, which would raise the cost by %d.", e.name(best), change)
	case change < 0:
		return fmt.Sprintf("The best other place is %s, which would lower the cost by %d.", e.name(best), -change)
	}
	return fmt.Sprintf("The best other place is %s, at the same cost: the pairs do not decide.", e.name(best))
}
