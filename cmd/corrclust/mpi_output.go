//go:build mpi

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"syscall"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/mpc"
	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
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

func (r mpiRank) summarize(g *mpc.Graph, result *mpc.Result) mpiSummary {
	traffic := comm.TotalTraffic(r.comm)
	s := mpiSummary{
		Summary: resultfile.NewSummary(new(spec.Graph), int(result.Clusters), result.Cost, result.LowerBound),
		Ranks:   r.comm.Size(), Rounds: traffic.Rounds, Exchanges: traffic.Exchanges, BytesExchanged: traffic.Bytes,
		PeakMemoryBytes: slices.Max(comm.Gather(r.comm, peakMemory())),
	}
	s.Vertices, s.Edges = int(g.Vertices()), int(g.Edges())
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

func (r mpiRank) write(g *mpc.Graph, result *mpc.Result) error {
	summary := r.summarize(g, result)
	shares := []atomicfile.File{
		{Path: r.flags.output, Write: func(w *bufio.Writer) error { return r.writeMembers(w, result) }},
		{Path: r.flags.certificate, Write: func(w *bufio.Writer) error { return r.writeStars(w, result) }},
	}
	if r.comm.Rank() > 0 {
		r.serveShares(shares)
		return nil
	}
	outputs := append(r.joinShares(shares), atomicfile.File{Path: r.flags.summary, Write: func(w *bufio.Writer) error {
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
			return comm.Funnel(r.comm, w, share.Stream)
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
		_ = comm.Funnel(r.comm, io.Discard, shares[next].Stream) // rank 0 has the same error
	}
}

func (r mpiRank) writeMembers(w *bufio.Writer, result *mpc.Result) error {
	separator := byte(',')
	if r.flags.format() == table.TSV {
		separator = '\t'
	}
	if r.comm.Rank() == 0 {
		w.WriteString(resultfile.ClusteringHeader(separator))
	}
	for id, clusterID := range result.Members() {
		row := append(strconv.AppendInt(w.AvailableBuffer(), id, 10), separator)
		w.Write(append(strconv.AppendInt(row, clusterID, 10), '\n'))
	}
	return w.Flush()
}

func (r mpiRank) writeStars(w *bufio.Writer, result *mpc.Result) error {
	if r.comm.Rank() == 0 {
		w.WriteString(resultfile.CertificateHeader(result.Denominator))
	}
	for star := range result.Stars() {
		row := resultfile.AppendStarStart(w.AvailableBuffer(), star.Weight)
		for _, id := range [...]int64{star.Centre, star.Leaves[0], star.Leaves[1]} {
			row = strconv.AppendInt(append(row, '\t'), id, 10)
		}
		w.Write(append(row, '\n'))
	}
	return w.Flush()
}
