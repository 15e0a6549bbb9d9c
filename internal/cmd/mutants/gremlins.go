package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"go/scanner"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/testkit/gotool"
)

const gremlins = "github.com/go-gremlins/gremlins/cmd/gremlins@v0.6.0"

// change is a mutant that gremlins chose: one token of a file becomes another.
type change struct {
	file     string // from the root of the module
	text     string // of the whole file
	offset   int
	from, to string
}

// applyTo returns the text from start to end, changed.
func (c change) applyTo(start, end int) string {
	return c.text[start:c.offset] + c.to + c.text[c.offset+len(c.from):end]
}

// line returns the changed line, without its comment.
func (c change) line() string {
	start := strings.LastIndexByte(c.text[:c.offset], '\n') + 1
	line, _, _ := strings.Cut(c.applyTo(start, len(c.text)), "\n")
	line, _, _ = strings.Cut(line, " //")
	return strings.Join(strings.Fields(line), " ")
}

func (c change) String() string {
	return fmt.Sprintf("%s:%d: %s (was %s)", c.file, 1+strings.Count(c.text[:c.offset], "\n"), c.line(), c.from)
}

// replacements says what each kind of mutant makes of a token, which the report
// of gremlins leaves out.
var replacements = map[string]map[string]string{
	"ARITHMETIC_BASE":       {"+": "-", "-": "+", "*": "/", "/": "*", "%": "*"},
	"CONDITIONALS_BOUNDARY": {"<": "<=", "<=": "<", ">": ">=", ">=": ">"},
	"CONDITIONALS_NEGATION": {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"},
	"INCREMENT_DECREMENT":   {"++": "--", "--": "++"},
	"INVERT_ASSIGNMENTS":    {"+=": "-=", "-=": "+=", "*=": "/=", "/=": "*=", "%=": "*="},
	"INVERT_BITWISE":        {"&": "|", "|": "&", "^": "&", "&^": "&", "<<": ">>", ">>": "<<"},
	"INVERT_BWASSIGN":       {"&=": "|=", "|=": "&=", "^=": "&=", "&^=": "&=", "<<=": ">>=", ">>=": "<<="},
	"INVERT_LOGICAL":        {"&&": "||", "||": "&&"},
	"INVERT_LOOPCTRL":       {"break": "continue", "continue": "break"},
	"REMOVE_SELF_ASSIGNMENTS": {
		"+=": "=", "-=": "=", "*=": "=", "/=": "=", "%=": "=", "&=": "=", "|=": "=", "^=": "=", "&^=": "=", "<<=": "=", ">>=": "=",
	},
}

// gremlinsReport is the part of its JSON output that locates mutants.
type gremlinsReport struct {
	Files []struct {
		Name      string `json:"file_name"`
		Mutations []struct {
			Type         string
			Line, Column int
		}
	}
}

// askGremlins lists the mutants of a package and of those below it. Gremlins
// itself would rebuild for each one, and run only the tests of its own package.
func askGremlins(ctx context.Context, root, pkg, scratch string) ([]change, error) {
	listing := filepath.Join(scratch, "gremlins.json")
	command := gotool.Command(ctx, root, "run", gremlins, "unleash", "--dry-run", "--silent", "--output", listing,
		"--invert-assignments", "--invert-bitwise", "--invert-bwassign", "--invert-logical", "--invert-loopctrl",
		"--remove-self-assignments", "--invert-negatives=false", "./"+pkg) // the last repeats ARITHMETIC_BASE
	command.Env = append(os.Environ(), "GOFLAGS=-run=^$") // it needs no coverage
	if output, err := command.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("gremlins: %w\n%s", err, output)
	}
	text, err := os.ReadFile(listing)
	if err != nil {
		return nil, err
	}
	var report gremlinsReport
	if err := json.Unmarshal(text, &report); err != nil {
		return nil, fmt.Errorf("reading the report of gremlins: %w", err)
	}
	return report.changes(root, pkg)
}

func (r gremlinsReport) changes(root, pkg string) (changes []change, err error) {
	for _, f := range r.Files {
		file := path.Join(pkg, f.Name)
		source, err := os.ReadFile(filepath.Join(root, file))
		if err != nil {
			return nil, err
		}
		text, lines := string(source), token.NewFileSet().AddFile(file, -1, len(source))
		lines.SetLinesForContent(source)
		for _, m := range f.Mutations {
			c := change{file: file, text: text, offset: lines.Offset(lines.LineStart(m.Line)) + m.Column - 1}
			c.from = firstToken(source[c.offset:])
			if c.to = replacements[m.Type][c.from]; c.to == "" {
				return nil, fmt.Errorf("%s:%d: no replacement is known for %s in a mutant of kind %s", file, m.Line, c.from, m.Type)
			}
			changes = append(changes, c)
		}
	}
	slices.SortFunc(changes, func(a, b change) int {
		return cmp.Or(cmp.Compare(a.file, b.file), cmp.Compare(a.offset, b.offset), cmp.Compare(a.to, b.to))
	})
	return changes, nil
}

func firstToken(source []byte) string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, 0)
	_, first, _ := s.Scan()
	return first.String()
}
