package objective

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/spec"
)

func TestBadOptions(t *testing.T) {
	const rows = "0 1 0.9; 1 2 0.2"
	one := new(1.0)
	checkSayings(t, []saying{
		{"objective", rows, Options{Objective: "leiden"}, "error: --objective must be one of"},
		{"repeats", rows, Options{Repeats: "min"}, "error: --repeats must be one of"},
		{"threshold of cpm", rows, Options{Objective: CPM, Threshold: one}, "error: --threshold does not apply"},
		{"distance of modularity", rows, Options{Objective: Modularity, Distance: new(true)}, "error: --distance does not apply"},
		{"unlisted of unweighted", rows, Options{Unlisted: one}, "error: --unlisted does not apply"},
		{"unlisted of cpm", rows, Options{Objective: CPM, Unlisted: one}, "error: --unlisted does not apply"},
		{"resolution of weighted", rows, Options{Objective: Weighted, Resolution: one}, "error: --resolution does not apply"},
		{"sum of probabilities", rows, Options{Objective: Records, Repeats: Sum}, "error: --repeats cannot be sum"},
		{"negative unlisted", rows, Options{Objective: Weighted, Unlisted: new(-1.0)}, "error: --unlisted must be finite and not negative"},
		{"NaN resolution", rows, Options{Objective: CPM, Resolution: new(math.NaN())}, "error: --resolution must be finite"},
		{"infinite resolution", rows, Options{Objective: CPM, Resolution: new(math.Inf(1))}, "error: --resolution must be finite"},
		{"distance alone", rows, Options{Distance: new(true)}, "error: --distance needs --threshold"},
		{"NaN threshold", rows, Options{Threshold: new(math.NaN())}, "error: --threshold must be a number"},
		{"infinite threshold", rows, Options{Objective: Weighted, Threshold: new(math.Inf(-1))}, "error: --threshold must be finite"},
		{"probability 0", rows, Options{Objective: Records, Threshold: new(0.0)}, "error: --threshold must be a probability"},
		{"probability 5", rows, Options{Objective: Records, Threshold: new(5.0)}, "match_weight"},
	})
}

func TestBadInput(t *testing.T) {
	records, modularity := Options{Objective: Records}, Options{Objective: Modularity}
	checkSayings(t, []saying{
		{"threshold without scores", "0 1", Options{Threshold: new(0.5)}, "error: f: --threshold is given, but the pairs have no scores"},
		{"repeats without scores", "0 1", Options{Repeats: Sum}, "error: f: --repeats is given, but"},
		{"distance without scores", "0 1", Options{Objective: Weighted, Distance: new(true), Threshold: new(2.0)}, "error: f: --distance is given, but"},
		{"negative edge", "0 1 1; 1 2 -1", modularity, "error: f, line 2: the weight -1 is negative"},
		{"infinite edge", "0 1 1; 1 2 inf", modularity, "error: f, line 2: the weight is infinite"},
		{"no edge", "0 1 0", modularity, "error: f: modularity is not defined"},
		{"above a probability", "0 1 0.5; 1 2 7", records, "error: f, line 2: the score 7 is above 1, and --objective records needs match probabilities; for other scores, use --objective weighted"},
		{"below a probability", "0 1 -0.5; 1 2 1", records, "error: f, line 1: the score -0.5 is below 0"},
		{"no probabilities", "0 1", records, "--objective weighted"},
		{"infinite both ways", "a b inf; b a -inf", Options{Objective: Weighted, Repeats: Sum}, `error: f: the scores of "a" and "b" have no sum`},
		{"a sum that overflows", "0 1 1e308; 1 0 1e308", Options{Objective: Weighted, Repeats: Sum}, "have no sum"},
		{"no sources", "0 1; 1 2", Options{OnePerSource: true}, "error: f: --one-per-source needs the source of each record"},
		{"nothing", "", records, ""},
	})
}

func TestWarnings(t *testing.T) {
	const probabilities = "id_l,id_r,match_probability;0,1,0.9;1,2,0.2"
	checkSayings(t, []saying{
		{"all similar", "0 1 98.3; 1 2 78.5", Options{}, "warning: the scores run from 78.5 to 98.3, yet every pair comes out similar; --threshold"},
		{"none similar", "0 1 0.3; 1 2 0.1", Options{}, "warning: the scores run from 0.1 to 0.3, yet no pair comes out similar"},
		{"equal scores", "0 1 1; 1 2 1", Options{}, ""},
		{"cosines", "0 1 0.9; 1 2 0.1; 2 3 -0.02", Options{}, "warning: the scores run from -0.02 to 0.9, like cosines"},
		{"cosines with a threshold", "0 1 0.9; 1 2 0.1; 2 3 -0.02", Options{Threshold: new(0.0)}, ""},
		{"signs", "0 1 1; 1 2 -1", Options{}, ""},
		{"signed weights", "0 1 0.1; 1 2 -0.3", Options{Objective: Weighted}, ""},
		{"threshold on the wrong column", probabilities, Options{Threshold: new(5.0)}, "error: f: --threshold 5 is above 1, which no match_probability reaches; for a threshold on match_weight"},
		{"threshold of 1", probabilities + ";2,3,1", Options{Threshold: new(1.0)}, ""},
		{"nothing repels", "0 1 2; 1 2 2", Options{Objective: Weighted}, "warning: no pair repels"},
		{"nor in a clique", "0 1; 1 2; 0 2", Options{Objective: CPM}, "warning: no pair repels"},
		{"unlisted pairs repel", "0 1 2; 1 2 3", Options{Objective: Weighted, Unlisted: new(1.0)}, ""},
		{"a constraint repels", "0 1 2; 1 2 2", Options{Objective: Weighted, Apart: pairs(0, 2)}, ""},
		{"cut at the threshold", "0 1 0.9; 1 2 0.51", Options{Objective: Records}, "the file seems cut at the threshold"},
		{"rounded", "0 1 3.141592653589793; 1 2 -1", Options{Objective: Weighted}, "they are rounded"},
	})
	if text := said(probabilities, Options{Objective: Records}); !strings.Contains(text, "log2 odds + 3.17") || strings.Contains(text, "seems cut") {
		t.Errorf("of a whole file, said %q", text)
	}
}

func TestDistancesAreRecognised(t *testing.T) {
	const (
		stop      = "; if lower is more similar, pass --distance --threshold T"
		zeroSelf  = "a,a,0;b,b,0;c,c,0;a,b,0.1;a,c,0.7;b,c,0.8"
		evalues   = "a b 3e-80; b c 1e-30; c d 0.001"
		lowerWarn = "warning: records score lowest against themselves"
	)
	var groups string // two, at small distances
	for u := range 6 {
		for v := range u {
			groups += fmt.Sprintf("r%d,r%d,0.%d%d;", u, v, 1+7*(u/3-v/3), u)
		}
	}
	checkSayings(t, []saying{
		{"by name", "id1,id2,distance;a,b,0.1", Options{}, `error: f: column "distance" looks like a distance` + stop},
		{"even if chosen", "id1,id2,evalue;a,b,0.1", Options{ScoresChosen: true}, "error: "},
		{"unless negated", "id1,id2,distance;a,b,-0.1", Options{ScoresChosen: true}, "warning: column"},
		{"or told", "id1,id2,distance;a,b,0.1", Options{Distance: new(false)}, ""},
		{"without a threshold to use", "id1,id2,distance;a,b,0.1", Options{Objective: CPM}, "pass --objective weighted --distance"},
		{"by loops", zeroSelf, Options{}, "error: f: records score lowest against themselves, as with distances" + stop},
		{"with a threshold too", zeroSelf, Options{Objective: Weighted, Threshold: new(0.5)}, "error: "},
		{"with twins", zeroSelf + ";d,d,0;a,d,0;c,d,0.7", Options{}, "error: "},
		{"an emptied diagonal", "id1,id2,similarity;" + zeroSelf, Options{}, lowerWarn},
		{"an adjacency matrix", "a,a,0;b,b,0;c,c,0;a,b,1;a,c,1;b,c,0", Options{}, ""},
		{"light loops", "a,a,1;b,b,1;c,c,1;a,b,5;a,c,9;b,c,3", Options{Threshold: new(4.0)}, ""},
		{"a few loops", "a,a,0;b,b,0;a,b,0.9;c,d,0.2;e,f,0.7", Options{}, ""},
		{"similarities", "a,a,1;b,b,1;c,c,1;a,b,0.1;a,c,0.7;b,c,0.8", Options{}, ""},
		{"taken for distances", "a,a,1;b,b,1;c,c,1;a,b,0.1;a,c,0.7;b,c,0.8", Options{Distance: new(true), Threshold: new(0.5)}, "warning: --distance is given, but"},
		{"e-values", evalues, Options{Threshold: new(1e-5)}, "error: f: the scores run from 3e-80 to 0.001, and most are tiny, like e-values" + stop},
		{"or probabilities", evalues + "; d e 1e-9; e f 0.99", Options{}, "warning: the scores run from 3e-80 to 0.99, and most are tiny"},
		{"by triangles", groups, Options{}, "warning: the pairs with low scores form groups"},
		{"and a hint", "id1,id2,d;" + groups, Options{}, `error: f: column "d" may be a distance` + stop},
		{"a hint alone", "id1,id2,d;a,b,0.1;b,c,0.9", Options{}, `warning: column "d" may be a distance`},
		{"high scores in groups", strings.NewReplacer(",0.1", ",0.9", ",0.8", ",0.2").Replace(groups), Options{}, ""},
		{"named so", "id1,id2,probability;a,b,1e-80;b,c,1e-30;c,d,0.9", Options{}, ""},
	})
}

func TestConstraints(t *testing.T) {
	in := mustBuild(t, "0 1 inf; 1 2 -inf; 2 3 4; 0 3 -2", Options{Objective: Weighted, Unlisted: new(1.0)})
	if p := in.Problem; !slices.Equal(p.Together(), pairs(0, 1)) || !slices.Equal(p.Apart(), pairs(1, 2)) || integers(in) != "0 -1 -2 0 -1 4 x 1" {
		t.Errorf("infinite weights give %s, with %v together and %v apart", integers(in), p.Together(), p.Apart())
	}
	for _, name := range Names() {
		_, err := build("a b 0.9; b c 0.9; c d 0.1", Options{Objective: name, Together: pairs(0, 1, 1, 3), Apart: pairs(3, 0)})
		const want = `the constraints contradict: "a" and "d" must be apart, but must be together by the chain "a" = "b" = "d"`
		if _, ok := errors.AsType[*spec.Contradiction](err); !ok || err.Error() != want {
			t.Errorf("%s: error %v", name, err)
		}
		in := mustBuild(t, "id_l,id_r,source_dataset_l,source_dataset_r,score;1,1,a,b,0.9;2,1,a,b,0.8", Options{Objective: name, OnePerSource: true})
		if _, err := in.Cost(spec.Clustering{0, 0, 0}); err == nil || err.Error() != `two vertices of one source are joined: "a-__-1", "a-__-2"` || in.Classic() {
			t.Errorf("%s: one cluster gives the error %v", name, err)
		}
	}
}
