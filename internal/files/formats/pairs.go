package formats

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// readTextTable reads pairs from a CSV file, a TSV file or an edge list.
func (b *builder) readTextTable(lines *textfile.Lines, sample textfile.Sample) error {
	if err := b.readArchiveHeader(sample); err != nil {
		return err
	}
	r := role{
		separators: separatorsOf(b.Format), header: b.Header, judge: judgePairHeader,
		idColumns: 2, ragged: len(b.Columns) > 0, joinable: true,
	}
	if b.Delimiter != 0 {
		r.separators = string(b.Delimiter)
	}
	r.names = func(cells []string) bool {
		_, names := findIDColumns(cells)
		return names > anyStem
	}
	if i := slices.IndexFunc(b.Columns, func(name string) bool { return !isNumber(name) }); i >= 0 && b.Header != No {
		r.header = Yes
		r.names = func(cells []string) bool { return findGiven(cells, b.Columns[i]) >= 0 }
	}
	t, err := openText(lines, sample, r)
	if err != nil {
		return err
	}
	return b.readPairTable(&t.table)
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
	for w := (&words{Lines: sample.Lines()}); w.next("") && isMarked(w.fields[0]); {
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
	table *table
	comma commaDoubt
}

func (b *builder) readPairTable(t *table) error {
	columns, err := findPairColumns(t, b.Columns)
	if err != nil {
		return err
	}
	r := pairReader{builder: b, pairColumns: columns, table: t, comma: commaDoubt{decimal: t.decimalComma}}
	b.datasets = r.sides[0].dataset != absent
	wanted := slices.Concat(r.sides[0].columns(), r.sides[1].columns())
	if b.scored = r.score != absent; b.scored {
		wanted = append(wanted, r.score)
	}
	if t.width == 2 && slices.Equal(wanted, []int{0, 1}) {
		t.twoNumbers = func(u, v int64, line int) error { return b.add(b.numberKey(0, u), b.numberKey(1, v), 0, line) }
	}
	if err := t.scan(wanted, r.addRow); err != nil {
		return err
	}
	if err := cmp.Or(r.settleFirstRow(), r.checkCountLine()); err != nil {
		return err
	}
	b.notices = append(append(b.notices, r.describe()), t.notices...)
	return r.comma.err()
}

func (r *pairReader) addRow(fields [][]byte, line int) (err error) {
	var keys [2]ids.Key
	for side := range keys {
		id, err := r.sides[side].of(r.table, fields, line)
		if err != nil {
			return err
		}
		keys[side] = r.key(side, id)
	}
	var score float64
	if r.scored {
		if score, err = parseScore(fields[r.score], line); err != nil {
			return r.adviseColumns(err)
		}
		r.comma.see(fields[r.score], line)
	}
	return r.add(keys[0], keys[1], score, line)
}

// adviseColumns adds advice if the very first score fails: it may be no score.
func (r *pairReader) adviseColumns(err error) error {
	if fault, ok := err.(*textfile.Error); ok && r.rows() == 0 && len(r.Columns) == 0 { //nolint:errorlint // parseScore does not wrap
		fault.Err = fmt.Errorf("%w; if column %s holds no scores, pass --columns %d,%d",
			fault.Err, r.table.columnName(r.score), r.sides[0].id+1, r.sides[1].id+1)
	}
	return err
}

// settleFirstRow takes a doubtful first row as a pair if the rest of the file
// has one of its ids.
func (r *pairReader) settleFirstRow() error {
	first := r.table.undecided
	if first == nil {
		return nil
	}
	fields := make([][]byte, r.table.width)
	for i := range fields {
		fields[i] = []byte(first.cell(i))
	}
	if !slices.ContainsFunc(fields, r.ids.Has) {
		return textfile.Errorf(first.line, "cannot tell whether %s is a header or a pair; pass --header yes or --header no",
			textfile.Excerpt(strings.Join(first.cells, ", ")))
	}
	return r.addRow(fields, first.line)
}

func (r *pairReader) describe() string {
	t := r.table
	text := "read as " + t.kind
	if t.header == nil {
		text += " without a header"
	}
	text += fmt.Sprintf(": ids in columns %s and %s", t.columnName(r.sides[0].id), t.columnName(r.sides[1].id))
	if r.sides[0].dataset != absent {
		text += ", written as DATASET" + datasetSeparator + "ID"
	}
	switch {
	case r.scored:
		text += ", scores in " + t.columnName(r.score)
	case t.width > 2:
		text += ", no scores, so every row is a similar pair"
	}
	return text
}
