package graphfile

import (
	"github.com/corrclust/corrclust/internal/files/table"
)

// clues are what a format is found from.
type clues struct {
	table.Content
	name string
	// columnsGiven silences the rules that would overrule the user by a mere shape.
	columnsGiven bool
}

func (c clues) words() *words { return &words{Lines: c.Sample.Lines()} }

// formatRules find the formats other than text with separators: first by a
// signature, then by the shape of the lines. The evidence stands beside each reader.
var formatRules = []rule[clues, table.Format]{
	{"Parquet's magic number", when(func(c clues) bool { return c.Parquet != nil }, table.Parquet)},
	{"a zip archive of sheets", when(clues.IsSheet, table.Workbook)},
	{"Matrix Market's banner", when(clues.opensWithMatrixBanner, MatrixMarket)},
	{"the word MULTICUT", when(clues.opensWithMulticut, Multicut)},
	{"Pajek's first section", when(clues.opensWithPajekSection, Pajek)},
	{"GraphML's root element", when(clues.opensWithGraphML, GraphML)},
	{"GML's graph list", when(clues.opensWithGML, GML)},
	{"tuples", when(clues.HasTuples, table.Tuples)},
	{"JSON's first bracket", when(func(c clues) bool { return table.LooksLikeJSON(c.FirstLine()) }, table.JSON)},
	{"NetworkX's dictionaries", when(clues.HasAttributes, table.EdgeList)},
	{"a problem line", clues.hasProblemLine},
	{"a format that is not read", clues.refuseForeign},
	{"a triangle of weights", when(clues.hasTriangleOfWeights, CPLib)},
	{"the rules of METIS", clues.obeysOrIsNamedMETIS},
	{"a relation between two ids", clues.hasRelations},
}
