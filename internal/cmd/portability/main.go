// Portability finds arithmetic that would give one seed another result on
// another processor, and names its file and line.
//
//	go run ./internal/cmd/portability
//
// Go fuses a product into a following sum on arm64, unless a conversion such as
// float64(a*b) stands between them, and package math has kernels of its own for
// each processor. So this compiles for arm64 and reads the instructions, and
// looks for the functions that internal/core/portable replaces.
package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/testkit/gotool"
)

// exempt lists the folders that shape no clustering, certificate or summary.
var exempt = []string{
	"fuzz", "proofs", "internal/cmd", "internal/testkit", // tests and tools
	"reference", "hardness", // they may share no code with the solvers
	"internal/review/report", // coordinates of drawings
}

func main() {
	gotool.Main("portability", func(ctx context.Context, root string) error {
		packages, err := listPackages(ctx, root, "./...")
		if err != nil {
			return err
		}
		faults, err := findFaults(ctx, root, slices.DeleteFunc(packages, goPackage.isExempt))
		if err == nil && len(faults) > 0 {
			err = fmt.Errorf("these lines depend on the processor:\n%s", strings.Join(faults, "\n"))
		}
		return err
	})
}

func (p goPackage) isExempt() bool {
	return slices.ContainsFunc(exempt, func(folder string) bool { return strings.HasPrefix(p.ImportPath+"/", p.Module.Path+"/"+folder+"/") })
}
