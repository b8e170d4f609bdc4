package problem

import "github.com/optarium/optarium/sdk"

var collections = []sdk.Collection{{
	Name:    "dispersion",
	Summary: "from polynomial cases and classic traps to networks on which a gap stays open",
	Members: []sdk.Member{
		{Name: "dispersion-petersen", JSON: `{"problem": "dispersion", "delta": "3/2", "graph": {"vertices": 10, "edges":
			[[0,1],[1,2],[2,3],[3,4],[4,0],[0,5],[1,6],[2,7],[3,8],[4,9],[5,7],[7,9],[9,6],[6,8],[8,5]]}}`},
		{Name: "dispersion-shortcut", JSON: `{"problem": "dispersion", "delta": 3, "graph": {"vertices": 2, "edges": [[0,1],[0,1]]}, "lengths": [4, 1],
			"note": "the long edge seems to hold two points, but they are too near the other way round"}`},
		sdk.Generated("dispersion-tree-10000", "tree", "vertices=10000", "longest=1000000", "delta=2718.28"),
		sdk.Generated("dispersion-matching-10000", "road", "vertices=10000", "lengths=unit", "delta=2"),
		sdk.Generated("dispersion-long-edges", "cubic", "vertices=20", "longest=1000000000000", "delta=7/2"),
		sdk.Generated("dispersion-treewidth-4", "treewidth", "edges=10000", "width=4", "delta=3"),
		sdk.Generated("dispersion-root-two", "grid", "rows=4", "columns=4", "delta=1.4142135"),
		sdk.Generated("dispersion-gadget-odd-20", "gadget", "vertices=20", "delta=3/2"),
		sdk.Generated("dispersion-gadget-even-100", "gadget", "vertices=100", "delta=4"),
		sdk.Generated("dispersion-gadget-odd-1000", "gadget", "vertices=1000", "delta=5/2"),
		sdk.Generated("dispersion-grid-8", "grid", "rows=8", "columns=8", "delta=3"),
		sdk.Generated("dispersion-grid-30", "grid", "rows=30", "columns=30", "delta=5/2"),
		sdk.Generated("dispersion-cubic-60", "cubic", "vertices=60", "delta=3"),
		sdk.Generated("dispersion-cubic-500", "cubic", "vertices=500", "delta=3/2"),
		sdk.Generated("dispersion-road-unit-800", "road", "vertices=800", "lengths=unit", "delta=3"),
		sdk.Generated("dispersion-road-100", "road", "vertices=100", "delta=500"),
		sdk.Generated("dispersion-road-5000", "road", "vertices=5000", "delta=500"),
	},
}}
