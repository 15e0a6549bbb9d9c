package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/spec"
)

// clusteredFlags say how to read a graph and a clustering of it.
type clusteredFlags struct {
	problem    problemFlags
	clustering resultfile.ClusteringOptions
}

func (f *clusteredFlags) register(cmd *cobra.Command) {
	registerClusteringInput(cmd, &f.clustering)
	f.problem.register(cmd)
}

func (f *clusteredFlags) readClustering(cmd *cobra.Command, path string, g *graphfile.Graph) (spec.Clustering, error) {
	c, err := readClusteringFile(cmd, path, g, f.clustering)
	return c.Clustering, err
}

type verifyFlags struct {
	clusteredFlags
	truthFlags
	mpiFlags
	summary string
}

func newVerifyCommand() *cobra.Command {
	f := &verifyFlags{}
	cmd := &cobra.Command{
		Use:   "verify GRAPH CLUSTERING [CERTIFICATE]",
		Short: "Check a clustering, and the certificate of its quality",
		Long: `Verify recomputes the cost of a clustering, from corrclust or any other tool, and
checks a certificate in integer arithmetic. It runs no solver. It prints one
line, and exits with 0 if it accepts and 1 if it rejects. With --truth it then
prints precision, recall and F1, beside those of connected components.

Give the same flags for the objective and for reading the graph as were given to cluster.`,
		Example: `  corrclust verify pairs.csv clusters.csv proof.tsv
  corrclust verify pairs.csv other-tool.csv proof.tsv --threshold 0.9 --summary score.json
  corrclust verify predictions.csv clusters.csv --objective records --truth labels.csv`,
		Args: arguments(2, 3),
		RunE: f.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&f.summary, "summary", "", "write the figures to `FILE` as JSON, if accepted")
	f.registerTruth(cmd)
	f.registerMPI(cmd)
	f.register(cmd)
	return cmd
}

func (f *verifyFlags) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(f.validateTruth(), f.validateMPI(cmd)); err != nil {
		return err
	}
	if f.mpi {
		return verifyWithMPI(cmd, f, args)
	}
	if err := checkPaths(append(f.problem.inputs(args...), f.truth), []string{f.summary}); err != nil {
		return err
	}
	in, err := f.problem.load(cmd, args[0], f.truth != "")
	if err != nil {
		return err
	}
	clustering, summary, err := f.check(cmd, in, args[1], args[2:])
	if err == nil {
		summary.Accuracy, err = f.measure(cmd, in, clustering)
		if err != nil {
			return err
		}
	}
	return f.announce(cmd, summary, len(args) > 2, err)
}

// announce gives the verdict, which is a rejection if err is one.
func (f *verifyFlags) announce(cmd *cobra.Command, summary resultfile.Summary, certified bool, err error) error {
	verdicts := cmd.OutOrStdout()
	if f.summary == standardStream {
		verdicts = cmd.ErrOrStderr()
	}
	if errors.Is(err, resultfile.ErrRejected) {
		fmt.Fprintln(verdicts, "REJECTED:", err)
		return errRejected
	}
	if err == nil {
		err = writeOutputs(cmd, summaryFile(f.summary, summary))
	}
	if err != nil {
		return err
	}
	verdict := describeQuality(summary)
	if !certified && !summary.Optimal {
		verdict += " (no certificate)"
	}
	if _, err = fmt.Fprintln(verdicts, "ACCEPTED:", verdict); err != nil || summary.Accuracy == nil {
		return err
	}
	return printAccuracy(verdicts, *summary.Accuracy)
}

// check scores the clustering while it checks the certificate, if there is one.
func (f *verifyFlags) check(cmd *cobra.Command, in *objective.Instance, clusteringPath string, certificatePath []string) (spec.Clustering, resultfile.Summary, error) {
	var bound int64
	var doubt string
	checked := make(chan error, 1)
	go func() {
		var err error
		if len(certificatePath) > 0 {
			bound, doubt, err = provenBound(in, certificatePath[0])
		}
		checked <- err
	}()
	clustering, err := f.readClustering(cmd, clusteringPath, in.Graph)
	if err != nil {
		return nil, resultfile.Summary{}, in.WithLikelyCause(err)
	}
	cost, err := in.Cost(clustering)
	if err != nil {
		return nil, resultfile.Summary{}, textfile.InFile(inputName(clusteringPath), err)
	}
	if err := <-checked; err != nil {
		return nil, resultfile.Summary{}, err
	}
	if doubt != "" {
		notice(cmd, "%s: %s", inputName(certificatePath[0]), doubt)
	}
	summary := in.Summary(clustering.Count(), cost, bound)
	summary.Seconds = secondsSoFar()
	return clustering, summary, nil
}

func provenBound(in *objective.Instance, path string) (bound int64, doubt string, err error) {
	file, done, err := openInput(path)
	if err != nil {
		return 0, "", err
	}
	defer done()
	return in.VerifyCertificate(file)
}
