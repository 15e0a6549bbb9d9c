package graphfile

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/corrclust/corrclust/internal/files/table"
)

// BenchmarkReadGraph reads a million random pairs of 200,000 records, from
// memory to the finished graph.
func BenchmarkReadGraph(b *testing.B) {
	const records, pairs = 200_000, 1_000_000
	for _, c := range []struct{ name, header, row string }{
		{"edgelist", "", "%d %d\n"},
		{"pace", fmt.Sprintf("p cep %d %d\n", records, pairs), "%d %d\n"},
		{"csv", "source,target\n", "%d,%d\n"},
		{"large-integers", "", "900000000%d\t900000000%d\n"},
		{"scored", "", "%d %d 0.8125\n"},
		{"long-text", "id_l,id_r,score\n", "https://example.org/records/%d,https://example.org/records/%d,0.8125000000000001\n"},
		{"json-lines", "", `{"id_l":"rec-%d","id_r":"rec-%d","score":0.8125}` + "\n"},
		{"scored-text", "id_l,id_r,score\n", "rec-%d,rec-%d,0.8125\n"},
	} {
		b.Run(c.name, func(b *testing.B) {
			text, random := []byte(c.header), rand.New(rand.NewPCG(1, 2))
			for range pairs {
				text = fmt.Appendf(text, c.row, 1+random.IntN(records), 1+random.IntN(records))
			}
			b.ReportAllocs()
			for b.Loop() {
				l, err := Read(table.Input{Reader: bytes.NewReader(text)}, Options{})
				if err == nil {
					_, err = l.Graph()
				}
				if err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(pairs*float64(b.N)/b.Elapsed().Seconds()/1e6, "Medges/s")
		})
	}
}
