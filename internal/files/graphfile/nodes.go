package graphfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// noSeparator keeps lines whole, as text holds no zero byte.
const noSeparator = 0

// readNodes adds the records of a list with one id a line, or of a table.
func (b *builder) readNodes() error {
	c, err := table.OpenParts(b.Nodes, "", b.Encoding)
	if err != nil {
		return err
	}
	defer c.Close()
	t, err := c.Table("", b.nodesRole())
	if err != nil {
		return err
	}
	record := table.Identity{Dataset: table.Absent}
	if b.datasets {
		if record.Dataset = table.FindName(t.Header, "sourcedataset", cmp.Or(b.renamedDatasets, "sourcedataset")); record.Dataset == table.Absent && t.Width > 1 {
			return fmt.Errorf("the pairs name a dataset for each id, so this table needs a source_dataset column; %s", t.ListColumns())
		}
	}
	switch {
	case b.NodesColumn != "":
		if record.ID, err = t.Column(b.NodesColumn); err != nil {
			return err
		}
	case t.Width > 1:
		if record.ID = table.FindRecordColumn(t.Header); record.ID == table.Absent {
			return fmt.Errorf("cannot tell which column holds the ids; %s; choose with --nodes-column, or quote ids that hold a separator", t.ListColumns())
		}
	}
	if b.KeepFields {
		b.kept = newFieldKeeper(t, record)
	}
	rows := 0
	err = t.Scan(record.Columns(), func(fields [][]byte, line int) error {
		id, err := record.Of(t, fields, line)
		if err != nil {
			return err
		}
		if b.datasets && !strings.Contains(string(id), table.DatasetSeparator) {
			return textfile.Errorf(line, "the pairs name a dataset for each id, so write %s as DATASET%sID, or add a source_dataset column",
				textfile.Excerpt(id), table.DatasetSeparator)
		}
		rows++
		if key := b.ids.Add(id); b.kept != nil {
			b.kept.add(key, fields)
		}
		return b.spend(bytesPerRecord+len(id), line)
	})
	if t.Header != nil {
		b.noticef("nodes: read %s from column %s", textfile.Count(rows, "record"), t.ColumnName(record.ID))
	} else {
		b.noticef("nodes: read %s, without a header", textfile.Count(rows, "record"))
	}
	for _, notice := range t.Notices {
		b.noticef("nodes: %s", notice)
	}
	return err
}

func (b *builder) nodesRole() table.Role {
	r := table.Role{
		Separators: "\t|;,\x00", IDColumns: 1, Judge: b.judgeNodesHeader,
		Names: func(cells []string) bool { return table.FindRecordColumn(cells) != table.Absent },
	}
	if b.NodesColumn != "" && !table.IsNumber(b.NodesColumn) {
		r.Header, r.Names = table.Yes, func(cells []string) bool { return table.FindGiven(cells, b.NodesColumn) != table.Absent }
	}
	// In a list, a name like "id" is a header only at the top, or below titles.
	r.HeaderOf = func(s table.Splitting) table.Choice {
		switch top := s.FindHeader(r.Names); {
		case s.Separator != noSeparator || top <= 0:
			return ""
		case slices.ContainsFunc(s.Rows[:top], func(above table.Row) bool {
			return !strings.Contains(above.Cells[0], " ") || b.ids.Has([]byte(above.Cells[0]))
		}):
			return table.No
		}
		return table.Yes
	}
	return r
}

func (b *builder) judgeNodesHeader(top table.Row, rest []table.Row, _ byte) table.Choice {
	switch {
	case slices.ContainsFunc(top.Cells, func(cell string) bool { return b.ids.Has([]byte(cell)) }):
		return table.No
	case table.FindRecordColumn(top.Cells) != table.Absent:
		return table.Yes
	case slices.ContainsFunc(top.Cells, table.LooksLikeID):
		return table.No
	case len(rest) > 2 && table.All(rest, 0, table.LooksLikeID) || slices.ContainsFunc(top.Cells, func(cell string) bool { return table.HasWord(cell, []string{"id"}) }):
		return table.Yes
	}
	return table.No
}
