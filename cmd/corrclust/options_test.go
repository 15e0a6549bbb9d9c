package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/observe"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
)

// inScratchDirectory writes graph.txt, with enough components for every worker, and
// returns a function that runs a command on it and returns the certificate.
func inScratchDirectory(t *testing.T) func(args string) string {
	t.Chdir(t.TempDir())
	var edges strings.Builder
	for i, density := range []float64{0.8, 0.3, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1} {
		for p := range testgraph.Random(24, density, 0).Pairs() {
			fmt.Fprintln(&edges, int(p.U)+24*i, int(p.V)+24*i)
		}
	}
	if err := os.WriteFile("graph.txt", []byte(edges.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return func(args string) string {
		root := newRootCommand()
		root.SetErr(io.Discard)
		root.SetArgs(strings.Fields(args + " graph.txt -o out.csv --certificate proof.tsv"))
		if err := root.Execute(); err != nil {
			t.Fatalf("%s: %v", args, err)
		}
		certificate, err := os.ReadFile("proof.tsv")
		if err != nil {
			t.Fatal(err)
		}
		return string(certificate)
	}
}

func TestEverySolverFlagChangesTheCertificate(t *testing.T) {
	run, givenBy := inScratchDirectory(t), map[string]string{}
	for _, args := range []string{
		"cluster",
		"cluster --time-limit 1ns",
		"cluster --effort fast",
		"cluster --effort paper",
		"cluster --effort paper --epsilon 100",
		"cluster --effort paper --seed 1",
		"cluster --effort paper --triangles doubling",
		"lp --gap 0.1",
		"lp --gap 0.5",
		"lp --gap 0.5 --seed 1",
		"lp --gap 0.5 --triangles doubling",
		"lp --gap 0.5 --step 0.1",
		"lp --gap 0.5 --step 0.1 --full-schedule",
	} {
		certificate := run(args)
		if other, seen := givenBy[certificate]; seen {
			t.Errorf("%q gives the certificate of %q", args, other)
		}
		givenBy[certificate] = args
	}
}

func TestFlagsThatChangeNoResultReachTheSolver(t *testing.T) {
	run := inScratchDirectory(t)
	for _, args := range []string{"cluster --effort paper --epsilon 100", "lp --gap 2"} {
		observe.Workers(t, func(workers int) { run(fmt.Sprint(args, " --workers ", workers)) })
		observe.Checks(t, func(check bool) { run(fmt.Sprint(args, " --check-invariants=", check)) }, `spec\.CheckMaximalTriangles`)
	}
}
