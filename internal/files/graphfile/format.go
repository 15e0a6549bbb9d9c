package graphfile

import (
	"fmt"

	"github.com/corrclust/corrclust/internal/files/table"
)

// The formats that are no tables.
const (
	PACE         table.Format = "pace"
	DIMACS       table.Format = "dimacs"
	METIS        table.Format = "metis"
	MatrixMarket table.Format = "mtx"
	CPLib        table.Format = "cplib"
	Multicut     table.Format = "multicut"
	Pajek        table.Format = "pajek"
)

// GraphFormats lists what [Read] reads.
func GraphFormats() []table.Format {
	return []table.Format{table.EdgeList, table.CSV, table.TSV, table.Parquet, PACE, DIMACS, METIS, MatrixMarket, CPLib, Multicut, Pajek}
}

// wordReaders read the formats whose lines are numbers and keywords.
var wordReaders = map[table.Format]func(*builder, *words) error{
	PACE: (*builder).readPACE, DIMACS: (*builder).readDIMACS, METIS: (*builder).readMETIS, MatrixMarket: (*builder).readMatrixMarket,
	CPLib: (*builder).readCPLib, Multicut: (*builder).readMulticut, Pajek: (*builder).readPajek,
}

func (b *builder) readPairs(in table.Input) error {
	c, err := table.Open(in, b.Format, b.Encoding)
	if err != nil {
		return err
	}
	if c.Parquet != nil {
		return b.readPairTable(c.Parquet)
	}
	b.expect(table.ExpectedRows(in, c.Sample))
	format := b.Format
	if format == "" && b.Delimiter == 0 {
		if format, _, err = decide(formatRules, clues{sample: c.Sample, name: in.Name}); err != nil {
			return err
		}
	}
	read, numbered := wordReaders[format]
	switch {
	case !numbered:
		return b.readTextTable(c.Lines, c.Sample)
	case len(b.Columns) > 0 || b.Header != "" || b.Delimiter != 0:
		return fmt.Errorf("--columns, --header and --delimiter are for tables, and this is a %s file", format)
	case b.Bipartite == table.Yes && format != MatrixMarket:
		return fmt.Errorf("--bipartite is for tables and matrices, and this is a %s file", format)
	}
	b.listing.Format = format
	return read(b, &words{Lines: c.Lines})
}
