package problem

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"testing"

	"github.com/optarium/optarium/plugins/internal/benchmark"
	"github.com/optarium/optarium/sdk"
)

// edgeList has three million random edges with lengths.
func edgeList() (list []byte) {
	random := sdk.NewRandom(1)
	for range 3_000_000 {
		list = fmt.Appendln(list, random.IntN(2_000_000), random.IntN(2_000_000), 1+random.IntN(9999))
	}
	return list
}

func load(b *testing.B, name string, data []byte) *Instance {
	in, _, err := Dispersion.Load(name, data, map[string]string{"delta": "2"})
	if err != nil {
		b.Fatal(err)
	}
	return in
}

func benchmarkReading(b *testing.B, name string, data []byte, baseline func()) {
	ours := benchmark.Median(3, func() { load(b, name, data) })
	benchmark.Ratio(b, ours, benchmark.Median(1, baseline), "stdlib")
	b.ReportMetric(float64(len(data))/1e6/ours.Seconds(), "MB/s")
}

// Target: 100 MB/s. The baseline only splits and converts; it numbers no vertices and merges no edges.
func BenchmarkReadEdgeList(b *testing.B) {
	data := edgeList()
	benchmarkReading(b, "edges.txt", data, func() {
		var numbers []int
		words := bufio.NewScanner(bytes.NewReader(data))
		for words.Split(bufio.ScanWords); words.Scan(); {
			n, _ := strconv.Atoi(words.Text())
			numbers = append(numbers, n)
		}
		if len(numbers) == 0 {
			b.Fatal(words.Err())
		}
	})
}

// Target: 100 MB/s.
func BenchmarkReadJSON(b *testing.B) {
	data, _, err := Dispersion.Encode(load(b, "edges.txt", edgeList()))
	if err != nil {
		b.Fatal(err)
	}
	benchmarkReading(b, "instance.json", data, func() {
		var in struct {
			Graph   struct{ Edges [][2]int32 }
			Lengths []int64
		}
		if err := json.Unmarshal(data, &in); err != nil {
			b.Fatal(err)
		}
	})
}
