package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"corrclust": main})
}

// TestScripts runs testdata/script/*.txtar. Besides the usual commands they have
//
//	exits CODE PROGRAM ARGS...
//	sameFields WANT.json GOT.json
//	transcript PAGE.md
//
// The first is exec for a program that must end with that exit code. The second
// compares summaries, but for their time and for fields added since. The third
// replays the commands of a page.
func TestScripts(t *testing.T) {
	here, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "sameFields": sameFields, "transcript": transcript},
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", filepath.Join(here, "..", "..", "examples"))
			env.Setenv("RELEASED", filepath.Join(here, "testdata", "release", "files"))
			return nil
		},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARGS...")
	}
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func sameFields(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: sameFields WANT.json GOT.json")
	}
	var want, got map[string]json.RawMessage
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &want))
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[1])), &got))
	for name, value := range want {
		if got[name] == nil || name != "seconds" && !bytes.Equal(got[name], value) {
			ts.Fatalf("%s is %s, want %s", name, got[name], value)
		}
	}
}
