package problem

import (
	"strings"

	"github.com/optarium/optarium/sdk"
)

// generated takes a generator's name and its parameters, as KEY=VALUE, in one line.
func generated(name, call string) sdk.Member {
	words, params := strings.Fields(call), map[string]string{}
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		params[key] = value
	}
	return sdk.Member{Name: name, Generator: words[0], Params: params, Seed: 1}
}

// written takes a matrix with * for a gap.
func written(name, fields, matrix string) sdk.Member {
	return sdk.Member{Name: name, JSON: `{"problem": "completion", ` + fields + `, "matrix": ` + strings.ReplaceAll(matrix, "*", "null") + `}`}
}

// The written members are the smallest instances on which a plausible shortcut fails.
var collections = []sdk.Collection{{
	Name: "completion", Summary: "matrix completion in every class, from corner cases to NP-complete ones",
	Members: []sdk.Member{
		written("monge-only-halves", `"class": "monge"`, `[[0,*,*,0,*,*,0],[*,0,0,*,0,0,*],[*,1,*,0,*,0,*],[0,*,0,*,0,*,-1]]`),
		written("monge-no-given-rectangle", `"class": "monge"`, `[[0,0,*],[*,0,0],[0,*,1]]`),
		written("monge-real-but-not-binary", `"class": "monge", "permute": "independent", "binary": true`, `[[0,1,*],[1,*,0],[*,0,1]]`),
		written("monge-binary-other-form", `"class": "monge", "permute": "independent", "binary": true`, `[[1,0],[1,1],[0,*]]`),
		written("bottleneck-not-convex", `"class": "bottleneck-monge"`, `[[2,*],[*,2]]`),
		written("bottleneck-distant-rectangle", `"class": "bottleneck-monge"`, `[[0,1,0],[0,1,1]]`),
		written("ndrc-diagonal-pair", `"class": "ndrc"`, `[[1,*],[*,0]]`),
		generated("large-300", "planted class=large rows=300 given=3/10"),
		generated("ndrc-300-near-miss", "near-miss class=ndrc rows=300"),
		generated("bottleneck-500", "planted class=bottleneck-monge rows=500 given=3/10"),
		generated("monge-binary-300", "planted binary=true rows=300"),
		generated("monge-30-near-miss", "near-miss rows=30 given=3/10"),
		generated("monge-100", "planted rows=100 given=3/10"),
		generated("monge-full-permuted-200", "planted permute=independent rows=200 given=1"),
		generated("bottleneck-full-permuted-100", "planted class=bottleneck-monge permute=independent rows=100 given=1"),
		generated("ndrc-binary-permuted-200", "near-miss class=ndrc permute=independent binary=true rows=200"),
		generated("monge-binary-same-200", "planted permute=same binary=true rows=200"),
		generated("ndrc-permuted-40", "planted class=ndrc permute=independent rows=40 given=3/10"),
		generated("bottleneck-same-40", "planted class=bottleneck-monge permute=same rows=40 given=3/10"),
		generated("monge-permuted-40", "planted permute=independent rows=40 given=3/10"),
		generated("monge-permuted-40-sparse", "planted permute=independent rows=40 given=3/20"),
		generated("3sat-12", "3sat variables=12 clauses=52"),
		generated("betweenness-bottleneck", "betweenness elements=20 triples=40 planted=true"),
		generated("betweenness-monge", "betweenness class=monge elements=7 triples=8 planted=true"),
	},
}}
