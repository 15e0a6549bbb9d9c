package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A schema holds many changes, by number, in one program, so that it is built once.
// Each function begins with a switch among changed copies of its body, and an
// environment variable chooses the number.
type schema map[int]change

const schemaVariable = "CORRCLUST_MUTANT"

// fitsSchema reports whether c is inside a function, and leaves the file well-formed.
func (c change) fitsSchema() bool {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, c.file, c.applyTo(0, len(c.text)), parser.SkipObjectResolution)
	return err == nil && slices.ContainsFunc(file.Decls, func(d ast.Decl) bool {
		f, ok := d.(*ast.FuncDecl)
		return ok && f.Body != nil && files.Position(f.Body.Pos()).Offset < c.offset && c.offset < files.Position(f.End()).Offset
	})
}

// sources returns the files to replace or add. The changes must fit the schema.
func (s schema) sources() (map[string]string, error) {
	numbersIn, sources := map[string][]int{}, map[string]string{}
	for _, number := range slices.Sorted(maps.Keys(s)) {
		numbersIn[s[number].file] = append(numbersIn[s[number].file], number)
	}
	for name, numbers := range numbersIn {
		text, files := s[numbers[0]].text, token.NewFileSet()
		file, err := parser.ParseFile(files, name, text, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		offset := func(p token.Pos) int { return files.Position(p).Offset }
		var out strings.Builder
		copied := 0
		for _, d := range file.Decls {
			f, ok := d.(*ast.FuncDecl)
			if !ok || f.Body == nil {
				continue
			}
			start, end := offset(f.Body.Pos()), offset(f.End())
			call := "func() %s(); return"
			if f.Type.Results != nil {
				call = "return func() " + text[offset(f.Type.Results.Pos()):start] + "%s()"
			}
			out.WriteString(text[copied:start+1] + "switch chosenMutant {")
			for _, number := range numbers {
				if c := s[number]; start < c.offset && c.offset < end {
					fmt.Fprintf(&out, "\ncase %d: /*line mutant%d.go:1*/ "+call, number, number, c.applyTo(start, end))
				}
			}
			fmt.Fprintf(&out, "\n} /*line %s:%d*/;", path.Base(name), files.Position(f.Body.Pos()).Line)
			copied = start + 1
		}
		sources[name] = out.String() + text[copied:]
		sources[path.Join(path.Dir(name), "chosenmutant.go")] = fmt.Sprintf(
			`package %s; import ("os"; "strconv"); var chosenMutant, _ = strconv.Atoi(os.Getenv(%q))`, file.Name.Name, schemaVariable)
	}
	return sources, nil
}

// dropBlamed removes the changes that the compiler's messages name, and reports
// whether there were any.
func (s schema) dropBlamed(messages string) bool {
	before := len(s)
	for _, match := range regexp.MustCompile(`\bmutant(\d+)\.go:`).FindAllStringSubmatch(messages, -1) {
		if number, err := strconv.Atoi(match[1]); err == nil {
			delete(s, number)
		}
	}
	return len(s) < before
}
