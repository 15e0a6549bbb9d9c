package graphfile

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/testkit/filetest"
)

// checkRules confirms that each rule has an example, and is the one to decide it.
// A verdict is compared as it prints, and an error by a part of its message.
func checkRules[Evidence any, Verdict comparable](t *testing.T, rules []rule[Evidence, Verdict], evidence func(text string) Evidence, examples map[string][2]string) {
	t.Helper()
	if len(examples) != len(rules) {
		t.Errorf("%d examples for %d rules", len(examples), len(rules))
	}
	for _, r := range rules {
		text, want := examples[r.name][0], examples[r.name][1]
		verdict, by, err := decide(rules, evidence(text))
		got := fmt.Sprint(verdict)
		if column, ok := any(verdict).(*int); ok && column != nil {
			got = strconv.Itoa(*column)
		}
		if by != r.name || err == nil && got != want || err != nil && (want == "" || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: %.80q is decided by %q as %s, error %v; want %s", r.name, text, by, got, err, want)
		}
	}
}

func contentOf(text string) table.Content { return filetest.Must(table.Open(input(text), "", "")) }

func TestFormatRules(t *testing.T) {
	checkRules(t, formatRules, func(text string) clues { return clues{Content: contentOf(text)} }, map[string][2]string{
		"Parquet's magic number":     {splinkParquet, "parquet"},
		"a zip archive of sheets":    {workbook(sharedStrings, pairsSheet), "xlsx"},
		"Matrix Market's banner":     {coordinate, "mtx"},
		"the word MULTICUT":          {"MULTICUT\n", "multicut"},
		"Pajek's first section":      {"*vertices 1\n", "pajek"},
		"GraphML's root element":     {graphML("", ""), "graphml"},
		"GML's graph list":           {"graph [", "gml"},
		"tuples":                     {"(1, 2)\n", "tuples"},
		"JSON's first bracket":       {`{"a": 1}`, "json"},
		"NetworkX's dictionaries":    {"a b {'c': 1}\n", "edgelist"},
		"a problem line":             {"p edge 1 0\n", "dimacs"},
		"a format that is not read":  {"graph {\n", "DOT"},
		"a triangle of weights":      {"3\n1 2\n3\n", "cplib"},
		"the rules of METIS":         {"3 1\n2\n1\n\n", "metis"},
		"a relation between two ids": {"a pp b\n", "sif"},
	})
}

func TestGridRules(t *testing.T) {
	checkRules(t, gridRules, func(text string) gridClues { return newGridClues(contentOf(text).Sample, ' ') }, map[string][2]string{
		"the same labels above and beside": {"id a b\na 1 2\nb 3 4\n", "&{0 1 true true 2 0}"},
		"a count above a lower triangle":   {"3\na\nb 1\nc 1 2\n", "&{0 0 false true 2 3}"},
		"a square of numbers":              {square4, "&{0 0 false false 1 0}"},
	})
}

func TestHeaderRules(t *testing.T) {
	checkRules(t, headerRules, func(text string) topRow {
		rows := table.Split(contentOf(text).Sample, ',').Rows
		return newTopRow(rows[0], rows[1:], ',')
	}, map[string][2]string{
		"too long for a name":               {strings.Repeat("x", table.LongestCell) + ",y,score\n", "no"},
		"the name of a score above numbers": {"a,b,score\na,b,1\n", "yes"},
		"the columns' numbers":              {",0,1\n0,5,6\n", "yes"},
		"nothing above row numbers":         {",x1,x2,5\n0,x3,x4,1\n1,x5,x6,1\n", "yes"},
		"like the ids below":                {"node1,node2\nnode3,node4\n", "no"},
		"names, then pandas' numbers":       {"from,to,0\nann,bob,1\n", "yes"},
		"made-up names":                     {"_c0,_c1\nd1,d2\n", "yes"},
		"names of ids":                      {"from,to\nann,bob\n", "yes"},
		"a number":                          {"ann,7\nbob,cy\n", "no"},
		"the word id twice":                 {"user_id,friend_id\nann,bob\n", "yes"},
		"words above numbers":               {"who,whom\n1,2\n", "yes"},
		"the shape of a pair":               {"ann,bob,same\ncy,di,different\n", "no"},
		"words above ids, or more than two": {"who,whom\nr1,r2\nr2,r3\nr3,r4\n", "yes"},
	})
}

// layoutOf reads CSV whose first row is a header if it starts with "!". The ids
// are in the first two columns until a rule says otherwise.
func layoutOf(text string) *layout {
	role := table.Role{Separators: ",", Header: table.No, Names: namesIDColumns, IDColumns: 2}
	if rest, headed := strings.CutPrefix(text, "!"); headed {
		text, role.Header = rest, table.Yes
	}
	l := newLayout(filetest.Must(contentOf(text).Table("", role)))
	l.ids = [2]int{0, 1}
	return l
}

func TestColumnRules(t *testing.T) {
	checkRules(t, idRules, layoutOf, map[string][2]string{
		"two levels of an index":            {"!,,score\n", "&[0 1]"},
		"both in one cell":                  {"!pair,score\n\"(1, 2)\",0.5\n", "both ids in one cell"},
		"a matrix that is no text":          {`[{"a":0,"b":1,"c":1,"id":"a"},{"a":1,"b":0,"c":1,"id":"b"},{"a":1,"b":1,"c":0,"id":"c"}]`, "save it as CSV"},
		"the first two, without real names": {"!,V1,V2\n1,a,b\n", "&[1 2]"},
		"Splink's order":                    {"!match_weight,feed_l,feed_r,ref_l,ref_r\n1,a,b,1,2\n1,a,b,1,3\n", "&[3 4]"},
		"two names that differ in a side":   {"!score,to,from\n", "&[2 1]"},
		"the only two that can be ids":      {"!query,hit,mismatches\n1,2,3\n", "&[0 1]"},
	})
	checkRules(t, idDoubts, layoutOf, map[string][2]string{
		"row numbers first":                  {"0,5,6,0.1\n1,6,7,0.1\n2,7,8,0.1\n3,5,7,0.1\n4,5,8,0.1\n", "pass --columns 2,3,4"},
		"the ids recur in a later column":    {"a,100,b,90\nb,90,c,80\n", "pass --columns 1,3,SCORE"},
		"scores among the ids":               {"1,0.5,2\n", "pass --columns 1,3,2"},
		"whole numbers beside the pairs":     {cliqueRows("%[4]d,%[1]s,%[2]s\n"), "pass --columns 2,3,1"},
		"a comment that names a score first": {"# score, i, j\n5,1,2\n", "pass --columns 2,3,1"},
		"a yes or no first":                  {"1,2,3\n0,3,4\n1,4,5\n0,5,2\n1,2,4\n", "pass --columns 2,3,1"},
		"halves of brackets":                 {"(0, 0),(0, 1)\n", "opens a bracket"},
		"one id for several records":         {"!id_a,id_b,ref_a,ref_b\n7,7,1,2\n7,8,3,4\n", "pass --columns 3,4 or --columns 1,2"},
	})
	checkRules(t, scoreRules, layoutOf, map[string][2]string{
		"the third, without a header": {"1,2,3,4\n", "2"},
		"a usual name":                {"!a,b,weight,score\n", "3"},
		"the only name of a score":    {"!a,b,size,name_sim\n1,2,3,4\n", "3"},
		"the only numbers":            {"!id_l,id_r,age_l,age_r,year,jaro\n1,2,3,4,5,6\n", "5"},
		"the only verdicts":           {"!a,b,note,status\n1,2,x,match\n", "3"},
	})
	checkRules(t, unusedRules, func(text string) unusedColumn {
		l := layoutOf(text)
		return unusedColumn{l, l.Width - 1, table.FindName(l.Header, "weight")}
	}, map[string][2]string{
		"an empty third column":       {"!a,b,label\n1,2,\n", "it is empty in the first rows, so every row is taken for a similar pair"},
		"two words":                   {"!a,b,by,status\n1,2,x,M\n2,3,x,U\n", `if its values ["M" "U"] say yes and no, write them as 1 and 0`},
		"scores beside equal weights": {"!a,b,weight,distance\n1,2,1,5\n2,3,1,7\n", `it varies where "weight" does not, so perhaps pass --columns 1,2,4`},
	})
	checkRules(t, twoTableRules, layoutOf, map[string][2]string{
		"tables in the names":          {"!tableA_id,tableB_id\n", `&{"tableA_id" and "tableB_id" name two tables true}`},
		"one id, two records":          {"!id_l,id_r,name_l,name_r\n1,1,ann,bob\n", `&{an id has one value in "name_l" and another in "name_r" true}`},
		"no match with itself":         {"!id1,id2,label\n1,1,0\n", `&{column "label" says that "1" is no match for itself true}`},
		"many rows pair equal numbers": {"!id1,id2\n1,1\n2,2\n3,3\n1,2\n", "&{many rows pair a number with itself, as if from two tables false}"},
		"ids of different things":      {"!user_id,movie_id\n", `&{"user_id" and "movie_id" may be the ids of two tables false}`},
	})
}
