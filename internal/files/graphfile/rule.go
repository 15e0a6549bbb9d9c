package graphfile

// rule is one piece of detection: it looks at some evidence, and gives a verdict
// or passes. Rules stand in lists, the strongest first, and the tests hold an
// example for each name.
type rule[Evidence any, Verdict comparable] struct {
	name string
	// apply passes by returning the zero verdict. An error stops and asks the user.
	apply func(Evidence) (Verdict, error)
}

// decide returns the first verdict or error, and the name of its rule.
func decide[Evidence any, Verdict comparable](rules []rule[Evidence, Verdict], e Evidence) (verdict Verdict, by string, err error) {
	var pass Verdict
	for _, r := range rules {
		if verdict, err = r.apply(e); verdict != pass || err != nil {
			return verdict, r.name, err
		}
	}
	return pass, "", nil
}

// when makes a rule's function of a test.
func when[Evidence any, Verdict comparable](test func(Evidence) bool, verdict Verdict) func(Evidence) (Verdict, error) {
	return func(e Evidence) (pass Verdict, _ error) {
		if test(e) {
			return verdict, nil
		}
		return pass, nil
	}
}
