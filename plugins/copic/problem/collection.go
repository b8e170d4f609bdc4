package problem

import (
	"strings"

	"github.com/optarium/optarium/sdk"
)

// collection reads a member from each line: its name, a generator, and parameters as KEY=VALUE.
func collection(lines string, written ...sdk.Member) []sdk.Collection {
	members := written
	for line := range strings.Lines(strings.TrimSpace(lines)) {
		fields := strings.Fields(line)
		params := map[string]string{}
		for _, param := range fields[2:] {
			key, value, _ := strings.Cut(param, "=")
			params[key] = value
		}
		members = append(members, sdk.Member{Name: fields[0], Generator: fields[1], Params: params, Seed: 1})
	}
	return []sdk.Collection{{Name: "copic", Summary: "interaction costs of every recognised structure, from counterexamples to open instances", Members: members}}
}

// The written members refute statements of the thesis, or careless versions of its algorithms.
var copicCollections = collection(`
	rank-1-trees             low-rank     size=300 rank=1 first=trees second=uniform
	rank-2-written-out       low-rank     size=100 rank=2 dense=true
	rank-2-5000              low-rank     size=5000 rank=2 second=uniform
	rank-3-200               low-rank     size=200 rank=3 first=uniform
	rank-2-cuts-paths        low-rank     size=90 rank=2 first=cuts second=paths signs=positive
	diagonal-uniform         diagonal     size=100000
	diagonal-partitions      diagonal     size=300 first=partition second=partition
	diagonal-trees-mixed     diagonal     size=60 first=trees
	diagonal-matchings       diagonal     size=600 first=matchings second=subsets
	disjoint-trees           diagonal     size=300 first=trees signs=positive forbidden=50
	disjoint-paths           diagonal     size=3000 first=paths signs=positive forbidden=100 linear=equal
	band-9                   band         size=2000 width=9
	minimum-cut              sparse       size=5000 signs=negative
	hidden-linear            linearizable size=90 second=matchings
	few-rows                 dense        size=10 columns=300 second=trees
	dense-20                 dense        size=20
	dense-40                 dense        size=40
	dense-uniform-24         dense        size=24 first=uniform
	dense-300                dense        size=300
	assignment-7             assignment   facilities=7
	assignment-14            assignment   facilities=14`,
	sdk.Member{Name: "rank-1-ties", JSON: `{"problem": "copic", "first": {"kind": "subsets", "size": 3}, "second": {"kind": "uniform", "size": 1, "rank": 1},
		"q": {"factors": {"a": [[2,2,2], [4,4,4]], "b": [[1], [-1]]}}}`},
	sdk.Member{Name: "diagonal-duality-gap", JSON: `{"problem": "copic", "first": {"kind": "uniform", "size": 2, "rank": 1},
		"second": {"kind": "uniform", "size": 2, "rank": 1}, "q": {"diagonal": [-4,4]}, "c": [2,-2], "d": [2,-2]}`},
)

var linearizationCollections = collection(`
	linearizable-trees       linearizable size=120
	linearizable-near-miss   linearizable size=120 spoilt=1
	linearizable-assignments linearizable size=64 first=assignment
	linearizable-dag         linearizable size=90 first=dag second=partition`)
