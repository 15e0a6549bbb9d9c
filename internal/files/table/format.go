package table

import (
	"path"
	"strings"
)

// Format names a file format. The empty one asks for detection.
type Format string

// The formats of tables.
const (
	EdgeList Format = "edgelist"
	CSV      Format = "csv"
	TSV      Format = "tsv"
	Parquet  Format = "parquet"
	Tuples   Format = "tuples"
	Workbook Format = "xlsx"
	JSON     Format = "json"
)

// Choice is a yes or a no that is found from the content if it is empty.
type Choice string

// The choices.
const (
	Yes Choice = "yes"
	No  Choice = "no"
)

// Extension returns the lower-case extension of a name, under any compression.
func Extension(name string) string {
	name = strings.ToLower(name)
	for _, suffix := range []string{".gz", ".zst", ".bz2"} {
		name = strings.TrimSuffix(name, suffix)
	}
	return strings.TrimPrefix(path.Ext(name), ".")
}

// LooksLikeJSON reports whether the first line of a text opens JSON.
func LooksLikeJSON(line []byte) bool {
	start := strings.Join(strings.Fields(string(line[:min(len(line), 16)])), "")
	return start == "{" || start == "[" || start == "[]" ||
		strings.HasPrefix(start, `{"`) || strings.HasPrefix(start, "[{") || strings.HasPrefix(start, "[[")
}
