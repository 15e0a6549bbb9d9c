package main

import (
	"bufio"
	"cmp"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/spec"
)

// outputFlags say where and how cluster writes its clustering.
type outputFlags struct {
	output string
	layout resultfile.Layout
	writer *resultfile.ClusteringWriter
}

func (f *outputFlags) registerOutput(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", standardStream, "write the clustering to `FILE`, in the format of its extension")
	choiceFlag(cmd, &f.layout.Format, "output-format", "format of the clustering (default by extension, or csv)", resultfile.ClusteringFormats()...)
	flags.BoolVar(&f.layout.RawIDs, "raw-ids", false, "in CSV, do not guard ids that a spreadsheet would run as formulas")
	flags.BoolVar(&f.layout.SplitIDs, "split-ids", false, "for linked datasets, write source_dataset and id as two columns")
}

// format returns the format of the clustering.
func (f *outputFlags) format() table.Format {
	return cmp.Or(f.layout.Format, resultfile.ClusteringFormatOf(f.output), table.CSV)
}

// prepareOutput finds, before the search, whether a clustering of g can be written.
func (f *outputFlags) prepareOutput(cmd *cobra.Command, g *graphfile.Graph) (err error) {
	f.layout.Format = f.format()
	if f.writer, err = resultfile.NewClusteringWriter(g, f.layout); err == nil {
		notices(cmd, f.writer.Notices())
	}
	return err
}

// clusteringFile needs prepareOutput to have passed.
func (f *outputFlags) clusteringFile(c spec.Clustering) atomicfile.File {
	return atomicfile.File{Path: f.output, Write: func(w *bufio.Writer) error { return f.writer.Write(w, c) }}
}

// registerClusteringInput adds the flags that say how to read a clustering.
func registerClusteringInput(cmd *cobra.Command, options *resultfile.ClusteringOptions) {
	choiceFlag(cmd, &options.Format, "clustering-format", "format of the clustering, if detection fails", resultfile.ClusteringFormats()...)
	cmd.Flags().StringSliceVar(&options.Columns, "clustering-columns", nil, "the clustering's columns `ID,CLUSTER[,DATASET]`, by name or number (default by header name)")
}

// readClusteringFile reads the clustering at path, and says how it was understood.
func readClusteringFile(cmd *cobra.Command, path string, g *graphfile.Graph, options resultfile.ClusteringOptions) (resultfile.Clustering, error) {
	in, done, err := openParts(path)
	if err != nil {
		return resultfile.Clustering{}, err
	}
	defer done()
	c, err := resultfile.ReadClustering(in, g, options)
	notices(cmd, c.Notices)
	return c, err
}
