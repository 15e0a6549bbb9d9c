package graphfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// idRules find the two columns of ids. The last one always answers.
var idRules = []rule[*layout, *[2]int]{
	{"the first two, without real names", (*layout).idsByPosition},
	{"Splink's order", (*layout).idsBySplinksOrder},
	{"two names that differ in a side", (*layout).idsByName},
	{"the only two that can be ids", (*layout).idsByElimination},
}

const whichIDs = "which two columns hold the ids"

func (l *layout) isPositional() bool { return l.Header == nil || areMadeUp(l.Header[l.first:]) }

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

// idsBySplinksOrder is for predictions whose ids are not called unique_id. Splink
// puts them before all other fields but the dataset.
func (l *layout) idsBySplinksOrder() (*[2]int, error) {
	named, rank := findIDColumns(l.Header)
	twins := slices.DeleteFunc(slices.Clone(l.twins), func(t twin) bool { return t.sides[0] != "l" })
	if !isSplink(l.Header) || rank >= plainID || len(twins) == 0 {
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
	pairs := map[[2]string]bool{}
	for _, r := range l.rows {
		pairs[[2]string{r.Cell(t.columns[0]), r.Cell(t.columns[1])}] = true
	}
	return l.isFilled(t) && !hasLoops(l.rows, t.columns) && 2*len(pairs) > len(l.rows) || len(l.rows) == 0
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
	for i := l.first; i < l.Width; i++ {
		if !isScoreName(l.Header[i]) {
			rest = append(rest, i)
		}
	}
	if len(rest) == 3 {
		// A third column of numbers is a score, unless all three could be ids.
		integers := func(column int) bool { return table.All(l.Sample, column, ids.IsInteger) }
		last := l.Header[rest[2]]
		if isDistanceName(last) || isAnswerName(last) && (holdsNumbers(l.Sample, rest[2]) || holdsVerdicts(l.rows, rest[2])) ||
			table.All(l.Sample, rest[2], table.IsScore) && (!integers(rest[2]) || !integers(rest[0]) && !integers(rest[1])) {
			rest = rest[:2]
		}
	}
	if len(rest) != 2 {
		return nil, l.cannotTell(whichIDs)
	}
	return &[2]int{rest[0], rest[1]}, nil
}

// idDoubts look at the values in the id columns, and stop and ask if those speak
// against the choice. None gives a verdict.
var idDoubts = []rule[*layout, bool]{
	{"halves of brackets", doubt((*layout).hasHalvedBrackets)},
	{"row numbers first", doubt((*layout).hasRowNumbersFirst)},
	{"the ids recur in a later column", doubt((*layout).recursLater)},
	{"scores among the ids", doubt((*layout).hasScoresAsIDs)},
	{"a yes or no first", doubt((*layout).hasLabelsFirst)},
	{"one id for several records", doubt((*layout).groupsRecords)},
}

func doubt(check func(*layout) error) func(*layout) (bool, error) {
	return func(l *layout) (bool, error) { return false, check(l) }
}

// suggest is the error of a doubt, with the columns that seem right and those that were found.
func (l *layout) suggest(reason string, columns ...int) error {
	third := table.Absent
	if l.first+2 < l.Width && holdsNumbers(l.rows, l.first+2) {
		third = l.first + 2
	}
	return fmt.Errorf("%s; pass %s, or else %s", reason, flagFor(columns...), flagFor(l.ids[0], l.ids[1], third))
}

// scoreBeside returns the likeliest score from a column on, or absent.
func (l *layout) scoreBeside(from int, idColumns ...int) int {
	var found []int
	for column := from; column < l.Width; column++ {
		if !slices.Contains(idColumns, column) && (holdsNumbers(l.rows, column) || holdsVerdicts(l.rows, column)) {
			found = append(found, column)
		}
	}
	if len(found) == 0 {
		return table.Absent
	}
	if i := slices.IndexFunc(found, func(column int) bool { return holdsFractions(l.rows, column) }); i >= 0 {
		return found[i]
	}
	return found[0]
}

// hasRowNumbersFirst finds the index of a data frame that was saved without a header.
func (l *layout) hasRowNumbersFirst() error {
	if l.Header != nil || l.Width < 3 || len(l.rows) < 2 {
		return nil
	}
	var first []string
	for _, r := range l.rows {
		first = append(first, r.Cell(0))
	}
	const beyondChance = 5
	text := holdsText(l.rows, 1) && holdsText(l.rows, 2) && !holdsVerdicts(l.rows, 2)
	scoreAfter := len(l.rows) >= beyondChance && table.HasIntegerIDs(l.rows, 3) && overlap(l.rows, 1, 2) > 1 && holdsFractions(l.rows, 3)
	if !countsUp(first) || !text && !scoreAfter {
		return nil
	}
	return l.suggest("column 1 seems to number the rows", 1, 2, l.scoreBeside(3))
}

// recursLater finds ids of text that are parted by their own fields, as in
// name,length,name,length, by a score, or by a relation.
func (l *layout) recursLater() error {
	left, right := l.ids[0], l.ids[1]
	if !l.isPositional() || !holdsText(l.rows, left) || overlap(l.rows, left, right) > 0 {
		return nil
	}
	const furthest = 30
	for column := right + 1; column < min(l.Width, furthest); column++ {
		if holdsText(l.rows, column) && overlap(l.rows, left, column) > 0 {
			reason := fmt.Sprintf("the ids of column %d recur in column %d, and not in column %d", left+1, column+1, right+1)
			if l.Width-l.first > 3 {
				return fmt.Errorf("%s; pass %s,SCORE, or %[2]s if every row is a similar pair", reason, flagFor(left, column))
			}
			return l.suggest(reason, left, column, l.scoreBeside(l.first, left, column))
		}
	}
	return nil
}

// hasScoresAsIDs finds fractions in a column of ids, or a lone column of numbers
// before one of text.
func (l *layout) hasScoresAsIDs() error {
	if l.named || l.Width-l.first < 3 {
		return nil
	}
	third := l.first + 2
	for side, column := range l.ids {
		other := l.ids[1-side]
		fractions := holdsFractions(l.rows, column)
		beforeText := l.isPositional() && holdsNumbers(l.rows, column) && holdsText(l.rows, other) && holdsText(l.rows, third) && !holdsVerdicts(l.rows, third)
		switch {
		case !fractions && !beforeText || holdsFractions(l.rows, other) && overlap(l.rows, column, other) > 0 && !l.mayBeMatrix():
		case !l.isPositional() || holdsFractions(l.rows, other) || holdsFractions(l.rows, third):
			if holdsFractions(l.rows, other) && overlap(l.rows, column, other) > 0 && !table.All(l.rows, column, isWithinUnit) {
				continue // ids such as 2.1
			}
			return l.cannotTell(fmt.Sprintf("%s, as column %s has fractions", whichIDs, l.ColumnName(column)))
		default:
			return l.suggest(fmt.Sprintf("column %d seems to hold scores, not ids", column+1), other, third, column)
		}
	}
	return nil
}

// hasLabelsFirst finds 1 and 0, or 1 and -1, mixed in the first column.
func (l *layout) hasLabelsFirst() error {
	const beyondChance = 4
	changes := 0
	for i, r := range l.rows {
		if i > 0 && r.Cell(l.first) != l.rows[i-1].Cell(l.first) {
			changes++
		}
	}
	isLabel := func(cell string) bool {
		_, ok := parseAnswer(cell)
		return ok
	}
	if !l.isPositional() || l.Width-l.first != 3 || changes < beyondChance || !table.All(l.rows, l.first, isLabel) || overlap(l.rows, l.first+1, l.first+2) < 3 {
		return nil
	}
	return l.suggest(fmt.Sprintf("column %d seems to say yes or no", l.first+1), l.first+1, l.first+2, l.first)
}

// hasHalvedBrackets finds ids such as (0, 1) that were split at their comma.
func (l *layout) hasHalvedBrackets() error {
	opens := func(cell string) bool { return strings.IndexAny(cell, "([") == 0 && !strings.ContainsAny(cell, ")]") }
	if !table.All(l.rows, l.ids[0], opens) {
		return nil
	}
	return textfile.Errorf(l.rows[0].Line, "the id %s opens a bracket that it does not close; quote the ids, or put tabs between them, or pass --columns if they are right",
		textfile.Excerpt(l.rows[0].Cell(l.ids[0])))
}

// groupsRecords finds ids, such as those of households, that are the same on both
// sides of a pair while other twin columns tell the records apart.
func (l *layout) groupsRecords() error {
	if !hasLoops(l.rows, l.ids) || table.FindName(l.Header, "sourcedatasetl") != table.Absent {
		return nil
	}
	for _, other := range l.twinsOfIDs() {
		if !namesDataset(other) && l.canBeIDs(other) && conflictOf(l.rows, other.columns, l.ids) == noConflict &&
			(conflictOf(l.rows, l.ids, other.columns) == withinOneSide || overlap(l.rows, other.columns[0], other.columns[1]) > 0) &&
			table.All(l.rows, other.columns[0], func(cell string) bool { return !isFractional(cell) }) {
			return fmt.Errorf("%s and %s are named as ids, but one of them stands for several values of %s and %s; pass %s or %s",
				l.ColumnName(l.ids[0]), l.ColumnName(l.ids[1]), l.ColumnName(other.columns[0]), l.ColumnName(other.columns[1]), l.flagWith(other.columns), l.flagWith(l.ids))
		}
	}
	return nil
}
