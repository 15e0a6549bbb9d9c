package graphfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

const (
	asGraphML = "save it as GraphML, or as a list of pairs"
	asPairs   = "save the pairs as CSV"
)

// foreignFormats are well known and not read. Each is known by a pattern at the
// start of its text, or by an extension.
var foreignFormats = []struct{ name, start, extensions, advice string }{
	{"GEXF", `(?s)<.*<gexf\b|<gexf\b`, "", asGraphML},
	{"XGMML", `(?s)<.*<graph\b[^>]*XGMML`, "", asGraphML},
	{"a web page", `(?i)<!doctype html|<html\b|<table\b`, "", "download the file itself"},
	{"XML, but not GraphML", `<\?xml\b`, "", asGraphML},
	{"Graphviz's DOT", `(?si)(//[^\n]*\n|/\*.*?\*/|\s)*(strict\s+)?(di)?graph\s*("[^"\n]*"|\w+)?\s*\{`, "", asGraphML},
	{"UCINET's DL", `(?i)dl[\s,]+(n|nr|nm)\s*=`, "", asPairs},
	{"NetDraw's VNA", `(?i)\*(node|tie) data`, "", asPairs},
	{"GUESS's GDF", `(?i)nodedef>`, "", asGraphML},
	{"LEDA's format", `(#[^\n]*\n)*LEDA\.GRAPH`, "", asGraphML},
	{"Tulip's TLP", `\(tlp\s`, "", asGraphML},
	{"MCL's matrix format", `(#[^\n]*\n)*\(mclheader`, "", "write its pairs with mcxdump"},
	{"SteinLib's STP", `33D32945 `, "", asPairs},
	{"a SAT formula", `(c[^\n]*\n)*p w?cnf \d`, "", "it has no pairs"},
	{"graph6 or sparse6", `>>(graph|sparse|digraph)6<<`, "g6 s6", asPairs},
	{"LGL", `(# \S+\n([^#\s]+( \S+)?\n)+){3}`, "lgl", "save it as NCOL"},
	{"the Trivial Graph Format", "", "tgf", asGraphML},
	{"a hypergraph", "", "hgr", asPairs},
	{"an adjacency list", `#[^\n]*\n# GMT \w{3} \w{3} +\d+ `, "adjlist", "save it as an edge list"},
	{"a Harwell-Boeing matrix", `[^\n]*\n[ \d]+\n[RCPIrcpi][SUHZRsuhzr][AEae] +\d+ +\d+`, "", "save it as Matrix Market"},
	{"RDF", `(?i)@prefix\s|<\S+> <\S+> [<"][^\n]*\.\n`, "", asPairs},
	{"ARFF", `(?i)(%[^\n]*\n|\s)*@relation\s`, "", asPairs},
	{"FASTA", `>[^\n]*\n[A-Za-z*-]{8,}\n`, "", "compare the sequences first, and give the pairs"},
	{"VCF", `##fileformat=VCF`, "", "compare the samples first, and give the pairs"},
	{"SAM", `@(HD\tVN|SQ\tSN):`, "", asPairs},
	{"a table drawn as text", `([^\n]*\n)?[ |+:]*[-─]{3,}[-─ :]*[|+┬][-─|+┬┐ :]*\n|┌─`, "", asPairs},
	{"a Git LFS pointer", `version https://git-lfs`, "", "fetch the file itself with git lfs pull"},
}

// foreignStart matches the start of any of them, which spares compiling each.
var foreignStart = sync.OnceValue(func() *regexp.Regexp {
	var groups []string
	for i, format := range foreignFormats {
		if format.start != "" {
			groups = append(groups, fmt.Sprintf("(?P<f%d>%s)", i, format.start))
		}
	}
	return regexp.MustCompile(`\A(?:` + strings.Join(groups, "|") + ")")
})

// start returns the first lines, from the first that is not blank, each ended by LF.
func (c clues) start() (text []byte) {
	const enough = 2 << 10
	for lines := c.Sample.Lines(); len(text) < enough && lines.Next(); {
		if line := textfile.Trim(lines.Bytes()); len(line) > 0 {
			text = append(append(text, line[:min(len(line), enough)]...), '\n')
		}
	}
	return text
}

func (c clues) refuseForeign() (table.Format, error) {
	if c.columnsGiven {
		return "", nil
	}
	match := foreignStart().FindSubmatchIndex(c.start())
	for i, format := range foreignFormats {
		group := foreignStart().SubexpIndex("f" + strconv.Itoa(i))
		if match != nil && group > 0 && match[2*group] >= 0 || slices.Contains(strings.Fields(format.extensions), table.Extension(c.name)) {
			return "", fmt.Errorf("this looks like %s, which is not read; %s (or pass --format if it is something else)", format.name, format.advice)
		}
	}
	return "", nil
}
