package corrclust

import (
	"io"
	"slices"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
)

// ReadOptions settle what a file leaves open; the zero value detects everything.
// Messages name an option as the command's flag does: --header is Header.
type ReadOptions struct {
	// Name is the file's name. It appears in errors, and its extension can mark
	// a METIS file.
	Name string
	// Format is edgelist, csv, tsv, parquet, pace, dimacs, metis or mtx.
	Format string
	// Columns gives the two id columns and perhaps the score column, each by
	// name or by number from 1.
	Columns []string
	// Threshold is the least score of a similar pair. By default that is 0.5 if
	// all scores lie in [0, 1], and otherwise any score above 0.
	Threshold *float64
	// Header says whether a table has a header.
	Header *bool
	// Bipartite says whether equal ids on the two sides of a pair are different
	// records. If so, they get the prefixes "left:" and "right:".
	Bipartite *bool
	// Delimiter is the byte between fields. A space means any run of blanks.
	Delimiter byte
	// Encoding names the text encoding, such as windows-1251 or shift_jis.
	Encoding string
	// Nodes lists more records, which may be in no pair: one id a line, or a
	// table whose id column is found by its name or given by NodesColumn.
	Nodes       io.Reader
	NodesColumn string
}

// ReadGraph reads pairs in any format that the command reads, compressed or
// not. A fault in the content is an [*InputError], and one in the options an
// [*OptionError]. See [Graph.Notices] for how the content was understood.
func ReadGraph(r io.Reader, options ReadOptions) (*Graph[string], error) {
	g, err := graphfile.ReadGraph(table.Input{Reader: r, Name: options.Name}, graphfile.Options{
		Format:      table.Format(options.Format),
		Columns:     options.Columns,
		Threshold:   options.Threshold,
		Header:      choiceOf(options.Header),
		Bipartite:   choiceOf(options.Bipartite),
		Delimiter:   options.Delimiter,
		Encoding:    options.Encoding,
		Nodes:       table.Input{Reader: options.Nodes, Name: "nodes"},
		NodesColumn: options.NodesColumn,
	})
	if err != nil {
		return nil, publicError(err)
	}
	return &Graph[string]{g, g.IDs.ID}, nil
}

func choiceOf(answer *bool) table.Choice {
	switch {
	case answer == nil:
		return ""
	case *answer:
		return table.Yes
	}
	return table.No
}

// Notices says, for people to read, how [ReadGraph] understood its input: the
// columns used, the rule for scores, and what was merged, dropped or skipped.
func (g *Graph[T]) Notices() []string { return slices.Clone(g.graph().Notices) }
