package graphfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/corrclust/corrclust/internal/core/grow"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
)

// Fields holds what the table of nodes says about each record, besides its id.
type Fields struct {
	// Columns names the fields.
	Columns []string
	// rows has the fields of each vertex, each followed by a zero byte.
	rows []string
}

// Of returns a value for each of Columns, or nil for a record that the table
// lacks. Of a record that it has twice, the first row counts.
func (f *Fields) Of(v int32) []string {
	if f.rows[v] == "" {
		return nil
	}
	return strings.Split(f.rows[v], "\x00")[:len(f.Columns)]
}

// fieldKeeper gathers fields while ids are still keys.
type fieldKeeper struct {
	columns []int
	names   []string
	keys    []ids.Key
	rows    []string
}

// newFieldKeeper returns nil if the table has nothing to keep.
func newFieldKeeper(t *table.Table, record table.Identity) *fieldKeeper {
	k := &fieldKeeper{columns: t.ShowOthers(record.Columns())}
	if len(k.columns) == 0 {
		return nil
	}
	for _, column := range k.columns {
		name := "column " + strconv.Itoa(column+1)
		if t.Header != nil && t.Header[column] != "" {
			name = table.Legible([]byte(t.Header[column]))
		}
		k.names = append(k.names, name)
	}
	return k
}

func (k *fieldKeeper) add(key ids.Key, fields [][]byte) {
	var row strings.Builder
	for _, column := range k.columns {
		row.WriteString(table.Legible(fields[column]))
		row.WriteByte(0)
	}
	k.keys, k.rows = grow.Append(k.keys, key), grow.Append(k.rows, row.String())
}

func (k *fieldKeeper) fields(names *ids.Table) *Fields {
	f := &Fields{Columns: k.names, rows: make([]string, names.Len())}
	for i, key := range slices.Backward(k.keys) {
		f.rows[names.VertexOf(key)] = k.rows[i]
	}
	return f
}
