package main

import (
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/internal/review/accuracy"
	"github.com/corrclust/corrclust/spec"
)

// truthFlags name the known entities that verify compares a clustering with.
type truthFlags struct {
	truth        string
	truthColumns []string
}

func (f *truthFlags) registerTruth(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.truth, "truth", "", "measure accuracy against the known entities in `FILE`, of all records or of some")
	cmd.Flags().StringSliceVar(&f.truthColumns, "truth-columns", nil, "the truth's columns `ID,ENTITY[,DATASET]`, by name or number (default by header name)")
}

func (f *truthFlags) validateTruth() error {
	if f.truthColumns != nil && f.truth == "" {
		return errors.New("--truth-columns says how to read --truth, which is not given")
	}
	return nil
}

// measure returns nil if there is no truth.
func (f *truthFlags) measure(cmd *cobra.Command, in *objective.Instance, c spec.Clustering) (*resultfile.Accuracy, error) {
	if f.truth == "" {
		return nil, nil
	}
	known, err := readClusteringFile(cmd, f.truth, in.Graph, resultfile.ClusteringOptions{Columns: f.truthColumns, ColumnsFlag: "--truth-columns", Partial: true})
	if err != nil {
		return nil, err
	}
	truth := accuracy.Truth{Entity: known.Clustering, Known: known.Listed, Strangers: known.Strangers}
	if truth.Records() == len(truth.Strangers) {
		return nil, fmt.Errorf("%s gives the entity of no record of the graph", inputName(f.truth))
	}
	if len(truth.Strangers) > 0 {
		notice(cmd, "%s: accuracy takes the %s that the graph lacks to be alone", inputName(f.truth), textfile.Count(len(truth.Strangers), "record"))
	}
	figures := func(c spec.Clustering) resultfile.Figures {
		a := accuracy.Measure(c, truth)
		return resultfile.Figures{
			Precision: a.Pairwise.Precision, Recall: a.Pairwise.Recall, F1: a.Pairwise.F1,
			BCubedPrecision: a.BCubed.Precision, BCubedRecall: a.BCubed.Recall, BCubedF1: a.BCubed.F1,
		}
	}
	return &resultfile.Accuracy{TruthRecords: truth.Records(), Figures: figures(c), Components: figures(in.Connected())}, nil
}

func printAccuracy(w io.Writer, a resultfile.Accuracy) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "\non %s\t\tprecision\trecall\tF1\n", textfile.Count(a.TruthRecords, "known record"))
	const row = "%s\t%s\t%.4f\t%.4f\t%.4f\n"
	fmt.Fprintf(table, row, "pairwise", "this clustering", a.Precision, a.Recall, a.F1)
	fmt.Fprintf(table, row, "", "connected components", a.Components.Precision, a.Components.Recall, a.Components.F1)
	fmt.Fprintf(table, row, "B-cubed", "this clustering", a.BCubedPrecision, a.BCubedRecall, a.BCubedF1)
	fmt.Fprintf(table, row, "", "connected components", a.Components.BCubedPrecision, a.Components.BCubedRecall, a.Components.BCubedF1)
	return table.Flush()
}
