package main

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/internal/review/report"
	"github.com/corrclust/corrclust/internal/solve/pipeline"
)

type clusterFlags struct {
	graph graphFlags
	solverFlags
	effort    string
	timeLimit time.Duration
	epsilon   float64
	mpi       bool

	outputFlags
	certificate, summary, report string
}

func newClusterCommand() *cobra.Command {
	f := &clusterFlags{effort: "normal"}
	cmd := &cobra.Command{
		Use:   "cluster [GRAPH|-]",
		Short: "Cluster the records of a file of similar or scored pairs",
		Long: `Cluster reads pairs from a file or standard input, and writes one row for each
record: its id, and the smallest id in its cluster. The cost is always at most
2.4 + epsilon times a lower bound that has been checked, and usually far less.

Ctrl-C or SIGTERM ends the search and writes the best result so far.`,
		Example: `  corrclust cluster pairs.csv -o clusters.csv --certificate proof.tsv --report report.html
  corrclust cluster predictions.parquet --threshold 0.9 --nodes records.csv -o clusters.parquet
  corrclust cluster network.txt.gz --time-limit 10s --summary summary.json > clusters.csv
  corrclust cluster --output-format pace --time-limit 10m < instance.gr`,
		Args: arguments(0, 1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.registerOutput(cmd)
	flags.StringVar(&f.certificate, "certificate", "", "write the proof of the lower bound to `FILE`")
	flags.StringVar(&f.summary, "summary", "", "write the figures to `FILE` as JSON")
	flags.StringVar(&f.report, "report", "", "write a page for review to `FILE`, as HTML")
	choiceFlag(cmd, &f.effort, "effort", "how much work to do", "paper", "fast", "normal")
	flags.DurationVar(&f.timeLimit, "time-limit", 0, "use this much wall `TIME`, such as 10s or 2m, unless optimal sooner")
	flags.Float64Var(&f.epsilon, "epsilon", pipeline.DefaultEpsilon, "promise a ratio of 2.4 + `E`")
	f.registerSolver(cmd)
	flags.BoolVar(&f.mpi, "mpi", false, "run on the processes of mpirun; needs the MPI build")
	f.graph.register(cmd)
	return cmd
}

func (f *clusterFlags) validate(cmd *cobra.Command) error {
	switch {
	case !(f.epsilon > 0) || math.IsInf(f.epsilon, 0):
		return errors.New("--epsilon must be positive and finite")
	case f.timeLimit <= 0 && cmd.Flags().Changed("time-limit"):
		return errors.New("--time-limit must be positive")
	case f.output == "":
		return errors.New("-o needs a file name")
	}
	return f.apply()
}

// options returns the solver's options, with what is left of the time limit.
func (f *clusterFlags) options() pipeline.Options {
	options := pipeline.Options{
		Effort:  map[string]pipeline.Effort{"paper": pipeline.Paper, "fast": pipeline.Fast, "normal": pipeline.Normal}[f.effort],
		Epsilon: f.epsilon, Seed: f.seed, Workers: f.workers, Algorithm5: f.doubling(), CheckInvariants: f.checkInvariants,
	}
	if f.timeLimit > 0 {
		options.TimeLimit = max(f.timeLimit-time.Since(processStart), time.Nanosecond)
	}
	return options
}

func (f *clusterFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.validate(cmd); err != nil {
		return err
	}
	path, err := graphArgument(cmd, args)
	if err != nil {
		return err
	}
	if f.mpi {
		return clusterWithMPI(cmd, f, path)
	}
	ctx := stopOnSignal(cmd)
	if err := checkPaths([]string{path, f.graph.nodes}, []string{f.output, f.certificate, f.summary, f.report}); err != nil {
		return err
	}
	g, err := readUnlessStopped(ctx, []string{path, f.graph.nodes}, func() (*graphfile.Graph, error) { return f.graph.read(cmd, path) })
	if err == nil {
		err = f.prepareOutput(cmd, g)
	}
	if err != nil {
		return err
	}

	page := report.Run{Input: filepath.Base(inputName(path))}
	options, line := f.options(), startStatus("starting")
	options.Progress = func(p pipeline.Progress) {
		page.Trace.Add(p.Elapsed.Seconds(), p.Cost, p.LowerBound)
		line.setf("%s: cost %d, lower bound %d", p.Stage, p.Cost, p.LowerBound)
	}
	result, err := pipeline.Solve(ctx, g.Graph, options)
	line.stop()
	if err != nil {
		return err
	}
	return f.write(cmd, g, result, page)
}

// write writes every output of a run. It completes page for the report.
func (f *clusterFlags) write(cmd *cobra.Command, g *graphfile.Graph, result pipeline.Result, page report.Run) error {
	summary := resultfile.NewSummary(g.Graph, result.Clustering.Count(), result.Cost, result.LowerBound)
	summary.Interrupted, summary.Seconds = result.Interrupted, secondsSoFar()
	page.Graph, page.Clustering, page.Summary = g, result.Clustering, summary
	err := writeOutputs(cmd,
		f.clusteringFile(result.Clustering),
		atomicfile.File{Path: f.certificate, Write: func(w *bufio.Writer) error {
			return resultfile.WriteCertificate(w, g.IDs, result.Certificate)
		}},
		atomicfile.File{Path: f.report, Write: func(w *bufio.Writer) error { return report.Write(w, page) }},
		summaryFile(f.summary, summary))
	if err == nil {
		printSummary(cmd, summary)
	}
	return err
}

// printSummary ends a run with its figures, on standard error.
func printSummary(cmd *cobra.Command, s resultfile.Summary) {
	if s.Interrupted {
		notice(cmd, "stopped early; this is the best result so far")
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "%s, %s; %s (%.2f s)\n",
		textfile.Count(s.Vertices, "record"), textfile.Count(s.Edges, "similar pair"), describeQuality(s), secondsSoFar())
}
