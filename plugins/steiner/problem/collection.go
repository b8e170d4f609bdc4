package problem

import (
	"strings"

	"github.com/optarium/optarium/sdk"
)

func collection(members ...sdk.Member) []sdk.Collection {
	return []sdk.Collection{{Name: "steiner", Summary: "path covers and cycles on interval graphs, from corner cases to 200,000 intervals", Members: members}}
}

// generated takes parameters as KEY=VALUE.
func generated(name, generator string, params ...string) sdk.Member {
	member := sdk.Member{Name: name, Generator: generator, Params: map[string]string{}, Seed: 1}
	for _, param := range params {
		key, value, _ := strings.Cut(param, "=")
		member.Params[key] = value
	}
	return member
}

func written(name, problem, fields string) sdk.Member {
	return sdk.Member{Name: name, JSON: `{"problem": "steiner-` + problem + `", ` + fields + `}`}
}

// The written members are the smallest instances on which a careless sweep fails.
var coverCollections = collection(
	written("cover-unused-bridge", "path-cover", `"intervals": [[0,0],[1,1],[0,2],[0,3]], "terminals": [0,1]`),
	written("cover-star", "path-cover", `"intervals": [[0,0],[1,1],[2,2],[3,3],[0,3]]`),
	written("cover-late-container", "path-cover", `"intervals": [[0,1],[2,2],[1,3]]`),
	generated("cover-level-traps", "platformer", "rooms=40", "traps=1/2"),
	generated("cover-planted-3", "planted", "intervals=30", "paths=3", "cut=2"),
	generated("cover-planted-100", "planted", "intervals=20000", "paths=100", "cut=1000"),
	generated("cover-equal-lengths", "random", "intervals=1000", "nesting=0", "density=3"),
	generated("cover-sparse", "random", "intervals=10000", "density=2", "terminals=1"),
	generated("cover-nested", "random", "intervals=200000", "density=5", "nesting=14", "terminals=9/10"),
)

var cycleCollections = collection(
	written("cycle-bridge", "cycle", `"intervals": [[0,1],[1,2]]`),
	written("cycle-early-triangle", "cycle", `"intervals": [[0,1],[0,2],[0,0]], "terminals": [0,1]`),
	written("cycle-needs-trimming", "cycle", `"intervals": [[0,0],[0,0],[0,1],[1,1]], "terminals": [0,1,2]`),
	written("cycle-comb", "cycle", `"intervals": [[-1,-1],[0,0],[1,1],[2,2],[0,3],[0,4],[0,5]], "terminals": [0,1,2,3]`),
	generated("cycle-level", "platformer", "rooms=4"),
	generated("cycle-level-traps", "platformer", "rooms=200", "traps=1/20"),
	generated("cycle-planted-yes", "planted-yes", "intervals=100000"),
	generated("cycle-planted-no", "planted-no", "intervals=100000", "cut=500"),
	generated("cycle-dense", "random", "intervals=50000", "density=40", "nesting=6", "terminals=1/10"),
)
