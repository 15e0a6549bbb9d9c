package main

import (
	"bufio"
	"math"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/internal/review/overruled"
	"github.com/corrclust/corrclust/internal/review/report"
)

// reviewFlags name the outputs of cluster that are for a person to go through.
type reviewFlags struct{ report, overruled string }

func (f *reviewFlags) registerReview(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.report, "report", "", "write a page for review to `FILE`, as HTML")
	cmd.Flags().StringVar(&f.overruled, "overruled", "", "write the overruled pairs and their scores to `FILE`, as CSV or TSV")
}

func (f *reviewFlags) needScores() bool { return f.report != "" || f.overruled != "" }

func (f *reviewFlags) reportFile(run report.Run) atomicfile.File {
	return atomicfile.File{Path: f.report, Write: func(w *bufio.Writer) error { return report.Write(w, run) }}
}

func (f *reviewFlags) overruledFile(cmd *cobra.Command, run report.Run, rawIDs bool) atomicfile.File {
	if f.overruled == "" {
		return atomicfile.File{}
	}
	format := table.CSV
	if resultfile.FormatOf(f.overruled) == table.TSV {
		format = table.TSV
	}
	list := overruled.NewList(run.Instance, run.Clustering)
	if list.Partial {
		notice(cmd, "--overruled leaves out the joined pairs that the input does not list: %s would be too many", textfile.Count(int(list.Unlisted), "row"))
	}
	return atomicfile.File{Path: f.overruled, Write: func(w *bufio.Writer) error {
		_, _, err := list.WriteTable(w, resultfile.CellsOf(run.Instance.IDs, format, rawIDs), math.MaxInt)
		return err
	}}
}
