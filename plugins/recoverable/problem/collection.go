package problem

import "github.com/optarium/optarium/sdk"

func collection(members []sdk.Member) []sdk.Collection {
	return []sdk.Collection{{
		Name: "recoverable", Members: members,
		Summary: "counterexamples to the printed algorithms, then selections, trees, polymatroids and budgets from small to hard",
	}}
}

var selectionMembers = []sdk.Member{
	{Name: "selection-cheapest-in-both-unused", JSON: `{"problem":"recoverable-selection","c1":[0,3,5],"c2":[4,3,0],"p":2,"q":2}`},
	{Name: "selection-dear-item-needed", JSON: `{"problem":"recoverable-selection","c1":[0,3,8,9,4],"c2":[8,9,0,3,4],"p":2,"q":1}`},
	sdk.Generated("selection-independent-100", "items", "items=100"),
	sdk.Generated("selection-ties-1000", "items", "items=1000", "range=5"),
	sdk.Generated("selection-correlated-10000", "items", "items=10000", "costs=correlated", "kept=0.98"),
	sdk.Generated("selection-opposed-100000", "items", "items=100000", "costs=opposed", "range=1000000"),
}

var matroidMembers = []sdk.Member{
	{Name: "matroid-no-disjoint-bases", JSON: `{"problem":"recoverable-matroid","first":{"kind":"uniform","size":3,"rank":2},` +
		`"second":{"kind":"uniform","size":3,"rank":2},"c1":[1,2,3],"c2":[1,2,3],"overlap":{"exactly":0}}`},
	sdk.Generated("matroid-linear-partition-200", "kinds", "elements=200", "first=linear", "second=generalized-partition"),
	sdk.Generated("trees-grid-64", "trees", "shape=grid", "vertices=64"),
	sdk.Generated("trees-independent-60", "trees", "vertices=60"),
	sdk.Generated("trees-disjoint-500", "trees", "vertices=500", "density=8", "costs=correlated", "relation=at_most", "tightness=1"),
	sdk.Generated("trees-opposed-2000", "trees", "vertices=2000", "density=5", "costs=opposed", "relation=exactly", "range=1000000"),
	sdk.Generated("trees-independent-20000", "trees", "vertices=20000", "density=5", "range=1000000"),
}

var polymatroidMembers = []sdk.Member{
	sdk.Generated("boxes-at-least-12", "boxes", "elements=12"),
	sdk.Generated("boxes-at-least-1000", "boxes", "elements=1000", "costs=opposed"),
	sdk.Generated("boxes-at-most-16", "boxes", "elements=16", "costs=correlated", "relation=at_most"),
	sdk.Generated("partition-yes-14", "partition", "elements=14"),
	sdk.Generated("partition-no-14", "partition", "elements=14", "planted=false"),
	sdk.Generated("partition-yes-32", "partition", "elements=32"),
}

var robustMembers = []sdk.Member{
	{Name: "robust-nominal-misleads", JSON: `{"problem":"recoverable-robust","family":{"kind":"uniform","size":2,"rank":1},"first_stage":[0,0],` +
		`"nominal":[0,1],"deviation":[3,0],"recovery":0,"uncertainty":{"kind":"amount","budget":3}}`},
	sdk.Generated("robust-interval-trees-1000", "trees", "vertices=1000", "uncertainty=interval", "recovery=100"),
	sdk.Generated("robust-count-items-20", "items", "items=20"),
	sdk.Generated("robust-fraction-items-50", "items", "items=50", "uncertainty=fraction", "budget=5", "recovery=5"),
	sdk.Generated("robust-amount-trees-20", "trees", "vertices=20", "uncertainty=amount"),
	sdk.Generated("robust-count-trees-100", "trees", "vertices=100", "budget=10", "recovery=10"),
}
