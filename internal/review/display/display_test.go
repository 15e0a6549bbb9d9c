package display_test

import (
	"math"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/internal/review/display"
	"github.com/corrclust/corrclust/internal/testkit/testinstance"
)

func TestAScoreKeepsItsSide(t *testing.T) {
	in := testinstance.Load(t, testinstance.Files{Pairs: "id_l,id_r,score\na,b,0.9\n"}, objective.Options{})
	for score, want := range map[float64]string{
		0: "0", 0.5: "0.5", 1: "1", 0.123456: "0.1235", 0.4999991: "0.499999", 0.500012: "0.50001", 0.9999999997: ">0.9999",
		1.9189e-5: "1.919e-05", -12345.678: "-12346", math.Inf(1): "+Inf",
	} {
		if got := display.Score(in, score); got != want {
			t.Errorf("%v is shown as %s, want %s", score, got, want)
		}
	}
}

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		`O'Neil "\ é 中`: `O'Neil "\ é 中`, "a\x1b[2J\r\n\t\x7f": `a\x1b[2J\r\n\t\x7f`, "\u009b\u202eab\u2028": `\u009b\u202eab\u2028`,
		"می\u200cرود": "می\u200cرود", "0123456789abcdefg": "01234567…abcdefg",
	} {
		if got := display.Text(text, 16); got != want {
			t.Errorf("%q is shown as %q, want %q", text, got, want)
		}
	}
}

func TestFieldsKeepToTheirLimits(t *testing.T) {
	in := testinstance.Load(t, testinstance.Files{Pairs: "id_l,id_r\na,b\n", Nodes: "id,x,y,z\na,1,abcdefgh,3\n"}, objective.Options{})
	fields := display.NewFields(in, 2, 5)
	if got, want := slices.Concat(fields.Columns, fields.Of(0), fields.Of(1)), []string{"x", "y", "1", "ab…gh", "", ""}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}
