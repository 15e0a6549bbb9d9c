package display

import "github.com/corrclust/corrclust/internal/objective"

// Words name things in the terms of an objective.
type Words struct {
	// Agreed, Split and Joined are the kinds of pair.
	Agreed, Split, Joined string
	// Score is empty if the pairs have none.
	Score string
}

// WordsFor needs an instance that has kept its scores, if it had any.
func WordsFor(in *objective.Instance) Words {
	w := Words{Agreed: "Attract and are joined", Split: "Attract but are split", Joined: "Repel but are joined"}
	if in.Objective == objective.Unweighted {
		w = Words{Agreed: "Similar and joined", Split: "Similar but split", Joined: "Joined but not similar"}
	}
	switch {
	case in.Scores.Len() == 0:
	case in.Distance:
		w.Score = "distance"
	default:
		w.Score = "score"
	}
	return w
}

// Effect says what a change does to the cost, to follow "would".
func Effect(in *objective.Instance, change int64) string {
	switch {
	case change > 0:
		return "raise the cost by " + Weight(in, change)
	case change < 0:
		return "lower the cost by " + Weight(in, -change)
	}
	return "cost the same"
}
