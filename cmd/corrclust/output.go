package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// checkPaths finds, before any work, outputs that cannot be written or that
// would overwrite an input or each other. Empty paths are unused.
func checkPaths(inputs, outputs []string) error {
	if first := slices.Index(inputs, standardStream); first >= 0 && slices.Contains(inputs[first+1:], standardStream) {
		return errors.New("only one input can be standard input")
	}
	for i, path := range outputs {
		overwrites := func(input string) bool {
			info, err := statInput(input)
			return err == nil && isSameRegularFile(info, path)
		}
		switch {
		case path == "":
		case path == standardStream:
			if slices.Contains(outputs[:i], path) {
				return errors.New("only one output can be standard output; name a file with -o")
			}
		case slices.ContainsFunc(inputs, overwrites):
			return fmt.Errorf("cannot write %s: it is an input", path)
		case slices.ContainsFunc(outputs[:i], func(other string) bool { return collide(path, other) }):
			return fmt.Errorf("cannot write %s: it is named for two outputs", path)
		default:
			if err := atomicfile.Check(path); err != nil {
				return err
			}
		}
	}
	return nil
}

func isSameRegularFile(info os.FileInfo, path string) bool {
	other, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && os.SameFile(info, other)
}

// collide reports whether two paths lead to one regular file, present or not.
func collide(a, b string) bool {
	if info, err := os.Stat(a); err == nil {
		return isSameRegularFile(info, b)
	}
	dirA, errA := os.Stat(filepath.Dir(a))
	dirB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(dirA, dirB) && filepath.Base(a) == filepath.Base(b)
}

// writeOutputs writes the files together, each whole or not at all, and then
// the one whose path is "-" to standard output. Empty paths are skipped, and
// names ending in .gz or .zst are compressed.
func writeOutputs(cmd *cobra.Command, outputs ...atomicfile.File) error {
	var files []atomicfile.File
	for _, output := range outputs {
		if output.Path != "" && output.Path != standardStream {
			files = append(files, compressed(output))
		}
	}
	if err := atomicfile.Write(files...); err != nil {
		return err
	}
	for _, output := range outputs {
		if output.Path != standardStream {
			continue
		}
		if err := output.Stream(cmd.OutOrStdout()); err != nil {
			return fmt.Errorf("cannot write to standard output: %w", err)
		}
	}
	return nil
}

func compressed(plain atomicfile.File) atomicfile.File {
	packed := plain
	switch strings.ToLower(filepath.Ext(plain.Path)) {
	case ".gz":
		packed.Write = func(w *bufio.Writer) error {
			packer := gzip.NewWriter(w)
			return errors.Join(plain.Stream(packer), packer.Close())
		}
	case ".zst":
		packed.Write = func(w *bufio.Writer) error {
			packer, err := zstd.NewWriter(w)
			if err != nil {
				return err
			}
			return errors.Join(plain.Stream(packer), packer.Close())
		}
	}
	return packed
}

// summaryFile writes a summary as JSON.
func summaryFile[S resultfile.Summary | resultfile.LPSummary](path string, summary S) atomicfile.File {
	return atomicfile.File{Path: path, Write: func(w *bufio.Writer) error { return resultfile.WriteSummary(w, summary) }}
}

// secondsSoFar returns the age of the process, to the millisecond.
func secondsSoFar() float64 { return float64(time.Since(processStart).Milliseconds()) / 1000 }

// noticeDefused says so if some ids will not be written exactly.
func noticeDefused(cmd *cobra.Command, cells table.Cells) {
	if n := cells.Defused(); n > 0 {
		notice(cmd, "put an apostrophe before %s that a spreadsheet would run as a formula; --raw-ids writes ids exactly", textfile.Count(n, "id"))
	}
}

// describeQuality gives the figures of a summary in a line.
func describeQuality(s resultfile.Summary) string {
	text := fmt.Sprintf("%s, cost %d, lower bound %d", textfile.Count(s.Clusters, "cluster"), s.Cost, s.LowerBound)
	switch {
	case s.Optimal:
		return text + ": optimal"
	case s.Ratio == nil:
		return text
	}
	return fmt.Sprintf("%s: within %s of optimal", text, s.Excess())
}
