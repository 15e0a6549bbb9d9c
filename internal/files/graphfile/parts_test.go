package graphfile

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/testkit/filetest"
)

func readFolder(t *testing.T, files map[string]string, opts Options) (*Listing, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		filetest.Must(0, cmp.Or(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)))
	}
	return Read(table.Input{Parts: []string{dir}, Name: "folder"}, opts)
}

// rowsOf writes the rows of a listing, with their scores.
func rowsOf(l *Listing) string {
	var rows []string
	for i, p := range l.Pairs {
		if rows = append(rows, l.IDs.ID(p.U)+"~"+l.IDs.ID(p.V)); l.Scores != nil {
			rows[i] += fmt.Sprint(":", l.Scores[i])
		}
	}
	return strings.Join(rows, " ")
}

func TestParts(t *testing.T) {
	type swapped struct {
		Score  float64 `parquet:"score"`
		Target int     `parquet:"target"`
		Source int     `parquet:"source"`
	}
	const both = "1~2:0.9 2~3:0.1"
	for name, c := range map[string]struct {
		files map[string]string
		want  string
	}{
		"Spark":            {map[string]string{"_SUCCESS": "", ".a.crc": "\x00", "0": "", "a": "from,to,jaro\n", "b": "from,to,jaro\n1,2,0.9\n", "c.gz": filetest.Gzipped("from,to,jaro\n2,3,0.1")}, both},
		"one header":       {map[string]string{"a": "from,to,score\n1,2,0.9\n", "b": "2,3,0.1\n"}, both},
		"no header":        {map[string]string{"a": "1 2\n", "b": "\n", "c": "2 3\n"}, "1~2 2~3"},
		"columns moved":    {map[string]string{"a": "from,to,score\n1,2,0.9\n", "b": "score,from,to\n0.1,2,3\n"}, both},
		"JSON":             {map[string]string{"a": `{"from":1,"to":2,"score":0.9,"x":1}`, "b": `{"score":0.1,"from":2,"to":3}`}, both},
		"Parquet":          {map[string]string{"0": asParquet[swapped](), "y=1/a": asParquet(scoredRow[int, float64]{1, 2, 0.9}), "y=2/a": asParquet(swapped{0.1, 3, 2})}, both},
		"fault in a part":  {map[string]string{"a": "1,2,0.9\n", "b": "2,3,0.1\n3,4,x\n"}, "b, line 2: the score"},
		"another table":    {map[string]string{"a": "from,to\n1,2\n", "b": "id,cluster_id\n1,1\n2,1\n"}, "b: this is not a part of the same table"},
		"another width":    {map[string]string{"a": "1,2\n", "b": "2,3,0.1\n"}, "b: this is not a part"},
		"another format":   {map[string]string{"a": "source,target,score\n1,2,1\n", "b": asParquet(swapped{})}, "b: this is not a part"},
		"no tables":        {map[string]string{"a": "p cep 1 0\n", "b": "p cep 1 0\n"}, "only tables of pairs"},
		"unfinished":       {map[string]string{"a": "1 2\n", "_temporary/b": ""}, "has not finished"},
		"Delta Lake":       {map[string]string{"a": "1 2\n", "_delta_log/0.json": ""}, "Delta Lake"},
		"score in folders": {map[string]string{"label=0/a": "from,to\n1,2\n", "label=1/a": "from,to\n2,3\n"}, `"label" stands only in the names of folders`},
		"empty":            {map[string]string{"_SUCCESS": ""}, "no files of data"},
	} {
		switch l, err := readFolder(t, c.files, Options{}); {
		case err != nil && !strings.Contains(err.Error(), c.want):
			t.Errorf("%s: error %q, want %q", name, err, c.want)
		case err == nil && rowsOf(l) != c.want:
			t.Errorf("%s: read %q, want %q", name, rowsOf(l), c.want)
		}
	}
}

func TestPlacesNameTheirPart(t *testing.T) {
	l, err := readFolder(t, map[string]string{"a": "1,2,0.9\n", "b": "\n2,3,0.1\n"}, Options{})
	if err != nil || filepath.Base(l.Least.File) != "b" || l.Least.Line != 2 || l.Least.Row != 1 || filepath.Base(l.Greatest.File) != "a" {
		t.Errorf("listing %+v, error %v", l, err)
	}
}
