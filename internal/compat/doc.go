// Package compat pins the exported API. Its test fails on a change that would
// stop a program from compiling, as golang.org/x/exp/apidiff judges it.
//
// The same for flags, summary fields and stored files is in
// cmd/corrclust/release_test.go. Before a release, pin what was added with
//
//	go test ./internal/compat ./cmd/corrclust -run Released -update
//
// That refuses to drop anything that is pinned.
package compat
