package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
)

// pairColumns says where a table keeps its pairs.
type pairColumns struct {
	sides [2]table.Identity
	score int
}

// findPairColumns applies the user's choice of columns, or makes one.
func findPairColumns(t *table.Table, given []string) (c pairColumns, err error) {
	columns := []int{0, 1, table.Absent}
	switch {
	case len(given) > 0:
		for i, name := range given {
			if columns[i], err = t.Column(name); err != nil {
				return c, err
			}
			if slices.Contains(columns[:i], columns[i]) {
				return c, fmt.Errorf("--columns names column %s twice", t.ColumnName(columns[i]))
			}
		}
	case isMatrix(t):
		return c, errors.New("this looks like a matrix; save it as Matrix Market or with one row for each pair, or pass --columns if it has such rows")
	case t.Header != nil:
		if columns, err = guessPairColumns(t); err != nil {
			return c, fmt.Errorf("%w; %s; choose with --columns LEFT,RIGHT or --columns LEFT,RIGHT,SCORE", err, t.ListColumns())
		}
	case t.Width > 2 && (!table.HasIntegerIDs(t.Sample, 2) || !table.All(t.Sample, 2, isRemark)):
		columns[2] = 2
	}
	for i, column := range columns {
		if column != table.Absent && (len(given) == 0 || !table.IsNumber(given[i])) {
			if err := t.CheckUnique(column, "--columns"); err != nil {
				return c, err
			}
		}
	}
	return pairColumns{withDatasets(t, [2]int(columns)), columns[2]}, nil
}

// withDatasets adds, to two id columns, those that name their datasets.
func withDatasets(t *table.Table, columns [2]int) [2]table.Identity {
	datasets := [2]int{table.FindName(t.Header, "sourcedatasetl"), table.FindName(t.Header, "sourcedatasetr")}
	if slices.Contains(datasets[:], table.Absent) || slices.Contains(columns[:], datasets[0]) {
		datasets = [2]int{table.Absent, table.Absent}
	} else if strings.HasSuffix(table.PlainName(t.Header[columns[0]]), "r") && strings.HasSuffix(table.PlainName(t.Header[columns[1]]), "l") {
		datasets[0], datasets[1] = datasets[1], datasets[0]
	}
	return [2]table.Identity{{ID: columns[0], Dataset: datasets[0]}, {ID: columns[1], Dataset: datasets[1]}}
}

// isRemark reports whether a cell has nothing of a score about it.
func isRemark(cell string) bool { return !table.IsScore(cell) && !table.HasDigit(cell) }

// guessPairColumns returns the two id columns, and the score column or absent.
func guessPairColumns(t *table.Table) ([]int, error) {
	candidates, _ := findIDColumns(t.Header)
	if len(candidates) == 0 {
		candidates = unnamedIDColumns(t)
	}
	if len(candidates) != 1 {
		return nil, errors.New("cannot tell which two columns hold the ids")
	}
	pair := candidates[0][:]
	score, err := guessScoreColumn(t, pair)
	return []int{pair[0], pair[1], score}, err
}

// unnamedIDColumns finds the id columns where their names do not tell.
func unnamedIDColumns(t *table.Table) [][2]int {
	var rest []int
	for i, name := range t.Header {
		if !isScoreName(name) && (i > 0 || name != "" || len(t.Header) == 2) {
			rest = append(rest, i)
		}
	}
	// A third column of numbers is a score, unless all three could be ids.
	integers := func(column int) bool { return table.All(t.Sample, column, ids.IsInteger) }
	if len(rest) == 3 && table.All(t.Sample, rest[2], table.IsScore) && (!integers(rest[2]) || !integers(rest[0]) && !integers(rest[1])) {
		rest = rest[:2]
	}
	if len(rest) != 2 {
		return nil
	}
	return [][2]int{{rest[0], rest[1]}}
}

// guessScoreColumn goes by name, or else takes the only column of numbers.
func guessScoreColumn(t *table.Table, idColumns []int) (int, error) {
	if i := table.FindName(t.Header, preferredScores...); i != table.Absent && !slices.Contains(idColumns, i) {
		return i, nil
	}
	var named, numeric []int
	for i, name := range t.Header {
		switch {
		case slices.Contains(idColumns, i):
		case isScoreName(name):
			named = append(named, i)
		case table.PlainName(name) == "" || table.HasWord(name, otherWords) || strings.HasPrefix(table.PlainName(name), "sourcedataset"):
		case table.All(t.Sample, i, table.IsScore) && !table.All(t.Sample, i, func(cell string) bool { return cell == "" }):
			numeric = append(numeric, i)
		}
	}
	switch {
	case len(named) == 1:
		return named[0], nil
	case len(named) > 1 || len(numeric) > 1:
		return table.Absent, errors.New("cannot tell which column, if any, holds the scores")
	case len(numeric) == 0:
		return table.Absent, nil
	}
	return numeric[0], nil
}
