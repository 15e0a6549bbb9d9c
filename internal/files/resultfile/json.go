package resultfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// jsonID is an id or a label: a string, or a number exactly as it is written.
type jsonID []byte

func (id *jsonID) UnmarshalJSON(data []byte) error {
	var text string
	switch {
	case data[0] == '-' || data[0]-'0' <= 9:
		text = string(data)
	case data[0] == '"' && bytes.IndexByte(data, '\\') < 0:
		text = string(data[1 : len(data)-1])
	case json.Unmarshal(data, &text) != nil:
		return fmt.Errorf("%s is neither a string nor a number", textfile.Excerpt(data))
	}
	*id = jsonID(text)
	return nil
}

// readJSON reads records with id and cluster_id, in an array or one after another.
func readJSON(r io.Reader, g *graphfile.Graph) (spec.Clustering, error) {
	var start bytes.Buffer
	opening, _ := json.NewDecoder(io.TeeReader(r, &start)).Token() // the real decoder reports any error
	decoder, array := json.NewDecoder(io.MultiReader(&start, r)), opening == json.Delim('[')
	if array {
		_, _ = decoder.Token() // as read above
	}
	a := newAssignments(g)
	for number := 1; decoder.More(); number++ {
		var record struct {
			ID      jsonID `json:"id"`
			Cluster jsonID `json:"cluster_id"`
		}
		err := decoder.Decode(&record)
		if _, mistyped := errors.AsType[*json.UnmarshalTypeError](err); mistyped || err == nil && len(record.ID) == 0 {
			err = errors.New("expected an object with id and cluster_id")
		}
		if err == nil {
			err = a.add(record.ID, record.Cluster, 0)
		}
		if err != nil {
			return nil, fmt.Errorf("record %d: %w", number, err)
		}
	}
	if array {
		if _, err := decoder.Token(); err != nil {
			return nil, fmt.Errorf("the JSON array is not closed; the file may be truncated: %w", err)
		}
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, cmp.Or(err, errors.New("more JSON follows the records"))
	}
	return a.clustering()
}
