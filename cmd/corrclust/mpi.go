//go:build mpi

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/edgefile"
	"github.com/corrclust/corrclust/internal/dist/mpc"
	"github.com/corrclust/corrclust/internal/dist/mpi"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/solve/pipeline"
)

// mpiGCPercent keeps a rank's memory near what it uses. Collecting is cheap,
// since its large arrays hold no pointers.
const mpiGCPercent = 20

// clusterWithMPI runs cluster --mpi on the graph at path, with validated flags.
//
// The ranks agree on every error, and rank 0 alone reports it: mpirun takes its
// exit code for the job's, and no other rank's exit can cut the message short.
func clusterWithMPI(cmd *cobra.Command, f *clusterFlags, path string) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(mpiGCPercent)
	}
	ctx := stopOnSignal(cmd)
	return mpi.Run(func(c *comm.Comm) error {
		if err := (mpiRank{f, cmd, c}).cluster(ctx, path); c.Rank() == 0 {
			return err
		}
		return nil
	})
}

// mpiRank is one process of cluster --mpi. Rank 0 speaks and writes for all.
type mpiRank struct {
	flags *clusterFlags
	cmd   *cobra.Command
	comm  *comm.Comm
}

func (r mpiRank) cluster(ctx context.Context, path string) error {
	var err error
	if r.comm.Rank() == 0 {
		err = r.checkRequest(path)
	}
	if err := comm.Agree(r.comm, err); err != nil {
		return err
	}
	g, err := edgefile.Read(r.comm, path, r.flags.problem.Format)
	if err != nil {
		return err
	}
	o := r.flags.request(r.cmd).Options()
	options := mpc.Options{Effort: o.Effort, TimeLimit: o.TimeLimit, Epsilon: r.flags.epsilon, Seed: o.Seed}
	if r.comm.Rank() == 0 {
		options.Progress = r.progressLogger()
	}
	result, err := mpc.Solve(ctx, g, options)
	if err != nil {
		return err
	}
	return r.write(g, result)
}

// mpiFlags are the flags that --mpi honours. Any other, present or future, is refused.
var mpiFlags = []string{
	"mpi", "format", "output", "output-format", "raw-ids", "certificate", "summary",
	"effort", "time-limit", "epsilon", "seed", "workers", "triangles",
}

func (r mpiRank) checkRequest(path string) (err error) {
	f := r.flags
	r.cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(mpiFlags, flag.Name) {
			err = fmt.Errorf("--%s cannot be used with --mpi", flag.Name)
		}
	})
	switch {
	case err != nil:
		return err
	case path == standardStream:
		return errors.New("--mpi cannot read standard input; name a file that every rank can see")
	case f.format() != table.CSV && f.format() != table.TSV:
		return fmt.Errorf("--mpi writes the clustering as csv or tsv, not %s", f.format())
	case r.cmd.Flags().Changed("triangles") && !f.doubling():
		return errors.New("--mpi always chooses triangles by doubling")
	case f.workers > 1:
		notice(r.cmd, "--workers has no effect with --mpi; start a rank for each core")
	}
	return checkPaths([]string{path}, []string{f.output, f.certificate, f.summary})
}

// progressLogger prints a line now and then, since a rank's standard error is a
// pipe to the launcher and never a terminal.
func (r mpiRank) progressLogger() func(pipeline.Progress) {
	const quietSeconds = 10
	last := 0.0
	return func(p pipeline.Progress) {
		if now := secondsSoFar(); now >= last+quietSeconds {
			last = now
			fmt.Fprintf(r.cmd.ErrOrStderr(), "%.1f s  %s: cost %d, lower bound %d\n", now, p.Stage, p.Cost, p.LowerBound)
		}
	}
}
