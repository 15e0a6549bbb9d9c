package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/testkit/gotool"
)

// goPackage is part of what go list says.
type goPackage struct {
	ImportPath, Dir string
	Module          struct{ Path string }
	GoFiles         []string
}

// forARM prepares the go command to build for arm64.
func forARM(ctx context.Context, root string, args ...string) *exec.Cmd {
	command := gotool.Command(ctx, root, args...)
	command.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	return command
}

func listPackages(ctx context.Context, root, pattern string) (packages []goPackage, err error) {
	output, err := forARM(ctx, root, "list", "-json=ImportPath,Dir,Module,GoFiles", pattern).Output()
	for decoder := json.NewDecoder(bytes.NewReader(output)); err == nil && decoder.More(); {
		var p goPackage
		if err = decoder.Decode(&p); len(p.GoFiles) > 0 {
			packages = append(packages, p)
		}
	}
	return packages, err
}

// findFaults returns lines of the form "FILE:LINE: advice", in order.
func findFaults(ctx context.Context, root string, packages []goPackage) ([]string, error) {
	faults, err := fusedProducts(ctx, root, packages)
	if err != nil {
		return nil, err
	}
	for _, p := range packages {
		sources, _ := filepath.Glob(filepath.Join(p.Dir, "*")) // those for other processors too
		for _, path := range sources {
			var found []string
			switch {
			case strings.HasSuffix(path, ".s"):
				found, err = inexactInstructions(path)
			case strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go"):
				found, err = unportableCalls(path)
			}
			if err != nil {
				return nil, err
			}
			faults = append(faults, found...)
		}
	}
	for i := range faults {
		faults[i] = strings.TrimPrefix(faults[i], root+string(filepath.Separator))
	}
	slices.Sort(faults)
	return slices.Compact(faults), nil
}

var fusedInstruction = regexp.MustCompile(`\((.+\.go:\d+)[^)]*\)\s+FN?M(?:ADD|SUB)[SD]\s`)

func fusedProducts(ctx context.Context, root string, packages []goPackage) (faults []string, err error) {
	args := []string{"list", "-export", "-gcflags=-S"} // compiles, and links nothing
	for _, p := range packages {
		args = append(args, p.ImportPath)
	}
	listing, err := forARM(ctx, root, args...).CombinedOutput()
	if err != nil || !bytes.Contains(listing, []byte("\tTEXT\t")) {
		return nil, fmt.Errorf("compiling for arm64 gave no listing (%w):\n%s", err, listing[max(len(listing)-2000, 0):])
	}
	for line := range bytes.Lines(listing) {
		if !bytes.Contains(line, []byte("\tF")) {
			continue
		}
		if match := fusedInstruction.FindSubmatch(line); match != nil {
			faults = append(faults, string(match[1])+": a product is fused into a sum; wrap it, as in float64(a*b) + c")
		}
	}
	return faults, nil
}

// unportable matches the functions whose results IEEE 754 does not fix.
var unportable = regexp.MustCompile(`^math\.(Exp|Exp2|Expm1|Log|Log2|Log10|Log1p|Pow|Cbrt|Hypot|A?([Ss]in|[Cc]os|[Tt]an)h?|Atan2|Sincos|Erfc?(inv)?|Gamma|Lgamma|[JY][01n])$|\.(Norm|Exp)Float64$`)

func unportableCalls(path string) (faults []string, err error) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	for node := range ast.Preorder(file) {
		selector, ok := node.(*ast.SelectorExpr)
		if !ok {
			continue
		}
		name := "." + selector.Sel.Name
		if qualifier, ok := selector.X.(*ast.Ident); ok {
			name = qualifier.Name + name
		}
		if unportable.MatchString(name) {
			faults = append(faults, fmt.Sprintf("%s:%d: %s differs between processors; use package portable", path, positions.Position(node.Pos()).Line, name))
		}
	}
	return faults, nil
}

// inexactInstruction matches fused products and estimates of reciprocals.
var inexactInstruction = regexp.MustCompile(`^\s*(V?FN?M(ADD|SUB|LA|LS)\w*|V?(RCP|RSQRT)\w*)`)

func inexactInstructions(path string) (faults []string, err error) {
	text, err := os.ReadFile(path)
	for i, line := range strings.Split(string(text), "\n") {
		if match := inexactInstruction.FindStringSubmatch(line); match != nil {
			faults = append(faults, fmt.Sprintf("%s:%d: %s rounds otherwise than the portable code", path, i+1, match[1]))
		}
	}
	return faults, err
}
