package report

import (
	"bufio"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/internal/review/display"
	"github.com/corrclust/corrclust/internal/review/overruled"
	"github.com/corrclust/corrclust/internal/testkit/browser"
	"github.com/corrclust/corrclust/internal/testkit/testinstance"
	"github.com/corrclust/corrclust/spec"
)

var hostile = []string{
	`</script><script>document.title="run"</script>`, `"><img src=x onerror="document.title='run'">`, `<!--<script>`, `</bdi></p><b id="injected">`,
	`Smith, "Jo"`, "two\nlines", "cr\r\nlf", "\ttab", " padded ", `=1+1`, `'=1+1`, `@SUM(A1)`, `-2+3`, "#hash", `{{.}}`, `&amp;`, "${x}`", `back\slash`,
	"\x1b[31mred", "\u202eright to left", "line\u2028break", "Ñandú 中文 🙂", "__proto__", "id_l", "007", strings.Repeat("long", 500),
}

func csvRow(fields ...string) string {
	quoted := make([]string, len(fields))
	for i, field := range fields {
		quoted[i] = `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
	}
	return strings.Join(quoted, ",") + "\n"
}

// sitting is a reviewer with a page open.
type sitting struct {
	*testing.T
	*browser.Tab
	files   testinstance.Files
	options objective.Options
	in      *objective.Instance
	path    string
}

// open reviews the clustering that joins only what must be joined.
func (s *sitting) open() {
	s.Helper()
	s.in, s.path = testinstance.Load(s, s.files, s.options), filepath.Join(s.TempDir(), "report.html")
	if err := os.WriteFile(s.path, []byte(render(s.T, s.in, s.in.Problem.Finest(), 0)), 0o600); err != nil {
		s.Fatal(err)
	}
	s.Open(s.path)
}

func (s *sitting) expect(expression, want string) {
	s.Helper()
	if got := s.Eval(expression); got != want {
		s.Errorf("%s is %q, want %q", expression, got, want)
	}
}

func (s *sitting) pair(a, b string) spec.Pair {
	s.Helper()
	u, foundU := s.in.IDs.Find([]byte(a))
	v, foundV := s.in.IDs.Find([]byte(b))
	if !foundU || !foundV {
		s.Fatalf("no record %q or %q", a, b)
	}
	return spec.NewPair(u, v)
}

func cardOf(pair spec.Pair) string { return fmt.Sprintf(`[data-pair="%d %d"]`, pair.U, pair.V) }

func (s *sitting) answer(pair spec.Pair, same bool) {
	s.Helper()
	s.Click(cardOf(pair) + map[bool]string{true: " [value=yes]", false: " [value=no]"}[same])
}

// save checks what the saved file means to the next run, and keeps it for that.
func (s *sitting) save(want map[spec.Pair]bool) {
	s.Helper()
	s.files.Decisions = s.Download("#save")
	links, got := testinstance.Load(s, s.files, s.options).Decisions, map[spec.Pair]bool{}
	for _, link := range links {
		got[link.Pair] = link.Together
	}
	if len(links) != len(want) || !maps.Equal(got, want) {
		s.Errorf("the file decides %v, want %v:\n%s", got, want, s.files.Decisions)
	}
}

func TestInABrowser(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a browser")
	}
	tab := browser.Start(t)
	for _, review := range []func(*sitting){keysAndFilters, conflicts, hostileText} {
		review(&sitting{T: t, Tab: tab})
	}
}

func hostileText(s *sitting) {
	s.files = testinstance.Files{Pairs: "id_l,id_r,score\n", Nodes: csvRow("id", "note", "column "+hostile[1])}
	for i, id := range hostile {
		if s.files.Nodes += csvRow(id, id, hostile[0]); i > 0 {
			s.files.Pairs += csvRow(hostile[i-1], id, "0.9")
		}
	}
	s.open()
	want := map[spec.Pair]bool{}
	for i := 1; i < len(hostile); i++ {
		pair := s.pair(hostile[i-1], hostile[i])
		want[pair] = i%3 == 0
		s.answer(pair, want[pair])
		shown := s.Eval(fmt.Sprintf("document.querySelector('%s .fields').innerText", cardOf(pair)))
		if text := display.Text(hostile[i], mostCharacters); strings.Count(shown, text) < 2 || !strings.Contains(shown, "column "+hostile[1]) {
			s.Errorf("the card lacks the id and field %q, or a column's name:\n%s", text, shown)
		}
	}
	s.save(want)
	if formula := regexp.MustCompile(`(?m)(^|,)"?[=@-]`).FindString(s.files.Decisions); formula != "" {
		s.Errorf("a spreadsheet would run %s", formula)
	}
	var export strings.Builder
	_, _, err := overruled.NewList(s.in, s.in.Problem.Finest()).WriteTable(bufio.NewWriter(&export), resultfile.CellsOf(s.in.IDs, table.CSV, false), math.MaxInt)
	if got := s.Download("#export"); err != nil || got != "\ufeff"+export.String() {
		s.Errorf("the page exports\n%s\nwant\n%s: %v", got, export.String(), err)
	}

	// The next sitting withdraws one decision, reverses another, and carries the rest along.
	s.open()
	s.Click("#earlier summary")
	withdrawn, reversed := s.pair(hostile[0], hostile[1]), s.pair(hostile[2], hostile[3])
	s.answer(withdrawn, false)
	s.answer(reversed, false)
	delete(want, withdrawn)
	want[reversed] = false
	s.save(want)
	s.expect("document.title", "Clusters of <i>.csv")
	s.expect("document.querySelectorAll('script, img, #injected').length", "2")
	s.expect("document.documentElement.scrollWidth <= innerWidth", "true")
}

func keysAndFilters(s *sitting) {
	const tally, shown = "document.getElementById('tally').innerText", "[...document.querySelectorAll('article')].filter(e => e.checkVisibility()).length"
	s.files, s.options.Objective = testinstance.Files{Pairs: "id_l,id_r,score\na,b,0.9\nc,d,0.8\ne,f,0.7\ng,h,0.45\ni,j,0.01\n"}, objective.Weighted
	s.open()
	s.expect("document.getElementById('save').disabled", "true")
	s.Type("s") // with no pair in hand, this only takes up the first
	s.expect(tally, "0 of 4 answered")
	s.Type("sdskuj")
	s.expect(tally, "2 of 4 answered, 1 against the result")
	s.Open(s.path)
	s.save(map[spec.Pair]bool{s.pair("a", "b"): true, s.pair("c", "d"): false})
	for filter, want := range map[string]string{"": "4", "open": "2", "overruled": "3", "joined": "0", "split": "4"} {
		s.Eval(fmt.Sprintf("(e => { e.value = %q; e.dispatchEvent(new Event('change')) })(document.getElementById('filter'))", filter))
		s.expect(shown, want)
	}

	// Another input with the same vertex numbers recalls no mark.
	s.files = testinstance.Files{Pairs: strings.ReplaceAll(s.files.Pairs, "a,b", "a1,b1")}
	s.open()
	s.expect(tally, "0 of 4 answered")
}

func conflicts(s *sitting) {
	const warning, outlined = "(e => e.checkVisibility() ? e.innerText.split(', but')[0] : '')(document.getElementById('conflict'))", "document.querySelectorAll('article.conflict').length"
	s.options = objective.Options{Objective: objective.Records, OnePerSource: true}
	s.files.Pairs = "source_dataset_l,unique_id_l,source_dataset_r,unique_id_r,match_probability\nx,1,y,1,0.9\ny,1,z,1,0.9\nx,1,z,1,0.9\nx,2,z,1,0.8\n"
	s.open()
	xy, yz, xz, other := s.pair("x-__-1", "y-__-1"), s.pair("y-__-1", "z-__-1"), s.pair("x-__-1", "z-__-1"), s.pair("x-__-2", "z-__-1")
	s.answer(xy, true)
	s.answer(yz, true)
	s.expect(warning, "")
	s.answer(xz, false)
	s.expect(warning, `"x-__-1" and "z-__-1" are marked different`)
	s.expect(outlined, "3")
	s.answer(xz, false)
	s.answer(other, true)
	s.expect(warning, `"x-__-1" and "x-__-2" come from one source`)
	s.answer(other, false)
	s.expect(outlined, "0")
	s.save(map[spec.Pair]bool{xy: true, yz: true, other: false})
}
