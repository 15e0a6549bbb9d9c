package graphfile

import (
	"errors"

	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// Detect returns the format that [ReadGraph] would find, reading only the start
// of a file. It is empty for a text table or an edge list.
func Detect(in table.Input) (table.Format, error) {
	c, err := table.Open(in, "", "")
	if err != nil || c.Parquet != nil {
		return table.Parquet, textfile.InFile(in.Name, err)
	}
	format, err := detectFormat(c.Sample, in.Name)
	return format, textfile.InFile(in.Name, err)
}

// detectFormat recognises the formats with numbered vertices, and returns the
// empty format for a table or an edge list.
func detectFormat(sample textfile.Sample, name string) (table.Format, error) {
	w := &words{Lines: sample.Lines()}
	if w.next("") && isMatrixBanner(w) {
		return MatrixMarket, nil
	}
	if table.LooksLikeJSON(w.Bytes()) {
		return "", w.errorf("this looks like JSON, which is not a graph format; save the pairs as CSV, or pass --format if it is one")
	}
	if format := detectProblemLine(sample); format != "" {
		return format, nil
	}
	return detectMETIS(sample, name)
}

// detectProblemLine looks for "p KIND VERTICES EDGES". A kind that is known
// counts anywhere, so that a damaged comment cannot hide the format.
func detectProblemLine(sample textfile.Sample) table.Format {
	w := &words{Lines: sample.Lines()}
	for first := true; w.next(dimacsComments); first = false {
		sizes, _ := w.counts(2)
		switch counted := len(sizes) == 2; {
		case !w.is(0, "p"):
		case w.is(1, "cep") && (first || counted):
			return PACE
		case counted && (w.is(1, "edge") || w.is(1, "edges") || w.is(1, "col") || w.is(1, "sp")):
			if w.next(dimacsComments) && table.IsNumber(string(w.fields[0])) {
				return PACE
			}
			return DIMACS
		case counted && first && w.next(dimacsComments):
			if w.is(0, "e") && len(w.fields) == 3 {
				return DIMACS
			}
			if len(w.fields) == 2 { // another year's problem
				return PACE
			}
		}
	}
	return ""
}

// detectMETIS tells METIS, which has no signature, from a list of integers. It
// is METIS if its lines differ in length and it obeys the format's rules.
func detectMETIS(sample textfile.Sample, name string) (table.Format, error) {
	w := &words{Lines: sample.Lines()}
	h, err := readMETISHeader(w)
	if err != nil {
		return "", nil
	}
	headerWidth, lines, sameWidth := len(w.fields), 0, 0
	for ; w.next(metisComments); lines++ {
		if len(w.fields) == headerWidth {
			sameWidth++
		}
	}
	named := table.Extension(name) == "graph" || table.Extension(name) == "metis"
	ragged := sameWidth < lines
	switch obeys := obeysMETIS(sample); {
	case named && (ragged || obeys):
		return METIS, nil
	case !obeys:
		return "", nil
	case lines == 0 && h.edges == 0 && h.vertices != 1:
		return "", nil // one pair and some blank lines
	case sample.Complete && !ragged && lines > 0:
		return "", textfile.Errorf(h.line, "this is both a valid edge list and a valid METIS graph; pass --format edgelist or --format metis")
	case sample.Complete && ragged || sameWidth < lines*9/10:
		return METIS, nil
	}
	return "", nil
}

// obeysMETIS reports whether nothing in the sample breaks the rules of METIS.
func obeysMETIS(sample textfile.Sample) bool {
	w := &words{Lines: sample.Lines()}
	h, err := readMETISHeader(w)
	if err != nil || h.vertices > MaxVertices {
		return false
	}
	var a adjacency
	if a.read(w, h, func(int64, float64) error { return errors.ErrUnsupported }) != nil {
		return false
	}
	if sample.Complete && (int64(len(a.lines)) != h.vertices || int64(len(a.forward)) != h.edges) {
		return false
	}
	return a.checkSymmetry() == nil
}
