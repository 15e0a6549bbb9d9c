// Mpibench measures the figures of docs/mpi.md on this machine, and prints them
// as Markdown tables.
//
//	go run ./internal/cmd/mpibench [quality] [rounds] [memory]
//
// Without arguments it makes all three tables. It needs Open MPI, and for the
// first table the public graphs. Every result must pass corrclust verify.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/corrclust/corrclust/internal/dist/mpi"
	"github.com/corrclust/corrclust/internal/testkit/gotool"
	"github.com/corrclust/corrclust/internal/testkit/shareddata"
)

func main() {
	largest := flag.Int("edges", 10_000_000, "the size of the largest generated graphs")
	flag.Parse()
	gotool.Main("mpibench", func(ctx context.Context, root string) error { return run(ctx, root, flag.Args(), *largest) })
}

func run(ctx context.Context, root string, names []string, largest int) (err error) {
	dir, err := os.MkdirTemp("", "mpibench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	b := bench{dir: dir, program: filepath.Join(dir, "corrclust"), largest: largest, done: map[job]summary{}}
	if err := quietly(gotool.Command(ctx, root, "build", "-tags", "mpi", "-o", b.program, "./cmd/corrclust")); err != nil {
		return err
	}
	if len(names) == 0 {
		names = []string{"quality", "rounds", "memory"}
	}
	tables := map[string]func(context.Context) error{"quality": b.quality, "rounds": b.rounds, "memory": b.memory}
	for _, name := range names {
		table, known := tables[name]
		if !known {
			return fmt.Errorf("there is no table %q", name)
		}
		if err := table(ctx); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

type bench struct {
	dir, program string
	largest      int
	done         map[job]summary
}

type job struct {
	graph, effort string
	ranks         int
}

type summary struct {
	Vertices, Edges, Cost, Rounds, Exchanges int64
	Ratio, Seconds                           float64
	Bytes                                    float64 `json:"bytes_exchanged"`
	Memory                                   float64 `json:"peak_memory_bytes"`
}

var kinds = []string{"planted", "powerlaw"}

func (b bench) quality(ctx context.Context) error {
	instances, err := shareddata.List(filepath.Join(shareddata.Root(), "large"))
	if err != nil {
		return err
	}
	fmt.Println("| Graph | Edges | Cost | Above best known | Certified ratio | Rounds | Seconds |\n|---|--:|--:|--:|--:|--:|--:|")
	for _, in := range instances {
		s, err := b.cluster(ctx, job{in.Path, "normal", 2})
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %d | %d | %.2f%% | %.2f | %d | %.1f |\n",
			in.Name, s.Edges, s.Cost, 100*(float64(s.Cost)/in.Known["best_cost"]-1), s.Ratio, s.Rounds, s.Seconds)
	}
	return nil
}

func (b bench) rounds(ctx context.Context) error {
	fmt.Println("| Graph | Edges | Rounds | Rounds / log₂ edges | Exchanges | Certified ratio |\n|---|--:|--:|--:|--:|--:|")
	for _, kind := range kinds {
		for edges := 10_000; edges <= b.largest; edges *= 10 {
			s, err := b.clusterGenerated(ctx, kind, edges, 4)
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %d | %d | %.1f | %d | %.2f |\n",
				kind, edges, s.Rounds, float64(s.Rounds)/math.Log2(float64(edges)), s.Exchanges, s.Ratio)
		}
	}
	return nil
}

func (b bench) memory(ctx context.Context) error {
	fmt.Println("| Graph | Vertices | Ranks | Largest rank, MB | Of one rank | Exchanged, GB | Seconds |\n|---|--:|--:|--:|--:|--:|--:|")
	for _, kind := range kinds {
		var alone float64
		for _, ranks := range []int{1, 4} {
			s, err := b.clusterGenerated(ctx, kind, b.largest, ranks)
			if err != nil {
				return err
			}
			if ranks == 1 {
				alone = s.Memory
			}
			fmt.Printf("| %s | %d | %d | %.0f | %.0f%% | %.1f | %.0f |\n",
				kind, s.Vertices, ranks, s.Memory/1e6, 100*s.Memory/alone, s.Bytes/1e9, s.Seconds)
		}
	}
	return nil
}

func (b bench) clusterGenerated(ctx context.Context, kind string, edges, ranks int) (summary, error) {
	path := filepath.Join(b.dir, fmt.Sprintf("%s-%d.gr", kind, edges))
	if _, err := os.Stat(path); err != nil {
		if err := quietly(exec.CommandContext(ctx, b.program, "generate", kind, "--edges", strconv.Itoa(edges), "-o", path)); err != nil {
			return summary{}, err
		}
	}
	return b.cluster(ctx, job{path, "fast", ranks})
}

// cluster runs a job, unless an earlier table has, and verifies its files.
func (b bench) cluster(ctx context.Context, j job) (s summary, err error) {
	if earlier, found := b.done[j]; found {
		return earlier, nil
	}
	clusters, proof, figures := filepath.Join(b.dir, "clusters.csv"), filepath.Join(b.dir, "proof.tsv"), filepath.Join(b.dir, "summary.json")
	if err := quietly(mpi.LocalJob(ctx, j.ranks,
		b.program, "cluster", j.graph, "--mpi", "--effort", j.effort, "-o", clusters, "--certificate", proof, "--summary", figures)); err != nil {
		return s, err
	}
	if err := quietly(exec.CommandContext(ctx, b.program, "verify", j.graph, clusters, proof)); err != nil {
		return s, err
	}
	text, err := os.ReadFile(figures)
	if err == nil {
		err = json.Unmarshal(text, &s)
	}
	b.done[j] = s
	return s, err
}

// quietly runs a command, and shows its output only if it fails.
func quietly(cmd *exec.Cmd) error {
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, output)
	}
	return nil
}
