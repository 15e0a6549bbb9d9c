package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/corrclust/corrclust/internal/testkit/shareddata"
)

// measurement is one whole process: its summary, wall time and peak memory.
type measurement struct {
	Cost       int64 `json:"cost"`
	LowerBound int64 `json:"lower_bound"`
	Primal     float64
	Dual       float64
	Iterations int64

	seconds, megabytes float64
	output             []byte
}

func (m measurement) ratio() string { return fixed(float64(m.Cost)/float64(m.LowerBound), 3) }
func (m measurement) time() string  { return fixed(m.seconds, 2) }

func measure(program string, args ...string) (measurement, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return measurement{}, fmt.Errorf("%v: %w: %s", cmd.Args, err, &stderr)
	}
	return measurement{seconds: time.Since(start).Seconds(), megabytes: peakMegabytes(cmd.ProcessState), output: stdout.Bytes()}, nil
}

// job is one run to measure.
type job func() (measurement, error)

// command runs a subcommand that writes a summary.
func (b *bench) command(args ...string) job {
	return func() (measurement, error) {
		m, err := measure(b.path("corrclust"), slices.Concat(args, []string{"--summary", b.path("summary.json")})...)
		if err != nil {
			return m, err
		}
		summary, err := os.ReadFile(b.path("summary.json"))
		if err != nil {
			return m, err
		}
		return m, json.Unmarshal(summary, &m)
	}
}

func (b *bench) cluster(graph string, flags ...string) job {
	return b.command(append([]string{"cluster", graph, "-o", b.path("clusters.csv"), "--certificate", b.path("proof.tsv")}, flags...)...)
}

// verify checks the files of the last cluster job.
func (b *bench) verify(graph string) job {
	return b.command("verify", graph, b.path("clusters.csv"), b.path("proof.tsv"))
}

// leiden runs the baseline that is kept beside the public graphs.
func leiden(graph string) job {
	return func() (measurement, error) {
		m, err := measure(filepath.Join(shareddata.Root(), "..", "peers", "leiden.py"), graph)
		if err == nil {
			_, err = fmt.Sscanf(string(m.output), "cost %d", &m.Cost)
		}
		return m, err
	}
}

// sideBySide runs the jobs in turn, several times over, so that noise hits them
// alike. It returns each job's run of median time.
func sideBySide(repeats int, jobs ...job) ([]measurement, error) {
	runs := make([][]measurement, len(jobs))
	for range repeats {
		for i, j := range jobs {
			m, err := j()
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], m)
		}
	}
	medians := make([]measurement, len(jobs))
	for i, r := range runs {
		slices.SortFunc(r, func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) })
		medians[i] = r[len(r)/2]
	}
	return medians, nil
}
