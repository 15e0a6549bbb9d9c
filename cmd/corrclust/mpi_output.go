//go:build mpi

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"
	"syscall"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/input"
	"github.com/corrclust/corrclust/internal/dist/job"
	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// mpiSummary adds the figures of the job, up to the start of writing.
type mpiSummary struct {
	resultfile.Summary
	Ranks           int   `json:"ranks"`
	Rounds          int64 `json:"rounds"`
	Exchanges       int64 `json:"exchanges"`
	BytesExchanged  int64 `json:"bytes_exchanged"`
	PeakMemoryBytes int64 `json:"peak_memory_bytes"` // of the largest rank
}

func (r mpiRank) summarize(in *input.Instance, result *job.Result) mpiSummary {
	traffic := comm.TotalTraffic(r.comm)
	s := mpiSummary{
		Summary: in.Summary(int(result.Clusters), result.Cost, result.LowerBound),
		Ranks:   r.comm.Size(), Rounds: traffic.Rounds, Exchanges: traffic.Exchanges, BytesExchanged: traffic.Bytes,
		PeakMemoryBytes: slices.Max(comm.Gather(r.comm, peakMemory())),
	}
	s.Interrupted, s.Seconds = result.Interrupted, secondsSoFar()
	return s
}

// peakMemory returns the most that this process has had resident, in bytes.
func peakMemory() int64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on bad arguments
	if runtime.GOOS == "darwin" {
		return usage.Maxrss
	}
	return usage.Maxrss << 10
}

func (r mpiRank) write(f *clusterFlags, in *input.Instance, result *job.Result) error {
	summary := r.summarize(in, result)
	shares := []atomicfile.File{
		{Path: f.output, Write: func(w *bufio.Writer) error { return result.WriteClustering(w, f.layout) }},
		{Path: f.certificate, Write: func(w *bufio.Writer) error { return result.WriteCertificate(w, in.Notes(result.LowerBound)) }},
	}
	if r.comm.Rank() > 0 {
		r.serveShares(shares)
		return nil
	}
	outputs := append(r.joinShares(shares), atomicfile.File{Path: f.summary, Write: func(w *bufio.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(summary)
	}})
	err := writeOutputs(r.cmd, outputs...)
	comm.Gather(r.comm, noMoreShares)
	if err == nil {
		printSummary(r.cmd, summary.Summary)
		fmt.Fprintf(r.cmd.ErrOrStderr(), "%s, %d rounds, %.1f MB exchanged, %.0f MB of memory on the largest rank\n",
			textfile.Count(summary.Ranks, "rank"), summary.Rounds, float64(summary.BytesExchanged)/1e6, float64(summary.PeakMemoryBytes)/1e6)
	}
	return err
}

// noMoreShares is what rank 0 announces in place of the next file to write.
const noMoreShares = -1

// joinShares turns rank 0's shares of files into the whole files. They are
// written in any order, or not at all, so each is announced to the other ranks.
func (r mpiRank) joinShares(shares []atomicfile.File) (files []atomicfile.File) {
	var oneAtATime sync.Mutex
	for i, share := range shares {
		files = append(files, atomicfile.File{Path: share.Path, Write: func(w *bufio.Writer) error {
			oneAtATime.Lock()
			defer oneAtATime.Unlock()
			comm.Gather(r.comm, i)
			return share.Write(w)
		}})
	}
	return files
}

// serveShares is the other ranks' side of joinShares.
func (r mpiRank) serveShares(shares []atomicfile.File) {
	for {
		next := comm.Gather(r.comm, noMoreShares)[0]
		if next == noMoreShares {
			return
		}
		_ = shares[next].Stream(io.Discard) // rank 0 has the same error
	}
}
