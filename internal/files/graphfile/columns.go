package graphfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/corrclust/corrclust/internal/files/table"
)

// pairColumns says where a table keeps its pairs.
type pairColumns struct {
	sides [2]table.Identity
	score int
}

// layout is a table, and what is known of its columns so far.
type layout struct {
	*table.Table
	// rows has values, where Sample may only show types.
	rows  []table.Row
	twins []twin
	ids   [2]int
	// named is set if names tell which the ids are.
	named bool
	// index lists the columns of a data frame's index. The others run from first to end.
	index      []int
	first, end int
}

func newLayout(t *table.Table) *layout {
	l := &layout{Table: t, rows: t.Values(), twins: findTwins(t.Header), end: t.Width}
	if own := t.OwnColumns(); len(own) >= 2 {
		l.index, l.first, l.end = table.IndexColumns(t.Header), own[0], own[len(own)-1]+1
	}
	return l
}

// findPairColumns applies the user's choice of columns, or makes one. A format
// may settle which the ids are.
func (b *builder) findPairColumns(l *layout, settled *[2]int) (c pairColumns, err error) {
	if len(b.Columns) > 0 {
		c.score, err = l.applyGiven(b.Columns)
	} else {
		c.score, err = l.guess(settled)
	}
	if err != nil {
		return c, err
	}
	c.sides = withDatasets(l.Table, l.ids)
	b.listing.rememberNames(l)
	if c.sides[0].Dataset == table.Absent && b.Bipartite == "" {
		if datasets := l.findRenamedDatasets(); datasets != nil {
			c.sides[0].Dataset, c.sides[1].Dataset = datasets.columns[0], datasets.columns[1]
			b.renamedDatasets = datasets.stem
			return c, nil
		}
		b.twoTables, _, err = decide(twoTableRules, l)
	}
	return c, err
}

// rememberNames keeps those of the id columns, for the other files of the run.
func (l *Listing) rememberNames(from *layout) {
	if from.Header == nil {
		return
	}
	l.idNames = [2]string{from.Header[from.ids[0]], from.Header[from.ids[1]]}
	for _, t := range from.twins {
		if t.columns == from.ids || t.columns == [2]int{from.ids[1], from.ids[0]} {
			l.idStem = t.stem
		}
	}
}

func (l *layout) applyGiven(given []string) (score int, err error) {
	columns := []int{0, 1, table.Absent}
	for i, name := range given {
		if columns[i], err = l.Column(name); err != nil {
			return 0, err
		}
		if slices.Contains(columns[:i], columns[i]) {
			return 0, fmt.Errorf("--columns names column %s twice", l.ColumnName(columns[i]))
		}
		if !table.IsNumber(name) {
			if err := l.CheckUnique(columns[i], "--columns"); err != nil {
				return 0, err
			}
		}
	}
	l.ids = [2]int(columns)
	return columns[2], nil
}

func (l *layout) guess(idColumns *[2]int) (score int, err error) {
	if idColumns == nil {
		if idColumns, _, err = decide(idRules, l); err != nil {
			return 0, err
		}
		l.ids = *idColumns
		if _, _, err := decide(idDoubts, l); err != nil {
			return 0, err
		}
	}
	l.ids = *idColumns
	found, _, err := decide(scoreRules, l)
	if score = table.Absent; found != nil {
		score = *found
	}
	for _, column := range []int{l.ids[0], l.ids[1], score} {
		if err == nil && column != table.Absent && !areMadeUp(l.Header) {
			err = l.CheckUnique(column, "--columns")
		}
	}
	return score, err
}

// cannotTell is the error that leaves the choice of columns to the user.
func (l *layout) cannotTell(what string) error {
	advice := "choose with --columns LEFT,RIGHT,SCORE, or --columns LEFT,RIGHT if every row is a similar pair"
	if l.mayBeMatrix() {
		advice += "; if this is a matrix, pass --format matrix"
	}
	return fmt.Errorf("cannot tell %s; %s; %s", what, l.ListColumns(), advice)
}

// mayBeMatrix allows a few cells that are no numbers, since those may be why it
// was not recognised.
func (l *layout) mayBeMatrix() bool {
	numbers, cells := 0, 0
	for _, r := range l.rows {
		for column := max(l.first, 1); column < l.Width; column++ {
			if cells++; table.IsScore(r.Cell(column)) {
				numbers++
			}
		}
	}
	return l.end-l.first > 2 && 10*numbers > 9*cells && slices.Contains(separated, l.Format)
}

// flagFor writes the flag that chooses some columns, by number.
func flagFor(columns ...int) string {
	var numbers []string
	for _, column := range columns {
		if column != table.Absent {
			numbers = append(numbers, strconv.Itoa(column+1))
		}
	}
	return "--columns " + strings.Join(numbers, ",")
}

// flagWith writes the flag for some id columns, and the score that goes with them.
func (l layout) flagWith(idColumns [2]int) string {
	l.ids = idColumns
	switch score, _, err := decide(scoreRules, &l); {
	case err != nil:
		return flagFor(idColumns[0], idColumns[1]) + ",SCORE"
	case score != nil:
		return flagFor(idColumns[0], idColumns[1], *score)
	}
	return flagFor(idColumns[0], idColumns[1])
}
