package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"time"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	files "github.com/corrclust/corrclust/internal/files/table"
)

// readVariable has this program read the file that it names, and do nothing else.
const readVariable = "CORRCLUST_BENCH_READ"

// readOnly prints the seconds from the name of a file to its numbered pairs.
func readOnly(path string) error {
	start := time.Now()
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	if _, err = graphfile.Read(files.Input{Reader: file, Name: path}, graphfile.Options{}); err == nil {
		fmt.Println(time.Since(start).Seconds())
	}
	return err
}

// read measures reading in a process of its own, for the sake of its peak memory.
func (b *bench) read(path string) measurement {
	self, err := os.Executable()
	b.fail(err)
	return steady(func() measurement {
		cmd := b.command(self)
		cmd.Env = append(os.Environ(), readVariable+"="+path)
		m := b.measure(cmd)
		_, err := fmt.Sscan(string(m.output), &m.seconds)
		b.fail(err)
		return m
	})
}

func (b *bench) reading() *table {
	pairs := b.edges / 10
	records := pairs / 5
	t := newTable("A million pairs in random order", "Million pairs a second", "Peak MB")
	for i, c := range []struct {
		name, header, row string
		spread            int64
	}{
		{"Small integers, as an edge list", "", "%d %d\n", 1},
		{"The same as `.gr`", fmt.Sprintf("p cep %d %d\n", records, pairs), "%d %d\n", 1},
		{"Integers of 15 digits", "id_l,id_r\n", "1%014d,1%014d\n", 99_999_989},
		{"Text ids with scores", "id_l,id_r,score\n", "rec-%d,rec-%d,0.8125\n", 1},
		{"The same as JSON lines", "", `{"id_l":"rec-%d","id_r":"rec-%d","score":0.8125}` + "\n", 1},
	} {
		m := b.read(b.written(fmt.Sprint("reading-", i), func(w *bufio.Writer) {
			random := rand.New(rand.NewPCG(1, 2))
			w.WriteString(c.header)
			for range pairs {
				u := random.IntN(records)
				v := (u + 1 + random.IntN(records-1)) % records
				fmt.Fprintf(w, c.row, int64(u+1)*c.spread, int64(v+1)*c.spread)
			}
		}))
		t.add(c.name, fixed(float64(pairs)/1e6/m.seconds, 1), whole(m.megabytes))
	}
	return t
}
