package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/internal/objective"
)

// printSummary ends a run with its figures, on standard error.
func printSummary(cmd *cobra.Command, s resultfile.Summary) {
	if s.Interrupted {
		notice(cmd, "stopped early; this is the best result so far")
	}
	pair := "listed pair"
	if s.Objective == string(objective.Unweighted) {
		pair = "similar pair"
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "%s, %s; %s (%.2f s)\n",
		textfile.Count(s.Vertices, "record"), textfile.Count(s.Edges, pair), describeQuality(s), secondsSoFar())
}

// describeQuality gives the figures of a summary in a line.
func describeQuality(s resultfile.Summary) string {
	text := textfile.Count(s.Clusters, "cluster") + ", " + describeBounds(s)
	switch excess := s.Excess(); {
	case s.Optimal:
		return text + ": optimal"
	case excess != "":
		return fmt.Sprintf("%s: within %s of optimal", text, excess)
	}
	return text
}

// describeBounds gives what is reached and what is possible, in the objective's own terms.
func describeBounds(s resultfile.Summary) string {
	if s.Modularity != nil {
		return fmt.Sprintf("modularity %s, upper bound %s", resultfile.Amount(*s.Modularity), resultfile.Amount(*s.ModularityBound))
	}
	return fmt.Sprintf("cost %s, lower bound %s", resultfile.Amount(s.Cost), resultfile.Amount(s.LowerBound))
}

// justShort reports whether a proof of optimality may well be in reach: 1% is
// missing, or a few whole units.
func justShort(cost, bound int64) bool {
	return cost > bound && cost-bound <= max(bound/100, min(bound/10, 20), 2)
}
