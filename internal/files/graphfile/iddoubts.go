package graphfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// idDoubts look at the values in the id columns, and stop and ask if those speak
// against the choice. None gives a verdict.
var idDoubts = []rule[*layout, bool]{
	{"halves of brackets", doubt((*layout).hasHalvedBrackets)},
	{"row numbers first", doubt((*layout).hasRowNumbersFirst)},
	{"the ids recur in a later column", doubt((*layout).recursLater)},
	{"scores among the ids", doubt((*layout).hasScoresAsIDs)},
	{"whole numbers beside the pairs", doubt((*layout).hasOddColumnOut)},
	{"a comment that names a score first", doubt((*layout).hasScoreFirstInCaption)},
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
	for column := from; column < l.end; column++ {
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

// hasRowNumbersFirst finds the index of a data frame that was saved without a
// header. That of a filtered frame has gaps, and that of a sorted one no order.
func (l *layout) hasRowNumbersFirst() error {
	first := cellsOf(l.rows, 0)
	if l.Header != nil || l.Width < 3 || len(l.rows) < 2 || !table.All(l.rows, 0, ids.IsInteger) || len(valuesOf(l.rows, 0)) < len(l.rows) {
		return nil
	}
	const beyondChance = 5
	text := holdsText(l.rows, 1) && holdsText(l.rows, 2) && !holdsVerdicts(l.rows, 2)
	pairsAfter := len(l.rows) >= beyondChance && table.HasIntegerIDs(l.rows, 3) && overlap(l.rows, 1, 2) > 1
	switch {
	case text && (countsUp(first) || increases(l.rows, 0) || l.Width > 3 && holdsFractions(l.rows, 3)):
	case pairsAfter && holdsFractions(l.rows, 3) && (countsUp(first) || listsPairs(l.rows, 1, 2)):
	case pairsAfter && increases(l.rows, 0) && listsPairs(l.rows, 1, 2) && len(valuesOf(l.rows, 1)) < len(l.rows):
	default:
		return nil
	}
	return l.suggest("column 1 seems to number the rows", 1, 2, l.scoreBeside(3))
}

// hasOddColumnOut finds scores that are whole numbers before or between integer
// ids: the third column lists pairs with one of the first two, and those have far
// less in common. A list that is sorted by its first column shows too little.
func (l *layout) hasOddColumnOut() error {
	first, second, third := l.first, l.first+1, l.first+2
	if !l.isPositional() || l.end-first != 3 || slices.ContainsFunc([]int{first, second, third}, func(column int) bool { return !table.All(l.rows, column, ids.IsInteger) }) {
		return nil
	}
	for _, c := range [][2]int{{first, second}, {second, first}} {
		odd, other := c[0], c[1]
		if listsPairs(l.rows, other, third) && likeness(l.rows, other, third) > 2*likeness(l.rows, first, second) && !increases(l.rows, odd) {
			return l.suggest(fmt.Sprintf("column %d seems to hold scores, not ids", odd+1), other, third, odd)
		}
	}
	return nil
}

// hasScoreFirstInCaption finds a comment such as "# score i j".
func (l *layout) hasScoreFirstInCaption() error {
	if len(l.Caption) == 3 && isScoreName(l.Caption[0]) && namesIDColumns(l.Caption[1:]) {
		return l.suggest("the comment above the rows names a score first", 1, 2, 0)
	}
	return nil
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
			if l.end-l.first > 3 {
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
	if l.named || l.end-l.first < 3 {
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
	if !l.isPositional() || l.end-l.first != 3 || changes < beyondChance || !table.All(l.rows, l.first, isLabel) || overlap(l.rows, l.first+1, l.first+2) < 3 {
		return nil
	}
	return l.suggest(fmt.Sprintf("column %d seems to say yes or no", l.first+1), l.first+1, l.first+2, l.first)
}

// hasHalvedBrackets finds ids such as (0, 1) that were split at their comma.
func (l *layout) hasHalvedBrackets() error {
	opens := func(cell string) bool { return strings.IndexAny(cell, "([{") == 0 && !strings.ContainsAny(cell, ")]}") }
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
