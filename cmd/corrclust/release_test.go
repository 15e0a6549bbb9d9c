package main

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/corrclust/corrclust/internal/files/resultfile"
)

var update = flag.Bool("update", false, "pin the flags and summary fields that have been added")

// promises holds, for each command, flag or field, the facts that a user's
// script may rely on. A later release may add subjects and facts, and drop none.
type promises map[string][]string

// check compares with a file that has a line "SUBJECT: FACT FACT…" for each subject.
func (p promises) check(t *testing.T, path string) {
	t.Helper()
	pinned, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(pinned)) {
		subject, facts, _ := strings.Cut(line, ":")
		for fact := range strings.FieldsSeq(facts) {
			if !slices.Contains(p[subject], fact) {
				t.Errorf("%s was released with %s, and now has %q", subject, fact, p[subject])
			}
		}
	}
	if !*update || t.Failed() {
		return
	}
	var text []byte
	for _, subject := range slices.Sorted(maps.Keys(p)) {
		text = fmt.Appendf(text, "%s: %s\n", subject, strings.Join(p[subject], " "))
	}
	if err := os.WriteFile(path, text, 0o644); err != nil {
		t.Fatal(err)
	}
}

func (p promises) addCommand(cmd *cobra.Command) {
	for count := range 5 {
		if cmd.Runnable() && cmd.ValidateArgs(make([]string, count)) == nil {
			p[cmd.CommandPath()] = append(p[cmd.CommandPath()], fmt.Sprint("arguments=", count))
		}
	}
	cmd.Flags().VisitAll(func(f *pflag.Flag) { p[cmd.CommandPath()+" --"+f.Name] = flagFacts(cmd, f) })
	for _, sub := range cmd.Commands() {
		p.addCommand(sub)
	}
}

// flagFacts goes by the values that a flag takes, since its Go type may change.
func flagFacts(cmd *cobra.Command, f *pflag.Flag) []string {
	facts := []string{"default=" + f.DefValue, "needs-value"}
	if slices.Contains([]string{"", "0", "0s", "false", "[]"}, f.DefValue) {
		facts[0] = "default=none"
	}
	if f.NoOptDefVal != "" {
		facts[1] = "switch"
	}
	if f.Shorthand != "" {
		facts = append(facts, "-"+f.Shorthand)
	}
	values := []string{"7", "-1e-3", "10s", "a,b"}
	if complete, ok := cmd.GetFlagCompletionFunc(f.Name); ok {
		values, _ = complete(cmd, nil, "")
	}
	for _, value := range values {
		if f.Value.Set(value) == nil {
			facts = append(facts, "takes="+value)
		}
	}
	return facts
}

// addSummary goes by what a reader of the JSON sees.
func (p promises) addSummary(name string, summary reflect.Type) {
	for _, field := range reflect.VisibleFields(summary) {
		key, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous || !field.IsExported() || key == "-" {
			continue
		}
		kind, presence := field.Type, "always"
		if kind.Kind() == reflect.Pointer {
			kind, presence = kind.Elem(), "or-null"
		}
		if strings.Contains(options, "omit") {
			presence = "or-absent"
		}
		value := kind.Kind().String()
		if kind.ConvertibleTo(reflect.TypeFor[float64]()) && !strings.Contains(options, "string") {
			value = "number"
		}
		p[name+" "+key] = []string{value, presence}
	}
}

func TestReleasedFlagsStay(t *testing.T) {
	p := promises{}
	p.addCommand(newRootCommand())
	p.check(t, "testdata/release/flags.txt")
}

func TestReleasedSummaryFieldsStay(t *testing.T) {
	p := promises{}
	p.addSummary("cluster", reflect.TypeFor[resultfile.Summary]())
	p.addSummary("lp", reflect.TypeFor[resultfile.LPSummary]())
	p.check(t, "testdata/release/summaries.txt")
}
