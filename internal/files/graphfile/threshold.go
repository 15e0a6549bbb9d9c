package graphfile

import (
	"errors"
	"fmt"
	"math"

	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// ReadGraph reads a listing, and keeps the pairs whose highest score is high enough.
func ReadGraph(in table.Input, opts Options) (*Graph, error) {
	l, err := Read(in, opts)
	if err != nil {
		return nil, err
	}
	g, err := keepSimilar(l, opts)
	return g, textfile.InFile(in.Name, err)
}

func keepSimilar(l *Listing, opts Options) (*Graph, error) {
	if opts.Threshold != nil && l.Scores == nil && len(l.Pairs) > 0 {
		return nil, errors.New("--threshold is given, but the pairs have no scores; in a table, name the score column with --columns")
	}
	if l.DistanceName && len(opts.Columns) == 0 {
		return nil, fmt.Errorf("column %q looks like a distance, but a score must be higher for more similar records", l.ScoreName)
	}
	all, err := l.Graph()
	if err != nil {
		return nil, err
	}
	g, loops := &Graph{Graph: all, IDs: l.IDs, Notices: l.Notices}, l.Loops()
	noticef := func(format string, args ...any) { g.Notices = append(g.Notices, fmt.Sprintf(format, args...)) }
	if repeats := len(l.Pairs) - loops - all.Edges(); repeats > 0 && l.Scores != nil {
		noticef("merged %s; the highest score counts", textfile.Count(repeats, "repeated or reversed pair"))
	} else if repeats > 0 {
		noticef("merged %s", textfile.Count(repeats, "repeated or reversed pair"))
	}
	if loops > 0 {
		noticef("dropped %s", textfile.Count(loops, "self-loop"))
	}
	if l.Scores == nil {
		return g, nil
	}
	least, rule := 0.5, "score >= 0.5, as all scores lie in [0, 1] (--threshold changes this)"
	if opts.Threshold != nil {
		least, rule = *opts.Threshold, fmt.Sprintf("score >= %v (--threshold)", *opts.Threshold)
	} else if l.Least != nil && (l.Least.Score < 0 || l.Greatest.Score > 1) {
		least, rule = math.SmallestNonzeroFloat64, "score > 0, as not all scores lie in [0, 1] (--threshold changes this)"
	}
	similar := l.Pairs[:0]
	for i, p := range l.Pairs {
		if l.Scores[i] >= least {
			similar = append(similar, p)
		}
	}
	if len(similar) < len(l.Pairs) {
		if g.Graph, err = spec.NewGraph(all.Vertices(), similar); err != nil {
			return nil, err
		}
	}
	noticef("%d of %d pairs are similar: %s", g.Edges(), all.Edges(), rule)
	noticef("the objective is unweighted: a score only decides whether a pair is similar")
	return g, nil
}
