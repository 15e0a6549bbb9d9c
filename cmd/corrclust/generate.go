package main

import (
	"bufio"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
	"github.com/corrclust/corrclust/internal/generate"
	"github.com/corrclust/corrclust/spec"
)

func newGenerateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate KIND",
		Short: "Make a seeded random graph",
		Long: `Generate writes a random graph with exactly the given number of edges, as a
PACE .gr file. The same flags give the same bytes.`,
		Example: `  corrclust generate planted --edges 100000 --noise 0.1 -o planted.gr
  corrclust generate powerlaw --edges 1000000 --seed 7 | corrclust cluster --effort fast`,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return fmt.Errorf("the kind must be planted or powerlaw; see %s --help", cmd.CommandPath())
		},
	}

	var planted generate.PlantedOptions
	kind := newKindCommand("planted", "Noisy cliques", func(edges int, seed spec.Seed) (*spec.Graph, error) {
		planted.Edges, planted.Seed = edges, seed
		return generate.Planted(planted)
	})
	kind.Flags().IntVar(&planted.ClusterSize, "cluster-size", generate.DefaultClusterSize, "mean size `N` of a cluster")
	kind.Flags().Float64Var(&planted.Noise, "noise", generate.DefaultNoise,
		"share `P` of pairs missing inside clusters, and of edges that join random vertices")
	cmd.AddCommand(kind)

	var powerLaw generate.PowerLawOptions
	kind = newKindCommand("powerlaw", "A Chung-Lu graph with hubs", func(edges int, seed spec.Seed) (*spec.Graph, error) {
		powerLaw.Edges, powerLaw.Seed = edges, seed
		return generate.PowerLaw(powerLaw)
	})
	kind.Aliases = []string{"power-law"}
	kind.Flags().Float64Var(&powerLaw.Degree, "degree", generate.DefaultDegree, "mean degree `D`")
	kind.Flags().Float64Var(&powerLaw.Exponent, "exponent", generate.DefaultExponent, "exponent `G` of the degree distribution")
	cmd.AddCommand(kind)
	return cmd
}

func newKindCommand(name, short string, makeGraph func(edges int, seed spec.Seed) (*spec.Graph, error)) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: short, Args: arguments(0, 0)}
	cmd.Flags().SortFlags = false
	output := cmd.Flags().StringP("output", "o", standardStream, "write the graph to `FILE`")
	edges := cmd.Flags().Int("edges", 10_000, "number `M` of edges")
	seed := cmd.Flags().Uint64("seed", 0, "seed `N` of all random choices")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *output == "" {
			return errors.New("-o needs a file name")
		}
		if err := checkPaths(nil, []string{*output}); err != nil {
			return err
		}
		g, err := makeGraph(*edges, spec.Seed(*seed))
		if err != nil {
			return err
		}
		return writeOutputs(cmd, atomicfile.File{Path: *output, Write: func(w *bufio.Writer) error { return generate.Write(w, g) }})
	}
	return cmd
}
