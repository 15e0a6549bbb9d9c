package graphfile

import (
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/files/table"
)

// sideWords tell the two id columns apart, at the start or the end of a name.
var sideWords = [][2]string{
	{"l", "r"}, {"left", "right"}, {"ltable", "rtable"}, {"source", "target"}, {"src", "dst"}, {"src", "tgt"},
	{"src", "dest"}, {"source", "destination"}, {"source", "dest"}, {"from", "to"}, {"start", "end"},
	{"first", "second"}, {"1", "2"}, {"0", "1"}, {"a", "b"}, {"x", "y"}, {"u", "v"}, {"i", "j"},
}

// stems returns what is left of a plain name without the side word. Only a
// name's own words count, unless the rest is "id": the r of "user" is no side.
func stems(words []string, side string) []string {
	var found []string
	if len(words) > 0 && words[0] == side {
		found = append(found, strings.Join(words[1:], ""))
	}
	if last := len(words) - 1; last > 0 && words[last] == side {
		found = append(found, strings.Join(words[:last], ""))
	}
	if len(words) == 3 && words[1] == side {
		found = append(found, words[0]+words[2]) // as in user_1_id
	}
	if len(words) == 1 {
		for _, stem := range []string{"id", "nodeid", "node"} {
			if words[0] == side+stem || words[0] == stem+side {
				found = append(found, stem)
			}
		}
	}
	return found
}

// likelihood ranks how surely two names are those of id columns.
type likelihood int

const (
	noIDNames   likelihood = iota
	anyStem                // as in "John A" and "John B", which may well be ids
	commonStem             // name_1 and name_2
	idStem                 // user_id_l and user_id_r
	sidesAlone             // source and target
	plainID                // id_l and id_r
	splinkNames            // unique_id_l and unique_id_r
)

var (
	idStems     = strings.Fields("node vertex record key index")
	commonStems = strings.Fields("name user item person entity customer product rec doc document word gene protein file url email col column v var level")
)

func likelihoodOf(stem string, sides [2]string) likelihood {
	switch {
	case stem == "uniqueid":
		return splinkNames
	case stem == "id":
		return plainID
	case stem == "sourcedataset" || stem == "" && table.IsNumber(sides[0]):
		return noIDNames
	case stem == "" && len(sides[0]) > 1 && sides[0] != "start":
		return sidesAlone
	case strings.HasSuffix(stem, "id") && stem != "clusterid" || slices.Contains(idStems, stem):
		return idStem
	case stem == "" || slices.Contains(commonStems, stem):
		return commonStem
	}
	return anyStem
}

// twin is two columns whose names differ only in a side.
type twin struct {
	columns [2]int
	stem    string
	sides   [2]string
}

// findTwins lists them in the order of their left columns.
func findTwins(header []string) (twins []twin) {
	const mostColumns, longestName = 10_000, 200
	words := make([][]string, min(len(header), mostColumns))
	for i := range words {
		if len(header[i]) <= longestName {
			words[i] = table.NameWords(header[i])
		}
	}
	for _, sides := range sideWords {
		right := map[string]int{}
		for i := range words {
			for _, stem := range stems(words[i], sides[1]) {
				right[stem] = i
			}
		}
		for i := range words {
			for _, stem := range stems(words[i], sides[0]) {
				if j, ok := right[stem]; ok && i != j {
					twins = append(twins, twin{[2]int{i, j}, stem, sides})
				}
			}
		}
	}
	slices.SortStableFunc(twins, func(a, b twin) int { return a.columns[0] - b.columns[0] })
	return twins
}

// twinsOfIDs returns the other twins with the sides of the ids, in the ids' order.
// They are the fields of the two records.
func (l *layout) twinsOfIDs() (others []twin) {
	reversed := [2]int{l.ids[1], l.ids[0]}
	i := slices.IndexFunc(l.twins, func(t twin) bool { return t.columns == l.ids || t.columns == reversed })
	for _, t := range l.twins {
		if i >= 0 && t.sides == l.twins[i].sides && !slices.Contains(l.ids[:], t.columns[0]) && !slices.Contains(l.ids[:], t.columns[1]) {
			if l.twins[i].columns == reversed {
				slices.Reverse(t.columns[:])
			}
			others = append(others, t)
		}
	}
	return others
}

// findIDColumns returns the pairs of columns that are likeliest to hold the ids.
func findIDColumns(header []string) (best [][2]int, bestRank likelihood) {
	for _, t := range findTwins(header) {
		switch rank := likelihoodOf(t.stem, t.sides); {
		case rank == noIDNames:
		case rank > bestRank:
			best, bestRank = [][2]int{t.columns}, rank
		case rank == bestRank && !slices.Contains(best, t.columns):
			best = append(best, t.columns)
		}
	}
	return best, bestRank
}

// The words by which a column's name tells what it holds.
var (
	preferredScores = []string{"matchprobability", "matchweight", "score", "probability", "similarity", "weight"}
	scoreWords      = strings.Fields("score probability prob proba similarity sim weight confidence rating sign cosine jaccard")
	distanceWords   = strings.Fields("distance distances dist dists dissimilarity divergence cost levenshtein hamming euclidean manhattan rmsd snps mismatches " +
		"evalue pvalue pval qvalue qval padj fdr eval expect euclid sqeuclidean cityblock chebyshev minkowski mahalanobis haversine wasserstein " +
		"dtw emd mse rmse mae tn93 edits abstand afstand")
	// distanceHints are whole names that often mean a distance, but not always.
	distanceHints = strings.Fields("d l1 l2 l2norm sql2 diff difference differences delta error err loss length len km miles meters metres gap p")
	outcomeWords  = strings.Fields("status outcome result prediction predicted class verdict decision match label relation")
	answerNames   = strings.Fields("decision verdict answer same ismatch match label together clericalmatchscore isduplicate duplicate")
	otherWords    = strings.Fields("id index idx row unnamed key no time timestamp date datetime year created updated ts")
)

func isScoreName(name string) bool {
	return table.HasWord(name, scoreWords) && !isDistanceName(name) || slices.Contains(preferredScores, table.PlainName(name))
}

func isAnswerName(name string) bool { return slices.Contains(answerNames, table.PlainName(name)) }

// isDistanceName reports whether a name says that lower is more similar.
func isDistanceName(name string) bool {
	plain := table.PlainName(name)
	return (table.HasWord(name, distanceWords) || slices.Contains(distanceWords, plain) || strings.Contains(plain, "distan") || strings.HasSuffix(plain, "dist")) &&
		!table.HasWord(name, []string{"similarity", "sim", "ratio", "inverse"})
}

// namesIDColumns reports whether a row has two cells that are surely names of id columns.
func namesIDColumns(cells []string) bool {
	_, names := findIDColumns(cells)
	return names > anyStem || names == anyStem && isSplink(cells)
}

// NamesPairs reports whether a header is that of a table of pairs.
func NamesPairs(header []string) bool { return namesIDColumns(header) }
