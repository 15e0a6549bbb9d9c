package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/objective"
)

// problemFlags define the problem, alike for cluster, verify and explain.
type problemFlags struct {
	graphFlags
	mustLink, cannotLink, decisions []string
}

func (f *problemFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	choiceFlag(cmd, &f.rules.Objective, "objective", "what a clustering costs (default unweighted)", objective.Names()...)
	flags.Var(number{value: &f.rules.Unlisted}, "unlisted", "the `COST` of joining an unlisted pair (default 0 for weighted, 2 for records)")
	flags.Var(number{value: &f.rules.Resolution}, "resolution", "a higher `R` gives smaller clusters (default 0.5 for cpm, 1 for modularity)")
	flags.StringArrayVar(&f.mustLink, "must-link", nil, "keep together the pairs in `FILE`")
	flags.StringArrayVar(&f.cannotLink, "cannot-link", nil, "keep apart the pairs in `FILE`")
	flags.StringArrayVar(&f.decisions, "decisions", nil, "obey the `FILE` of pairs, each with a yes or a no")
	flags.BoolVar(&f.rules.OnePerSource, "one-per-source", false, "join no two records of one source dataset, or of one side of a bipartite input")
	f.graphFlags.register(cmd)
}

// inputs lists the files that the flags name, and the given ones.
func (f *problemFlags) inputs(others ...string) []string {
	return slices.Concat(f.graphFlags.inputs(others...), f.mustLink, f.cannotLink, f.decisions)
}

// classic reports whether the flags leave the problem that of the paper.
func (f *problemFlags) classic() bool {
	return f.rules.Name() == objective.Unweighted && !f.rules.OnePerSource && len(f.mustLink)+len(f.cannotLink)+len(f.decisions) == 0
}

// load reads the graph at path and the constraints, and says how they were
// understood. keepScores asks for what a review needs.
func (f *problemFlags) load(cmd *cobra.Command, path string, keepScores bool) (*objective.Instance, error) {
	rules := f.rules
	rules.KeepScores, rules.ScoresChosen = keepScores, len(f.Columns) > 2
	if err := rules.Validate(); err != nil {
		return nil, err
	}
	listing, err := f.readListing(path, keepScores)
	if err != nil {
		return nil, err
	}
	if err := f.readConstraints(listing, &rules); err != nil {
		return nil, err
	}
	in, err := objective.Build(listing, rules)
	if err != nil {
		return nil, err
	}
	notices(cmd, in.Notices)
	tuneHeap(in.Problem.Graph())
	return in, nil
}

// links has the files of constraints, by their kind.
func (f *problemFlags) links() [][]string {
	return [][]string{objective.MustLink: f.mustLink, objective.CannotLink: f.cannotLink, objective.Decisions: f.decisions}
}

func (f *problemFlags) readConstraints(l *graphfile.Listing, rules *objective.Options) error {
	for kind, paths := range f.links() {
		for _, path := range paths {
			in, done, err := openParts(path)
			if err != nil {
				return err
			}
			err = rules.ReadLinks(l, in, objective.LinkKind(kind))
			if done(); err != nil {
				return err
			}
		}
	}
	return nil
}
