package graphfile

import (
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// Detect returns the format that [Read] would find, reading only the start of a
// file. It is empty for a text table or an edge list.
func Detect(in table.Input) (table.Format, error) {
	c, err := table.Open(in, "", "")
	if err != nil || c.Parquet != nil {
		return table.Parquet, textfile.InFile(in.Name, err)
	}
	format, _, err := decide(formatRules, clues{sample: c.Sample, name: in.Name})
	return format, textfile.InFile(in.Name, err)
}

// clues are what the format of a text is found from.
type clues struct {
	sample textfile.Sample
	name   string
}

func (c clues) words() *words { return &words{Lines: c.sample.Lines()} }

// formatRules find the formats other than plain tables: first by a signature,
// then by the shape of the lines. The evidence stands beside each reader.
var formatRules = []rule[clues, table.Format]{
	{"Matrix Market's banner", when(clues.opensWithMatrixBanner, MatrixMarket)},
	{"the word MULTICUT", when(clues.opensWithMulticut, Multicut)},
	{"Pajek's first section", when(clues.opensWithPajekSection, Pajek)},
	{"JSON", func(c clues) (table.Format, error) {
		if w := c.words(); w.next("") && table.LooksLikeJSON(w.Bytes()) {
			return "", w.errorf("this looks like JSON, which is not a graph format; save the pairs as CSV, or pass --format if it is one")
		}
		return "", nil
	}},
	{"a problem line", clues.hasProblemLine},
	{"a triangle of weights", when(clues.hasTriangleOfWeights, CPLib)},
	{"the rules of METIS", clues.obeysOrIsNamedMETIS},
}
