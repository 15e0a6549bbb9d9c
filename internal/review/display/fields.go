package display

import "github.com/corrclust/corrclust/internal/objective"

// Fields shows the records' own fields, within limits that keep a wide table legible.
type Fields struct {
	in *objective.Instance
	// Columns names those that are shown.
	Columns        []string
	mostCharacters int
}

// NewFields has no columns if the instance has no fields.
func NewFields(in *objective.Instance, mostColumns, mostCharacters int) Fields {
	f := Fields{in: in, mostCharacters: mostCharacters}
	if in.Fields != nil {
		for _, name := range in.Fields.Columns[:min(len(in.Fields.Columns), mostColumns)] {
			f.Columns = append(f.Columns, Text(name, mostCharacters))
		}
	}
	return f
}

// Of returns a value for each column, all empty for a record that the table lacks.
func (f Fields) Of(v int32) []string {
	shown := make([]string, len(f.Columns))
	if len(shown) > 0 && copy(shown, f.in.Fields.Of(v)) > 0 {
		for i, value := range shown {
			shown[i] = Text(value, f.mostCharacters)
		}
	}
	return shown
}
