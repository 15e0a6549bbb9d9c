package objective

import (
	"bufio"
	"fmt"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/spec"
)

func verdict(in *Instance, certificate string) string {
	bound, doubt, err := in.VerifyCertificate(table.Input{Reader: strings.NewReader(certificate), Name: "proof"})
	if err != nil {
		return err.Error()
	}
	return strings.TrimSpace(fmt.Sprint("bound ", in.Unit.Format(bound), ". ", doubt))
}

func TestFailedChecksNameTheLikelyCause(t *testing.T) {
	const (
		rows  = "a b 0.9; b c 0.9; a c 0.3"
		stars = "corrclust-certificate\t1\t1\nstar\t1\tb\ta\tc\n"
	)
	made := Options{Objective: Weighted, Threshold: new(0.6)}
	var text strings.Builder
	triangle := spec.Proof{Denominator: 1, Step: spec.Step{Rows: []spec.Row{{Multiplier: 1, Vertices: []int32{0, 1, 2}}}}}
	if err := mustBuild(t, rows, made).WriteProof(bufio.NewWriter(&text), triangle, 1); err != nil {
		t.Fatal(err)
	}
	proof := text.String()
	bare := "corrclust-certificate\t2\t1\ncycle\t1\ta\tb\tc\n"
	for _, c := range []struct {
		rows              string
		options           Options
		certificate, want string
	}{
		{rows, made, proof, "bound 0.3."},
		{rows, made, strings.Replace(proof, "bound\t0.3", "bound\t99", 1), "bound 0.3. it proves 0.3 here, not 99: the scores or the certificate have changed since it was made"},
		{rows, Options{Objective: Weighted}, proof, "proof: it proves 0.2 here, not 0.3; the likely cause: the certificate was made with --threshold 0.6, and this check has --threshold 0.5"},
		{rows, Options{Objective: Weighted}, bare, "bound 0.2."},
		{rows, Options{Threshold: new(0.2)}, proof, "proof: it proves 0 here, not 0.3; the likely cause: the certificate was made with --objective weighted --threshold 0.6 --unlisted 0, and this check has --objective unweighted --threshold 0.2"},
		{rows, Options{Objective: Weighted, Threshold: new(0.6), Apart: pairs(0, 2)}, proof, "bound 0.3. the certificate was made without --cannot-link (1 pair, perhaps from --decisions)"},
		{"a b 0.9", made, proof, `proof, line 9: the graph has no vertex "c"; the likely cause: the certificate was made for 3 records and 3 pairs, and this graph has 2 and 1; check the file, --columns, --bipartite and --nodes`},
		{rows, Options{}, bare, "bound 1."},
		{rows, Options{}, stars, "bound 1."},
		{rows, Options{Together: pairs(0, 1)}, stars, "bound 1."},
		{rows, Options{Threshold: new(0.2)}, stars, `proof, line 2: two leaves are similar: "a", "c"; the likely cause: cluster had another --threshold than the 0.2 used here, or other --distance, --repeats or --columns`},
		{rows, Options{Objective: Weighted}, stars, "proof: a certificate of version 1 is for the unweighted objective; the likely cause: cluster was run without --objective weighted"},
		{"a b; b c", Options{Objective: CPM}, stars, "bound 0.5."},
		{"a b; b c", Options{Objective: CPM, Resolution: new(2.0)}, stars, "proof: a certificate of version 1 is for the unweighted objective; the likely cause: cluster was run without --objective cpm"},
	} {
		if got := verdict(mustBuild(t, c.rows, c.options), c.certificate); got != c.want {
			t.Errorf("%+v:\n got %s\nwant %s", c.options, got, c.want)
		}
	}
}

func TestStarsBecomeRowsForOtherObjectives(t *testing.T) {
	const claw = "0 1; 0 2; 0 3"
	stars := spec.Certificate{Denominator: 3, Stars: []spec.Star{{Weight: 3, Leaves: []int32{1, 2, 3}}}}
	if proof := mustBuild(t, claw, Options{}).ProofOf(nil, stars); proof != nil {
		t.Errorf("the unweighted objective gets version 2")
	}
	in := mustBuild(t, claw, Options{Objective: CPM})
	if bound, err := spec.CheckProof(in.Problem, *in.ProofOf(nil, stars)); bound != 2 || err != nil {
		t.Errorf("bound %d, error %v", bound, err)
	}
	if stars.Stars[0].Leaves = make([]int32, 1<<15+1); in.ProofOf(nil, stars) != nil {
		t.Errorf("a hub gets version 2")
	}
}
