package graphfile

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/corrclust/corrclust/internal/core/grow"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// readTextTable reads pairs from a CSV file, a TSV file or an edge list.
func (b *builder) readTextTable(lines *textfile.Lines, sample textfile.Sample) error {
	if err := b.readArchiveHeader(sample); err != nil {
		return err
	}
	r := table.Role{
		Separators: table.SeparatorsOf(b.Format), Header: b.Header, Names: namesIDColumns, Judge: judgePairHeader,
		IDColumns: 2, Ragged: len(b.Columns) > 0, Joinable: true,
	}
	if b.Delimiter != 0 {
		r.Separators = string(b.Delimiter)
	}
	if i := slices.IndexFunc(b.Columns, func(name string) bool { return !table.IsNumber(name) }); i >= 0 && b.Header != table.No {
		r.Header = table.Yes
		r.Names = func(cells []string) bool { return table.FindGiven(cells, b.Columns[i]) >= 0 }
	}
	t, err := table.OpenText(lines, sample, r)
	if err != nil {
		return err
	}
	return b.readPairTable(&t.Table)
}

var (
	snapCounts   = regexp.MustCompile(`^#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)\s*$`)
	konectKind   = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+[a-z]+\s*$`)
	konectCounts = regexp.MustCompile(`^%\s*(\d+)\s+\d+\s+\d+\s*$`)
)

// ArchiveClaim returns the number of pairs that an opening comment promises, in
// SNAP's form or, after KONECT's first line, in that archive's.
func ArchiveClaim(comment []byte, konect bool) (pairs int64, ok bool) {
	comment = textfile.Trim(comment)
	counts := snapCounts.FindSubmatch(comment)
	if counts == nil && konect {
		counts = konectCounts.FindSubmatch(comment)
	}
	if counts == nil {
		return 0, false
	}
	pairs, _ = strconv.ParseInt(string(counts[1]), 10, 64) // saturates, and is then refused
	return pairs, true
}

// readArchiveHeader reads what SNAP and KONECT say in their opening comments.
func (b *builder) readArchiveHeader(sample textfile.Sample) error {
	konect := false
	for w := (&words{Lines: sample.Lines()}); w.next("") && table.IsMarked(w.fields[0]); {
		if kind := konectKind.FindStringSubmatch(string(textfile.Trim(w.Bytes()))); kind != nil {
			if konect = true; kind[1] == "bip" && b.Bipartite == "" {
				return w.errorf("this KONECT network is bipartite; %s", bipartiteHint)
			}
		}
		if pairs, ok := ArchiveClaim(w.Bytes(), konect); ok {
			b.claim = &claim{line: w.Number(), pairs: pairs, advice: "; if it was edited on purpose, delete this line"}
			return checkSize(0, pairs, w.Number())
		}
	}
	return nil
}

// pairReader adds the rows of a table to a builder.
type pairReader struct {
	*builder
	pairColumns
	table       *table.Table
	comma       table.CommaDoubt
	matchWeight int // the column, if it is kept
}

func (b *builder) readPairTable(t *table.Table) error {
	columns, err := findPairColumns(t, b.Columns)
	if err != nil {
		return err
	}
	r := pairReader{builder: b, pairColumns: columns, table: t, comma: table.CommaDoubt{Decimal: t.DecimalComma}}
	b.datasets = r.sides[0].Dataset != table.Absent
	wanted := slices.Concat(r.sides[0].Columns(), r.sides[1].Columns())
	if b.scored = r.score != table.Absent; b.scored {
		wanted = append(wanted, r.score)
	}
	l := &b.listing
	l.Format, l.tabular, r.matchWeight = t.Format, true, table.Absent
	l.Splink = table.FindName(t.Header, "matchprobability", "matchweight") != table.Absent
	if b.scored && t.Header != nil {
		l.ScoreName, l.DistanceName = t.Header[r.score], isDistanceName(t.Header[r.score])
	}
	if b.KeepMatchWeights && table.PlainName(l.ScoreName) == "matchprobability" {
		if r.matchWeight = table.FindName(t.Header, "matchweight"); r.matchWeight != table.Absent {
			wanted = append(wanted, r.matchWeight)
		}
	}
	if t.Width == 2 && slices.Equal(wanted, []int{0, 1}) {
		t.TwoNumbers = func(u, v int64, line int) error { return b.add(b.numberKey(0, u), b.numberKey(1, v), 0, line) }
	}
	if err := t.Scan(wanted, r.addRow); err != nil {
		return err
	}
	if err := cmp.Or(r.settleFirstRow(), r.checkCountLine()); err != nil {
		return err
	}
	b.listing.Notices = append(append(b.listing.Notices, r.describe()), t.Notices...)
	return r.comma.Err()
}

func (r *pairReader) addRow(fields [][]byte, line int) (err error) {
	var keys [2]ids.Key
	for side := range keys {
		id, err := r.sides[side].Of(r.table, fields, line)
		if err != nil {
			return err
		}
		keys[side] = r.key(side, id)
	}
	var score float64
	if r.scored {
		if score, err = table.ParseScore(fields[r.score], line); err != nil {
			return r.adviseColumns(err)
		}
		r.comma.See(fields[r.score], line)
	}
	if r.matchWeight != table.Absent {
		weight, ok := table.ParseNumber(fields[r.matchWeight])
		if !ok {
			weight = math.NaN()
		}
		r.listing.MatchWeights = grow.Append(r.listing.MatchWeights, weight)
	}
	return r.add(keys[0], keys[1], score, line)
}

// adviseColumns adds advice if the very first score fails: it may be no score.
func (r *pairReader) adviseColumns(err error) error {
	if fault, ok := err.(*textfile.Error); ok && r.rows() == 0 && len(r.Columns) == 0 { //nolint:errorlint // parseScore does not wrap
		fault.Err = fmt.Errorf("%w; if column %s holds no scores, pass --columns %d,%d",
			fault.Err, r.table.ColumnName(r.score), r.sides[0].ID+1, r.sides[1].ID+1)
	}
	return err
}

// settleFirstRow takes a doubtful first row as a pair if the rest of the file
// has one of its ids.
func (r *pairReader) settleFirstRow() error {
	first := r.table.Undecided
	if first == nil {
		return nil
	}
	fields := make([][]byte, r.table.Width)
	for i := range fields {
		fields[i] = []byte(first.Cell(i))
	}
	if !slices.ContainsFunc(fields, r.ids.Has) {
		return textfile.Errorf(first.Line, "cannot tell whether %s is a header or a pair; pass --header yes or --header no",
			textfile.Excerpt(strings.Join(first.Cells, ", ")))
	}
	return r.addRow(fields, first.Line)
}

func (r *pairReader) describe() string {
	t := r.table
	text := "read as " + t.Kind
	if t.Header == nil {
		text += " without a header"
	}
	text += fmt.Sprintf(": ids in columns %s and %s", t.ColumnName(r.sides[0].ID), t.ColumnName(r.sides[1].ID))
	if r.sides[0].Dataset != table.Absent {
		text += ", written as DATASET" + table.DatasetSeparator + "ID"
	}
	switch {
	case r.scored:
		text += ", scores in " + t.ColumnName(r.score)
	case t.Width > 2:
		text += ", no scores, so every row is a similar pair"
	}
	return text
}
