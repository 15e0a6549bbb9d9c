package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// idRules find the two columns of ids. The last one always answers.
var idRules = []rule[*layout, *[2]int]{
	{"two levels of an index", (*layout).idsByIndex},
	{"both in one cell", (*layout).refusePairsInCells},
	{"a matrix that is no text", (*layout).refuseStoredMatrix},
	{"the first two, without real names", (*layout).idsByPosition},
	{"Splink's order", (*layout).idsBySplinksOrder},
	{"two names that differ in a side", (*layout).idsByName},
	{"the only two that can be ids", (*layout).idsByElimination},
}

const whichIDs = "which two columns hold the ids"

func (l *layout) isPositional() bool { return l.Header == nil || areMadeUp(l.Header[l.first:l.end]) }

// idsByIndex is for a series of pandas whose index is the pairs.
func (l *layout) idsByIndex() (*[2]int, error) {
	if index := table.IndexColumns(l.Header); len(index) == 2 && l.Width == 3 {
		l.named = true
		return (*[2]int)(index), nil
	}
	return nil, nil
}

var pairInBrackets = regexp.MustCompile(`^[(\[][^,]+,[^,]+[)\]]$`)

// refusePairsInCells finds cells such as (1, 2) that have only a score beside them.
func (l *layout) refusePairsInCells() (*[2]int, error) {
	if l.end-l.first == 2 && table.All(l.rows, l.first, pairInBrackets.MatchString) && holdsNumbers(l.rows, l.first+1) {
		return nil, fmt.Errorf("column %s has both ids in one cell, as in %s; give each a column of its own", l.ColumnName(l.first), textfile.Excerpt(l.rows[0].Cell(l.first)))
	}
	return nil, nil
}

// refuseStoredMatrix finds Parquet or JSON whose rows are labelled with the names of its columns.
func (l *layout) refuseStoredMatrix() (*[2]int, error) {
	const fewest = 3
	if l.Header == nil || len(l.rows) < fewest || l.Width <= fewest || slices.Contains(separated, l.Format) {
		return nil, nil
	}
	for _, labels := range []int{0, l.Width - 1} {
		if len(valuesOf(l.rows, labels)) == len(l.rows) && len(l.rows) >= min(l.Width-1, table.SampleLines) &&
			table.All(l.rows, labels, func(cell string) bool { return slices.Contains(l.Header, cell) }) {
			return nil, errors.New("this is a matrix, which is read only from text or a workbook; save it as CSV")
		}
	}
	return nil, nil
}

func (l *layout) idsByPosition() (*[2]int, error) {
	if l.Width < 2 {
		return nil, fmt.Errorf("a pair needs two columns; %s", l.ListColumns())
	}
	if !l.isPositional() {
		return nil, nil
	}
	return &[2]int{l.first, l.first + 1}, nil
}

func isSplink(header []string) bool {
	return table.FindName(header, "matchprobability", "matchweight") != table.Absent
}

// isSplinks also covers the output of deterministic_link, which has no scores.
func (l *layout) isSplinks() bool {
	return isSplink(l.Header) || table.FindName(l.Header, "matchkey") != table.Absent
}

// idsBySplinksOrder is for predictions whose ids are not called unique_id. Splink
// puts them before all other fields but the dataset.
func (l *layout) idsBySplinksOrder() (*[2]int, error) {
	named, rank := findIDColumns(l.Header)
	twins := slices.DeleteFunc(slices.Clone(l.twins), func(t twin) bool { return t.sides[0] != "l" })
	if !l.isSplinks() || rank >= plainID || len(twins) == 0 {
		return nil, nil
	}
	if len(twins) > 1 && l.mayNameDatasets(twins[0]) && (namesDataset(twins[0]) || !l.canBeIDs(twins[0])) {
		twins = twins[1:]
	}
	switch first := twins[0].columns; {
	case len(twins) > 1 && !l.canBeIDs(twins[0]):
		return nil, nil
	case rank == idStem && !slices.Contains(named, first):
		return nil, fmt.Errorf("Splink puts its ids first, which would be %s and %s, but %s and %s are named as ids; pass %s or %s", //nolint:staticcheck // a name
			l.ColumnName(first[0]), l.ColumnName(first[1]), l.ColumnName(named[0][0]), l.ColumnName(named[0][1]), l.flagWith(first), l.flagWith(named[0]))
	default:
		l.named = true
		return &first, nil
	}
}

// canBeIDs reports whether twin columns are filled, pair nothing with itself, and
// do not list one pair over and over.
func (l *layout) canBeIDs(t twin) bool {
	return l.isFilled(t) && !hasLoops(l.rows, t.columns) && 2*countPairs(l.rows, t.columns) > len(l.rows) || len(l.rows) == 0
}

func (l *layout) isFilled(t twin) bool {
	return !some(l.rows, t.columns[0], isEmpty) && !some(l.rows, t.columns[1], isEmpty)
}

func (l *layout) idsByName() (*[2]int, error) {
	switch candidates, rank := findIDColumns(l.Header); len(candidates) {
	case 0:
		return nil, nil
	case 1:
		l.named = rank > commonStem
		return &candidates[0], nil
	}
	return nil, l.cannotTell(whichIDs)
}

func (l *layout) idsByElimination() (*[2]int, error) {
	var rest []int
	for i := l.first; i < l.end; i++ {
		if !isScoreName(l.Header[i]) {
			rest = append(rest, i)
		}
	}
	if len(rest) == 3 {
		// A third column of numbers is a score, unless all three could be ids.
		integers := func(column int) bool { return table.All(l.Sample, column, ids.IsInteger) }
		last := l.Header[rest[2]]
		if isDistanceName(last) || last == "0" || isAnswerName(last) && (holdsNumbers(l.Sample, rest[2]) || holdsVerdicts(l.rows, rest[2])) ||
			table.All(l.Sample, rest[2], table.IsScore) && (!integers(rest[2]) || !integers(rest[0]) && !integers(rest[1])) {
			rest = rest[:2]
		}
	}
	if len(rest) != 2 {
		return nil, l.cannotTell(whichIDs)
	}
	return &[2]int{rest[0], rest[1]}, nil
}
