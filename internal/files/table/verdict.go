package table

import (
	"slices"
	"strings"
)

// verdicts are the words for a yes (1) and a no (0), as plain names.
var verdicts = func() map[string]float64 {
	words := map[string]float64{}
	for _, word := range strings.Fields("true t yes y match matched matches same duplicate dup similar link linked mustlink together positive pos equal " +
		"matching identical accept accepted approved confirmed agree trust attract ja oui") {
		words[word] = 1
	}
	for _, word := range strings.Fields("false f no n distinct different diff nonmatch nomatch notmatch notamatch unmatch unmatched mismatch notsame " +
		"nonduplicate notduplicate nondup dissimilar nonlink nolink cannotlink apart negative neg unequal " +
		"nonmatching notmatching notmatched reject rejected denied disagree distrust repel nein non") {
		words[word] = 0
	}
	return words
}()

// ParseVerdict reads a word for yes or no, such as match or distinct, as 1 or 0.
// Such words also name columns and records, so they are scores only in a column
// that holds nothing else.
func ParseVerdict(cell string) (score float64, ok bool) {
	if score, ok = verdicts[cell]; !ok {
		score, ok = verdicts[PlainName(cell)]
	}
	return score, ok
}

// IsMissing reports whether a cell is one of the ways to write no value, or no verdict.
func IsMissing(cell string) bool {
	cell = strings.ToLower(cell)
	return slices.Contains(missingScores, cell) || slices.Contains([]string{"nan", "-nan", "?", ".", "#div/0!", "unsure", "uncertain", "unknown", "maybe"}, cell)
}
