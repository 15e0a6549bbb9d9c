package formats

import (
	"bytes"
	"slices"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// datasetSeparator joins a dataset's name to an id within it, as in Splink.
const datasetSeparator = "-__-"

// absent is the position of a column that a table does not have.
const absent = -1

// identity is the columns that name a record: its id, and perhaps its dataset.
type identity struct {
	id, dataset int
	joined      []byte
}

func (c *identity) columns() []int {
	if c.dataset == absent {
		return []int{c.id}
	}
	return []int{c.id, c.dataset}
}

// of returns the record's full id, valid until the next call.
func (c *identity) of(t *table, fields [][]byte, line int) ([]byte, error) {
	id := fields[c.id]
	if len(id) == 0 {
		return nil, textfile.Errorf(line, "the id in column %s is empty", t.columnName(c.id))
	}
	if slices.Contains(t.floating, c.id) && !ids.IsInteger(string(id)) {
		return nil, textfile.Errorf(line, "the id %s in column %s is a floating-point number that is not an exact integer; store ids as integers or text",
			id, t.columnName(c.id))
	}
	if c.dataset == absent {
		return id, nil
	}
	dataset := fields[c.dataset]
	c.joined = append(append(append(c.joined[:0], dataset...), datasetSeparator...), id...)
	if len(dataset) == 0 || bytes.Index(c.joined, []byte(datasetSeparator)) != len(dataset) {
		return nil, textfile.Errorf(line, "the dataset %s in column %s is empty or runs into %q, which joins it to the id",
			textfile.Excerpt(dataset), t.columnName(c.dataset), datasetSeparator)
	}
	return c.joined, nil
}

// findRecordColumn returns the id column of a table with one row a record, or absent.
func findRecordColumn(header []string) int {
	return findName(header, "uniqueid", "id", "recordid", "recid", "nodeid", "vertexid", "node", "vertex", "record",
		"ids", "nodes", "key", "name")
}
