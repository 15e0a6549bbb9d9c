package main

import (
	"bufio"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/internal/review/explain"
)

func newExplainCommand() *cobra.Command {
	f := &clusteredFlags{}
	cmd := &cobra.Command{
		Use:   "explain GRAPH CLUSTERING ID",
		Short: "Say why a record is in its cluster, and what moving it would cost",
		Long: `Explain lists the pairs of one record that the clustering overrules, and prices
the other places where the record could sit, as far as the constraints allow. It
shows the scores, and with --nodes the records' own fields.

Give the same flags for the objective and for reading the graph as were given to cluster.`,
		Example: `  corrclust explain pairs.csv clusters.csv 'mail:M. Garcia'
  corrclust explain predictions.csv clusters.csv 1042 --objective records --nodes records.csv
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
	collectOften(in.Problem.Graph())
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
	if _, err := in.Cost(c); err != nil {
		return textfile.InFile(inputName(clusteringPath), err)
	}
	return writeOutputs(cmd, atomicfile.File{Path: standardStream, Write: func(w *bufio.Writer) error { return explain.Write(w, in, c, v) }})
}
