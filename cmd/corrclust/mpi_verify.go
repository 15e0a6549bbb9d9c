//go:build mpi

package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/dist/check"
	"github.com/corrclust/corrclust/internal/dist/input"
	"github.com/corrclust/corrclust/internal/dist/job"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// verifyWithMPI runs verify --mpi, with validated flags.
func verifyWithMPI(cmd *cobra.Command, f *verifyFlags, args []string) error {
	return runRank(cmd, func(r mpiRank) error {
		if err := r.onFirst(func() error {
			return r.checkRequest(f.problem.inputs(args...), []string{f.summary}, "clustering-format clustering-columns")
		}); err != nil {
			return err
		}
		in, err := r.load(&f.problem, args[0])
		if err != nil {
			return err
		}
		summary, err := r.verify(f, in, args[1], args[2:])
		if r.comm.Rank() > 0 {
			return nil
		}
		return f.announce(cmd, summary, len(args) > 2, err)
	})
}

// openResult opens a file on rank 0. The others get only its name.
func (r mpiRank) openResult(path string, open func(string) (table.Input, func(), error)) (table.Input, func(), error) {
	file, done := table.Input{Name: path}, func() {}
	err := r.onFirst(func() (err error) {
		file, done, err = open(path)
		return err
	})
	return file, done, err
}

// verify returns the verdict on rank 0.
func (r mpiRank) verify(f *verifyFlags, in *input.Instance, clusteringPath string, certificatePath []string) (s resultfile.Summary, err error) {
	file, done, err := r.openResult(clusteringPath, func(path string) (table.Input, func(), error) { return openParts(path) })
	if err != nil {
		return s, err
	}
	defer done()
	clustering, read, err := check.ReadClustering(in.Share.Names, file, f.clustering)
	if notices(r.cmd, read); err != nil {
		return s, err
	}
	cost, clusters, err := check.Cost(in.Share, clustering)
	if err != nil {
		return s, textfile.InFile(clusteringPath, err)
	}
	var bound int64
	if len(certificatePath) > 0 {
		if bound, err = r.provenBound(f, in, certificatePath[0]); err != nil {
			return s, err
		}
	}
	s = in.Summary(int(clusters), cost, bound)
	s.Seconds = secondsSoFar()
	return s, nil
}

func (r mpiRank) provenBound(f *verifyFlags, in *input.Instance, path string) (int64, error) {
	file, done, err := r.openResult(path, openInput)
	if err != nil {
		return 0, err
	}
	defer done()
	const blockBytes = 1 << 20
	// A block may have a component at the limit, and many small ones.
	limits := check.Limits{BlockBytes: blockBytes, Load: 2 * min(max(f.componentLimit, job.GeneralLimit), math.MaxInt64/2)}
	head, bound, err := check.Certificate(in.Share, file, limits)
	bound, doubt, err := in.Judge(path, head, bound, err)
	if doubt != "" {
		notice(r.cmd, "%s: %s", path, doubt)
	}
	return bound, err
}
