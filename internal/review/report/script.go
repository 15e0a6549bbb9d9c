package report

import (
	"bufio"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"strings"

	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/review/display"
	"github.com/corrclust/corrclust/internal/review/overruled"
	"github.com/corrclust/corrclust/spec"
)

//go:embed review.js
var code string

// mostExported limits the overruled pairs that the page carries.
const mostExported = 10_000

// script is review.js and what it works on.
type script struct {
	Code template.JS
	// Hash lets the page's policy run that code and no other.
	Hash string
	Data scriptData
	// Overruled counts the pairs in the export. Cut and Partial say why there are
	// more: for want of room, and as in [overruled.List].
	Overruled    int
	Cut, Partial bool
}

type scriptData struct {
	// Key names the marks in the browser's storage.
	Key     string           `json:"key"`
	Records map[int32]record `json:"records"`
	// Earlier has a yes or a no for two vertices with a space between.
	Earlier   map[string]string `json:"earlier"`
	Overruled string            `json:"overruled"`
}

type record struct {
	// Cell is the id as a field of CSV, so that the script needs no rules for that.
	Cell   string `json:"cell"`
	Name   string `json:"name"`
	Source int32  `json:"source"`
}

func newScript(run Run, r review, list overruled.List) (script, error) {
	in := run.Instance
	cells := resultfile.CellsOf(in.IDs, table.CSV, false)
	data := scriptData{Records: map[int32]record{}, Earlier: map[string]string{}}
	note := func(pair spec.Pair) {
		for _, v := range [2]int32{pair.U, pair.V} {
			data.Records[v] = record{string(cells.Append(nil, v)), display.Text(in.IDs.Quoted(v), mostCharactersAround), in.Problem.Source(v)}
		}
	}
	for _, card := range r.Cards {
		note(card.Pair)
	}
	for pair, same := range r.decided {
		note(pair)
		data.Earlier[fmt.Sprint(pair.U, pair.V)] = map[bool]string{true: "yes", false: "no"}[same]
	}
	var export strings.Builder
	rows, all, err := list.WriteTable(bufio.NewWriter(&export), cells, mostExported)
	if err != nil {
		return script{}, err
	}
	data.Overruled = export.String()
	// Marks are by vertex, so only a page with the same records may recall them.
	text, err := json.Marshal(data)
	data.Key = "corrclust " + digest(text)
	return script{
		Code: template.JS(code), Hash: "sha256-" + digest([]byte(code)), Data: data,
		Overruled: rows, Cut: !all, Partial: list.Partial,
	}, err
}

func digest(text []byte) string {
	sum := sha256.Sum256(text)
	return base64.StdEncoding.EncodeToString(sum[:])
}
