package resultfile

import (
	"bytes"
	"errors"
	"slices"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// ReadClustering reads a clustering of g in any of [ClusteringFormats], and
// labels each cluster by its smallest vertex. The labels in the file may be any
// text. An empty format is found from the content.
func ReadClustering(in table.Input, g *graphfile.Graph, format table.Format) (spec.Clustering, error) {
	c, err := readClustering(in, g, format)
	return c, textfile.InFile(in.Name, err)
}

func readClustering(in table.Input, g *graphfile.Graph, format table.Format) (spec.Clustering, error) {
	c, err := table.Open(in, format, "")
	if err != nil {
		return nil, err
	}
	if c.Parquet != nil {
		return readAssignments(c.Parquet, g)
	}
	first := c.FirstLine()
	switch words := textfile.AppendWords(nil, first); {
	case format == table.JSON || format == "" && table.LooksLikeJSON(first):
		return readJSON(c.Lines.Rest(), g)
	case format == graphfile.PACE || format == "" && ClusteringFormatOf(in.Name) == graphfile.PACE:
		return readEditList(c.Lines, g)
	case len(words) == 3 && bytes.EqualFold(words[0], []byte(certificateMagic)):
		return nil, errors.New("this is a certificate; the clustering comes before it")
	}
	r := clusteringRole(g, format)
	s, err := table.ChooseSeparator(c.Sample, r.Separators, r.Names)
	if err != nil {
		return nil, err
	}
	headed := s.FindHeader(r.Names) >= 0 && s.Separator != textfile.Spaces
	if format != "" || headed {
		return readTextAssignments(c.Lines, s, g)
	}
	named := ClusteringFormatOf(in.Name) != ""
	if named && len(s.Rows) == 0 {
		return readTextAssignments(c.Lines, s, g) // an empty table is no empty edit list
	}
	return readEditsOrAssignments(c.Lines, s, g, named || s.Separator != textfile.Spaces)
}

func findClusterColumn(header []string) int {
	return table.FindName(header, "clusterid", "cluster", "community", "communityid", "membership", "component", "componentid",
		"group", "groupid", "entityid", "label", "partition")
}

func clusteringRole(g *graphfile.Graph, format table.Format) table.Role {
	names := func(cells []string) bool {
		return table.FindRecordColumn(cells) != table.Absent && findClusterColumn(cells) != table.Absent
	}
	judge := func(top table.Row, rest []table.Row, _ byte) table.Choice {
		_, known := table.FindCell(g.IDs, []byte(top.Cell(0)))
		if names(top.Cells) || !known && (findClusterColumn(top.Cells) != table.Absent || table.HeadsNumbers(top, rest, 1)) {
			return table.Yes
		}
		return table.No
	}
	separators := table.SeparatorsOf(format)
	if format == table.TSV {
		separators += " " // the way to say that two columns between blanks are no edits
	}
	return table.Role{Separators: separators, Names: names, Judge: judge, IDColumns: 2}
}

// readEditsOrAssignments reads two bare columns as whichever of the two is valid
// for the graph. If neither is, tabular says whose fault to report.
func readEditsOrAssignments(lines *textfile.Lines, s table.Splitting, g *graphfile.Graph, tabular bool) (spec.Clustering, error) {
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

func readTextAssignments(lines *textfile.Lines, s table.Splitting, g *graphfile.Graph) (spec.Clustering, error) {
	t, err := table.OpenSplit(lines, s, clusteringRole(g, ""))
	if err != nil {
		return nil, err
	}
	return readAssignments(&t.Table, g)
}
