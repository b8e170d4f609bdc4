package problem

import "github.com/optarium/optarium/sdk"

func collection(members ...sdk.Member) []sdk.Collection {
	return []sdk.Collection{{Name: "steiner", Summary: "path covers and cycles on interval graphs, from corner cases to 200,000 intervals", Members: members}}
}

func written(name, problem, fields string) sdk.Member {
	return sdk.Member{Name: name, JSON: `{"problem": "steiner-` + problem + `", ` + fields + `}`}
}

// The written members are the smallest instances on which a careless sweep fails.
var coverCollections = collection(
	written("cover-unused-bridge", "path-cover", `"intervals": [[0,0],[1,1],[0,2],[0,3]], "terminals": [0,1]`),
	written("cover-star", "path-cover", `"intervals": [[0,0],[1,1],[2,2],[3,3],[0,3]]`),
	written("cover-late-container", "path-cover", `"intervals": [[0,1],[2,2],[1,3]]`),
	sdk.Generated("cover-level-traps", "platformer", "rooms=40", "traps=1/2"),
	sdk.Generated("cover-planted-3", "planted", "intervals=30", "paths=3", "cut=2"),
	sdk.Generated("cover-planted-100", "planted", "intervals=20000", "paths=100", "cut=1000"),
	sdk.Generated("cover-equal-lengths", "random", "intervals=1000", "nesting=0", "density=3"),
	sdk.Generated("cover-sparse", "random", "intervals=10000", "density=2", "terminals=1"),
	sdk.Generated("cover-nested", "random", "intervals=200000", "density=5", "nesting=14", "terminals=9/10"),
)

var cycleCollections = collection(
	written("cycle-bridge", "cycle", `"intervals": [[0,1],[1,2]]`),
	written("cycle-early-triangle", "cycle", `"intervals": [[0,1],[0,2],[0,0]], "terminals": [0,1]`),
	written("cycle-needs-trimming", "cycle", `"intervals": [[0,0],[0,0],[0,1],[1,1]], "terminals": [0,1,2]`),
	written("cycle-comb", "cycle", `"intervals": [[-1,-1],[0,0],[1,1],[2,2],[0,3],[0,4],[0,5]], "terminals": [0,1,2,3]`),
	sdk.Generated("cycle-level", "platformer", "rooms=4"),
	sdk.Generated("cycle-level-traps", "platformer", "rooms=200", "traps=1/20"),
	sdk.Generated("cycle-planted-yes", "planted-yes", "intervals=100000"),
	sdk.Generated("cycle-planted-no", "planted-no", "intervals=100000", "cut=500"),
	sdk.Generated("cycle-dense", "random", "intervals=50000", "density=40", "nesting=6", "terminals=1/10"),
)
