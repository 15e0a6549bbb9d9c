package formats

import (
	"errors"
	"slices"

	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// ReadClustering reads a clustering of g in any of [ClusteringFormats], and
// labels each cluster by its smallest vertex. The labels in the file may be any
// text. An empty format is found from the content.
func ReadClustering(in Input, g *Graph, format Format) (spec.Clustering, error) {
	c, err := readClustering(in, g, format)
	return c, textfile.InFile(in.Name, err)
}

func readClustering(in Input, g *Graph, format Format) (spec.Clustering, error) {
	c, err := open(in, format, "")
	if err != nil {
		return nil, err
	}
	if c.parquet != nil {
		return readAssignments(c.parquet, g)
	}
	first := &words{Lines: c.sample.Lines()}
	switch first.next(""); {
	case format == JSON || format == "" && looksLikeJSON(first.Bytes()):
		return readJSON(c.lines.Rest(), g)
	case format == PACE || format == "" && ClusteringFormatOf(in.Name) == PACE:
		return readEditList(c.lines, g)
	case first.is(0, certificateMagic) && len(first.fields) == 3:
		return nil, errors.New("this is a certificate; the clustering comes before it")
	}
	r := clusteringRole(g, format)
	s, err := chooseSeparator(c.sample, r.separators, r.names)
	if err != nil {
		return nil, err
	}
	headed := s.findHeader(r.names) >= 0 && s.separator != textfile.Spaces
	if format != "" || headed {
		return readTextAssignments(c.lines, s, g)
	}
	named := ClusteringFormatOf(in.Name) != ""
	if named && len(s.rows) == 0 {
		return readTextAssignments(c.lines, s, g) // an empty table is no empty edit list
	}
	return readEditsOrAssignments(c.lines, s, g, named || s.separator != textfile.Spaces)
}

func findClusterColumn(header []string) int {
	return findName(header, "clusterid", "cluster", "community", "communityid", "membership", "component", "componentid",
		"group", "groupid", "entityid", "label", "partition")
}

func clusteringRole(g *Graph, format Format) role {
	names := func(cells []string) bool {
		return findRecordColumn(cells) != absent && findClusterColumn(cells) != absent
	}
	judge := func(top row, rest []row, _ byte) Choice {
		_, known := FindCell(g.IDs, []byte(top.cell(0)))
		if names(top.cells) || !known && (findClusterColumn(top.cells) != absent || headsNumbers(top, rest, 1)) {
			return Yes
		}
		return No
	}
	separators := separatorsOf(format)
	if format == TSV {
		separators += " " // the way to say that two columns between blanks are no edits
	}
	return role{separators: separators, names: names, judge: judge, idColumns: 2}
}

// readEditsOrAssignments reads two bare columns as whichever of the two is valid
// for the graph. If neither is, tabular says whose fault to report.
func readEditsOrAssignments(lines *textfile.Lines, s splitting, g *Graph, tabular bool) (spec.Clustering, error) {
	whole, err := lines.All()
	if err != nil {
		return nil, err
	}
	edited, editErr := readEditList(whole.Lines(), g)
	assigned, assignErr := readTextAssignments(whole.Lines(), s, g)
	switch {
	case editErr == nil && assignErr == nil && !slices.Equal(edited, assigned):
		return nil, errors.New("this is both a valid edit list and a valid list of ids and clusters; pass --clustering-format pace or --clustering-format tsv")
	case editErr == nil:
		return edited, nil
	case assignErr == nil || tabular:
		return assigned, assignErr
	}
	return nil, editErr
}

func readTextAssignments(lines *textfile.Lines, s splitting, g *Graph) (spec.Clustering, error) {
	t, err := openSplit(lines, s, clusteringRole(g, ""))
	if err != nil {
		return nil, err
	}
	return readAssignments(&t.table, g)
}
