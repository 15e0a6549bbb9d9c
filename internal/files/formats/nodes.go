package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/files/textfile"
)

// noSeparator keeps lines whole, as text holds no zero byte.
const noSeparator = 0

// readNodes adds the records of a list with one id a line, or of a table.
func (b *builder) readNodes() error {
	t, err := b.openNodes()
	if err != nil {
		return err
	}
	record := identity{dataset: absent}
	if b.datasets {
		if record.dataset = findName(t.header, "sourcedataset"); record.dataset == absent && t.width > 1 {
			return fmt.Errorf("the pairs name a dataset for each id, so this table needs a source_dataset column; %s", t.listColumns())
		}
	}
	switch {
	case b.NodesColumn != "":
		if record.id, err = t.column(b.NodesColumn); err != nil {
			return err
		}
	case t.width > 1:
		if record.id = findRecordColumn(t.header); record.id == absent {
			return fmt.Errorf("cannot tell which column holds the ids; %s; choose with --nodes-column, or quote ids that hold a separator", t.listColumns())
		}
	}
	rows := 0
	err = t.scan(record.columns(), func(fields [][]byte, line int) error {
		id, err := record.of(t, fields, line)
		if err != nil {
			return err
		}
		if b.datasets && !strings.Contains(string(id), datasetSeparator) {
			return textfile.Errorf(line, "the pairs name a dataset for each id, so write %s as DATASET%sID, or add a source_dataset column",
				textfile.Excerpt(id), datasetSeparator)
		}
		rows++
		b.ids.Add(id)
		return checkSize(int64(b.ids.Len()), 0, line)
	})
	if t.header != nil {
		b.noticef("nodes: read %s from column %s", Count(rows, "record"), t.columnName(record.id))
	} else {
		b.noticef("nodes: read %s, without a header", Count(rows, "record"))
	}
	for _, notice := range t.notices {
		b.noticef("nodes: %s", notice)
	}
	return err
}

func (b *builder) openNodes() (*table, error) {
	c, err := open(b.Nodes, "", b.Encoding)
	if err != nil || c.parquet != nil {
		return c.parquet, err
	}
	r := role{idColumns: 1, judge: b.judgeNodesHeader, names: func(cells []string) bool { return findRecordColumn(cells) != absent }}
	if b.NodesColumn != "" && !isNumber(b.NodesColumn) {
		r.header, r.names = Yes, func(cells []string) bool { return findGiven(cells, b.NodesColumn) != absent }
	}
	s, err := chooseSeparator(c.sample, "\t|;,\x00", r.names)
	if err != nil {
		return nil, err
	}
	// In a list, a name like "id" is a header only at the top.
	if top := s.findHeader(r.names); s.separator == noSeparator && top > 0 && r.header == "" {
		r.header = No
		if !slices.ContainsFunc(s.rows[:top], func(above row) bool {
			return !strings.Contains(above.cells[0], " ") || b.ids.Has([]byte(above.cells[0]))
		}) {
			r.header = Yes
		}
	}
	t, err := openSplit(c.lines, s, r)
	if err != nil {
		return nil, err
	}
	return &t.table, nil
}

func (b *builder) judgeNodesHeader(top row, rest []row, _ byte) Choice {
	switch {
	case slices.ContainsFunc(top.cells, func(cell string) bool { return b.ids.Has([]byte(cell)) }):
		return No
	case findRecordColumn(top.cells) != absent:
		return Yes
	case slices.ContainsFunc(top.cells, looksLikeID):
		return No
	case len(rest) > 2 && all(rest, 0, looksLikeID) || slices.ContainsFunc(top.cells, func(cell string) bool { return hasWord(cell, []string{"id"}) }):
		return Yes
	}
	return No
}
