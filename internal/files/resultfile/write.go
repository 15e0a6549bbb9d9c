package resultfile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// ClusteringFormats lists what [WriteClustering] writes and [ReadClustering] reads.
func ClusteringFormats() []table.Format {
	return []table.Format{table.CSV, table.TSV, table.JSON, table.Parquet, graphfile.PACE}
}

// ClusteringFormatOf returns the format that a file's name suggests, if any.
func ClusteringFormatOf(name string) table.Format {
	return map[string]table.Format{
		"csv": table.CSV, "tsv": table.TSV, "tab": table.TSV, "json": table.JSON, "parquet": table.Parquet, "pq": table.Parquet, "pace": graphfile.PACE, "edits": graphfile.PACE,
	}[table.Extension(name)]
}

// CellsOf returns how a text format writes the ids of g. Unless raw is set, CSV
// defuses formulas.
func CellsOf(g *graphfile.Graph, format table.Format, raw bool) table.Cells {
	separator := map[table.Format]byte{table.CSV: ',', table.TSV: '\t', graphfile.PACE: textfile.Spaces}[format]
	return table.Cells{IDs: g.IDs, Separator: separator, Defuse: format == table.CSV && !raw}
}

// ClusteringHeader returns the first line of a clustering in CSV or TSV.
func ClusteringHeader(separator byte) string { return "id" + string(separator) + "cluster_id\n" }

// WriteClustering writes c, whose labels are each cluster's smallest vertex.
func WriteClustering(w *bufio.Writer, g *graphfile.Graph, c spec.Clustering, format table.Format, raw bool) error {
	switch cells := CellsOf(g, format, raw); format {
	case table.CSV, table.TSV:
		w.WriteString(ClusteringHeader(cells.Separator))
		for v, label := range c {
			w.Write(append(cells.AppendPair(w.AvailableBuffer(), int32(v), label), '\n'))
		}
	case graphfile.PACE:
		for pair := range Disagreements(g.Graph, c) {
			w.Write(append(cells.AppendPair(w.AvailableBuffer(), pair.U, pair.V), '\n'))
		}
	case table.JSON:
		writeJSON(w, g, c)
	case table.Parquet:
		return writeParquet(w, g, c)
	default:
		return fmt.Errorf("a clustering cannot be written as %q", format)
	}
	return w.Flush()
}

// writeJSON writes ids as strings, which no reader rounds.
func writeJSON(w *bufio.Writer, g *graphfile.Graph, c spec.Clustering) {
	appendID := func(row []byte, v int32) []byte {
		if g.IDs.IsNumber(v) {
			return append(g.IDs.Append(append(row, '"'), v), '"')
		}
		quoted, _ := json.Marshal(g.IDs.ID(v)) // a string always encodes
		return append(row, quoted...)
	}
	w.WriteByte('[')
	for v, label := range c {
		row := w.AvailableBuffer()
		if v > 0 {
			row = append(row, ',')
		}
		row = appendID(append(row, "\n{\"id\":"...), int32(v))
		row = appendID(append(row, `,"cluster_id":`...), label)
		w.Write(append(row, '}'))
	}
	w.WriteString("\n]\n")
}

func writeParquet(w *bufio.Writer, g *graphfile.Graph, c spec.Clustering) error {
	type record struct {
		ID      string `parquet:"id"`
		Cluster string `parquet:"cluster_id"`
	}
	// Version 1 pages and Snappy are what every reader supports.
	writer := parquet.NewGenericWriter[record](w, parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1),
		parquet.DefaultEncoding(&parquet.Plain), parquet.MaxRowsPerRowGroup(1<<20))
	batch := make([]record, 0, 1<<10)
	for v, label := range c {
		if batch = append(batch, record{g.IDs.ID(int32(v)), g.IDs.ID(label)}); len(batch) == cap(batch) || v == len(c)-1 {
			if _, err := writer.Write(batch); err != nil {
				return err
			}
			batch = batch[:0]
		}
	}
	if err := writer.Close(); err != nil {
		return err
	}
	return w.Flush()
}

// WritePrimal writes the pairs of an LP solution that are not 0, as CSV.
func WritePrimal(w *bufio.Writer, g *graphfile.Graph, z spec.Primal, raw bool) error {
	cells := CellsOf(g, table.CSV, raw)
	w.WriteString("id_l,id_r,similar,z\n")
	for _, e := range z {
		if e.Value != 0 {
			row := append(cells.AppendPair(w.AvailableBuffer(), e.U, e.V), ',')
			row = append(strconv.AppendBool(row, g.Similar(e.U, e.V)), ',')
			w.Write(append(strconv.AppendFloat(row, e.Value, 'g', -1, 64), '\n'))
		}
	}
	return w.Flush()
}
