package problem

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// AsDiagonal returns the diagonal of a square Q that has no other entries, in whatever form it came, or nil.
func (in *Instance) AsDiagonal() *Diagonal {
	if in.Q.Diagonal != nil || in.Size(0) != in.Size(1) || !in.Listable() {
		return in.Q.Diagonal
	}
	values := exact.Vector{}
	pad := func(to int) {
		for values.Len() < to {
			values.Append(exact.Number{})
		}
	}
	for entry := range in.NonZeros() {
		if entry.Row != entry.Column {
			return nil
		}
		pad(int(entry.Row))
		values.Append(entry.Value)
	}
	pad(in.Size(0))
	return &Diagonal{Values: values}
}

// Band returns the least column − row among the entries of a Listable Q, and on
// how many adjacent diagonals they lie. It stops counting beyond limit.
func (in *Instance) Band(limit int) (offset, width int) {
	for entry := range in.NonZeros() {
		k := int(entry.Column - entry.Row)
		if width == 0 {
			offset = k
		}
		if offset, width = min(offset, k), max(offset+width, k+1)-min(offset, k); width > limit {
			break
		}
	}
	return offset, width
}

// EstimateRank returns the numerical rank of Q, or limit + 1 if that is less. It
// counts the singular values of a small random sketch, and so never expands Q.
func (in *Instance) EstimateRank(limit int) int {
	k, random := limit+3, sdk.NewRandom(0)
	var probes [2][]float64 // k for each element
	for side := range probes {
		probes[side] = make([]float64, k*in.Size(side))
		for i := range probes[side] {
			probes[side][i] = random.NormFloat64()
		}
	}
	sketch, left, right := mat.NewDense(k, k, nil), make([]float64, k), make([]float64, k)
	add := func(sum []float64, side, e int, x exact.Number) {
		weight := x.Float64()
		for t, probe := range probes[side][k*e:][:k] {
			sum[t] += weight * probe
		}
	}
	flush := func(left []float64) {
		for s, x := range left {
			for t, y := range right {
				sketch.RawRowView(s)[t] += x * y
			}
		}
		clear(right)
	}
	for p := 0; in.Q.Factors != nil && p < len(in.Q.Factors.A); p++ {
		for side, sum := range [][]float64{left, right} {
			for e := range in.Size(side) {
				add(sum, side, e, in.Q.Factors.Side(side)[p].At(e))
			}
		}
		flush(left)
		clear(left)
	}
	for i := 0; in.Q.Factors == nil && i < in.Size(0); i++ {
		for j, x := range in.Row(i) {
			add(right, 1, j, x)
		}
		flush(probes[0][k*i:][:k])
	}
	var svd mat.SVD
	if norm := mat.Norm(sketch, 1); math.IsNaN(norm) || math.IsInf(norm, 0) || !svd.Factorize(sketch, mat.SVDNone) {
		return 0 // beyond the range of floats: exact elimination must decide
	}
	return min(limit+1, svd.Rank(1e-11))
}

func features(in *Instance) map[string]any {
	const mostRank = 8
	found := map[string]any{
		"rows": in.Size(0), "columns": in.Size(1), "first": in.First.Kind, "second": in.Second.Kind,
		"form": in.Q.forms()[0], "diagonal": in.AsDiagonal() != nil,
	}
	count, negative, positive := 0, false, false
	if d := in.Q.Diagonal; d != nil {
		found["forbidden"] = d.Forbidden != nil
	} else if in.Size(0)+in.Size(1) < 1_000_000 {
		if rank := in.EstimateRank(mostRank); rank <= mostRank {
			found["rank"] = rank
		}
	}
	if !in.Listable() {
		return found
	}
	for entry := range in.NonZeros() {
		count, negative, positive = count+1, negative || entry.Value.Sign() < 0, positive || entry.Value.Sign() > 0
	}
	_, found["band"] = in.Band(math.MaxInt32)
	found["nonzeros"], found["signs"] = count, signName(negative, positive)
	return found
}

func signName(negative, positive bool) string {
	return map[[2]bool]string{{false, false}: "zero", {true, false}: "negative", {false, true}: "positive", {true, true}: "mixed"}[[2]bool{negative, positive}]
}

// Signs reports which signs occur, with "inf" as a positive one.
func (d *Diagonal) Signs() (negative, positive bool) {
	negative, positive = family.Signs(d.Values)
	return negative, positive || d.Forbidden != nil
}
