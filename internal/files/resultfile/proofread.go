package resultfile

import (
	"github.com/corrclust/corrclust/internal/core/grow"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// mostNotes is far more than any writer needs.
const mostNotes = 1000

// openStep is a step whose lines are being read.
type openStep struct {
	*spec.Step
	// line is that of its part or case.
	line int
	// otherwise is the step that else begins, in the first branch of a case.
	otherwise *spec.Step
}

func (r *certificateReader) top() *openStep { return &r.open[len(r.open)-1] }

func (r *certificateReader) readProofLine(text []byte) error {
	keyword, rest := cutTab(text)
	switch string(keyword) {
	case cycleKeyword, sidesKeyword:
		return r.readRow(rest, string(keyword) == sidesKeyword)
	case partKeyword, caseKeyword:
		return r.beginStep(rest, string(keyword) == caseKeyword)
	case elseKeyword, endKeyword:
		if rest != nil {
			return rejectf(r.line, "nothing may follow %s on its line", keyword)
		}
		return r.endStep(string(keyword) == elseKeyword)
	case noteKeyword:
		return r.readNote(rest)
	}
	return rejectf(r.line, "a line must start with cycle, sides, part, case, else, end or note, and a tab comes before each further field; found %s", textfile.Excerpt(keyword))
}

func (r *certificateReader) readNote(text []byte) error {
	key, value := cutTab(text)
	switch {
	case value == nil:
		return rejectf(r.line, "a note needs a key and a value, with tabs between")
	case len(r.rowLines)+len(r.branchLines) > 0:
		return rejectf(r.line, "notes must come before the rows, parts and cases")
	case len(r.Notes) == mostNotes:
		return textfile.Errorf(r.line, "more than %d notes, which is the limit", mostNotes)
	}
	r.Notes = append(r.Notes, Note{string(key), string(value)})
	return nil
}

func (r *certificateReader) readRow(text []byte, twoSides bool) (err error) {
	step := r.top()
	if len(step.Parts) > 0 || step.Case != nil {
		return rejectf(r.line, "the rows of a step must come before its parts or its case")
	}
	field, text := cutTab(text)
	multiplier, ok := table.ParseCount(field)
	if !ok {
		return r.notPositive("multiplier", field)
	}
	row := spec.Row{Multiplier: multiplier}
	if twoSides {
		field, text = cutTab(text)
		side, ok := table.ParseCount(field)
		if !ok || side == 0 {
			return r.notPositive("size of the first side", field)
		}
		row.Side = int(min(side, spec.MaxVertices))
	}
	if row.Vertices, err = r.readVertices(text); err != nil {
		return err
	}
	step.Rows, r.rowLines = grow.Append(step.Rows, row), grow.Append(r.rowLines, r.line)
	return nil
}

func (r *certificateReader) beginStep(text []byte, isCase bool) error {
	outer := r.top()
	vertices, err := r.readVertices(text)
	inner := openStep{line: r.line}
	switch {
	case err != nil:
		return err
	case len(r.open) > spec.MaxProofDepth:
		return &textfile.Error{Line: r.line, Err: spec.ErrProofTooLarge}
	case outer.Case != nil || isCase && len(outer.Parts) > 0:
		return rejectf(r.line, "a step may go on in parts or by one case, not both and not by two cases")
	case isCase && len(vertices) != 2:
		return rejectf(r.line, "a case needs two vertices")
	case isCase:
		outer.Case = &spec.Case{Pair: spec.Pair{U: vertices[0], V: vertices[1]}}
		inner.Step, inner.otherwise = &outer.Case.Together, &outer.Case.Apart
	case len(vertices) == 0:
		return rejectf(r.line, "a part needs a vertex")
	default:
		outer.Parts = grow.Append(outer.Parts, spec.Part{Vertices: vertices})
		inner.Step = &outer.Parts[len(outer.Parts)-1].Step
	}
	r.open, r.branchLines = append(r.open, inner), grow.Append(r.branchLines, r.line)
	return nil
}

func (r *certificateReader) endStep(isElse bool) error {
	switch step := r.top(); {
	case isElse && step.otherwise == nil:
		return rejectf(r.line, "this else has no case")
	case isElse:
		step.Step, step.otherwise = step.otherwise, nil
	case step.otherwise != nil:
		return rejectf(r.line, "the case of line %d has no else", step.line)
	case len(r.open) == 1:
		return rejectf(r.line, "this end has no part or case")
	default:
		r.open = r.open[:len(r.open)-1]
	}
	return nil
}
