package graphfile

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/optarium/optarium/sdk/graph"
	"github.com/optarium/optarium/sdk/text"
)

// numberByValue numbers the vertices in ascending order if all are integers, so
// that a list of 0 to n − 1 keeps its numbers. Unused integers are no vertices.
func (f *File) numberByValue(ends [2][]string) bool {
	edges := len(ends[0])
	ids := make([]int64, 2*edges)
	var integers [2]bool
	var work sync.WaitGroup
	for side, cells := range ends {
		work.Go(func() { integers[side] = readIDs(cells, ids[side*edges:]) })
	}
	if work.Wait(); !integers[0] || !integers[1] {
		return false
	}
	distinct, rank := rankIntegers(ids)
	f.Graph.Vertices = len(distinct)
	work.Go(func() { f.Names = namesOf(distinct) })
	for e := range f.Graph.Edges {
		f.Graph.Edges[e] = [2]int32{rank(ids[e]), rank(ids[edges+e])}
	}
	work.Wait()
	return true
}

func readIDs(cells []string, ids []int64) (ok bool) {
	for i, cell := range cells {
		if ids[i], ok = text.Int(cell); !ok || len(cell) > 1 && cell[0] == '0' && cell[1]-'0' <= 9 { // "007" is a name
			return false
		}
	}
	return true
}

func namesOf(ascending []int64) graph.Names {
	last := ascending[len(ascending)-1]
	if last-ascending[0] == int64(len(ascending)-1) {
		return graph.Names{FirstLabel: int(ascending[0])}
	}
	var digits strings.Builder // one allocation for all the labels
	digits.Grow(len(ascending) * len(strconv.FormatInt(last, 10)))
	labels, buffer := make([]string, len(ascending)), make([]byte, 0, 20)
	for v, id := range ascending {
		start := digits.Len()
		digits.Write(strconv.AppendInt(buffer, id, 10))
		labels[v] = digits.String()[start:]
	}
	return graph.Names{Labels: labels}
}

func rankIntegers(ids []int64) (distinct []int64, rank func(int64) int32) {
	low := slices.Min(ids)
	span := uint64(slices.Max(ids) - low)
	if span > 8*uint64(len(ids)) {
		distinct = slices.Compact(slices.Sorted(slices.Values(ids)))
		return distinct, func(id int64) int32 {
			i, _ := slices.BinarySearch(distinct, id)
			return int32(i)
		}
	}
	// One bit for each integer stays in the cache, where a table of ranks would not.
	used, before := make([]uint64, span/64+1), make([]int32, span/64+1)
	for _, id := range ids {
		at := uint64(id - low)
		used[at/64] |= 1 << (at % 64)
	}
	distinct = make([]int64, 0, min(int(span)+1, len(ids)))
	for i, word := range used {
		for before[i] = int32(len(distinct)); word != 0; word &= word - 1 {
			distinct = append(distinct, low+int64(64*i+bits.TrailingZeros64(word)))
		}
	}
	return distinct, func(id int64) int32 {
		at := uint64(id - low)
		return before[at/64] + int32(bits.OnesCount64(used[at/64]&(1<<(at%64)-1)))
	}
}

func (f *File) numberByAppearance(ends [2][]string) {
	index := map[string]int32{}
	for e := range f.Graph.Edges {
		for side, cells := range ends {
			v, known := index[cells[e]]
			if !known {
				v = int32(len(index))
				index[cells[e]] = v
				f.Names.Labels = append(f.Names.Labels, cells[e])
			}
			f.Graph.Edges[e][side] = v
		}
	}
	f.Graph.Vertices = len(index)
}

// noticeFooter warns of a last row, such as "Total,km,12", that has no vertex in common with the others.
func (f *File) noticeFooter(file *text.File) {
	last := len(f.Graph.Edges) - 1
	first := min(f.Graph.Edges[last][0], f.Graph.Edges[last][1]) // vertices are numbered by appearance
	if last > 1 && !slices.ContainsFunc(f.Graph.Edges[:last], func(ends [2]int32) bool { return max(ends[0], ends[1]) >= first }) {
		file.Noticef("line %d is read as an edge, although it meets no other; if it is a footer, remove it", f.Line(last))
	}
}

// missingValues are what spreadsheets, R, pandas and SQL write for none.
var missingValues = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "NA", "N/A", "NaN", "nan", "NULL", "None"}

// noticeMissingValues warns of a vertex that would join all the edges which lack an end.
func noticeMissingValues(file *text.File, labels []string) {
	for _, label := range labels {
		if slices.Contains(missingValues, label) {
			file.Noticef("%q looks like a missing value, but is read as a vertex", label)
		}
	}
}

// noticeLookalikes warns of two vertices that are probably one, mistyped.
func noticeLookalikes(file *text.File, labels []string) {
	const most = 100_000 // more were not typed by hand
	seen := map[string]string{}
	for _, label := range labels[:min(len(labels), most)] {
		key := strings.TrimRight(strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(label)), " ")), ".")
		if other, alike := seen[key]; alike {
			file.Noticef("%q and %q look alike, but are read as two vertices", text.Clip(other), text.Clip(label))
			return
		}
		seen[key] = label
	}
}
