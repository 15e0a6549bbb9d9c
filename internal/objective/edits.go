package objective

import (
	"fmt"
	"strings"
)

// CheckEditable refuses a list of edits where the listed pairs are no graph of
// similar records: some of them repel.
func (in *Instance) CheckEditable() error {
	if in.Objective == Weighted || in.Objective == Records {
		return fmt.Errorf("the format pace lists edits to a graph of similar pairs, which the objective %s does not have; --overruled lists the pairs that the clusters overrule", in.Objective)
	}
	return nil
}

// WithLikelyCause adds one to the rejection of a list of edits, which only fits
// the graph that it was made for.
func (in *Instance) WithLikelyCause(err error) error {
	if in.Threshold == nil || !strings.Contains(err.Error(), "the edits do not leave") {
		return err
	}
	return withCause(err, in.otherThreshold())
}

func (in *Instance) otherThreshold() string {
	return fmt.Sprintf("cluster had another --threshold than the %v used here, or other --distance, --repeats or --columns", *in.Threshold)
}
