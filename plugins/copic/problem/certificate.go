package problem

import "github.com/optarium/optarium/sdk/exact"

// Certificate proves a lower bound, or infeasibility. Exactly one field is given.
type Certificate struct {
	Linearization *Vectors       `json:"linearization,omitzero" help:"linear costs that equal Q on every feasible pair"`
	Prices        []PriceNode    `json:"prices,omitzero" help:"diagonal Q: a tree in preorder with prices at its leaves; often a single leaf"`
	Crowded       []int32        `json:"crowded,omitzero" help:"diagonal Q: forbidden elements of which the two sets need more than there are"`
	Matching      *MatchingDuals `json:"matching,omitzero" help:"diagonal Q, partition matroids: dual values for the graph of Theorem 4.10"`
	Cuts          *Cuts          `json:"cuts,omitzero" help:"low rank: the cuts of the outer approximation"`
	Flow          *exact.Vector  `json:"flow,omitzero" help:"for each entry of Q that is not 0, row by row, a number from 0 to its magnitude"`
}

// PriceNode is an inner node if it has Branch, and otherwise a leaf.
type PriceNode struct {
	Branch *int32       `json:"branch,omitzero" help:"an element: the subtree in which the first set lacks it follows, then that in which it holds it"`
	Alpha  exact.Vector `json:"alpha,omitzero" help:"the price of each element for the first set"`
	Beta   exact.Vector `json:"beta,omitzero" help:"the price of each element for the second set"`
}

// MatchingDuals has an entry for each vertex of a Gadget, and then for each blossom.
type MatchingDuals struct {
	Values  exact.Vector `json:"values" help:"the dual values"`
	Parents []int32      `json:"parents" help:"the smallest blossom around each, which must come later, or -1"`
}

// Cuts enclose the points (b·y, d·y) of the second family.
type Cuts struct {
	Factors *Factors       `json:"factors,omitzero" help:"factors of Q (default: the instance's own)"`
	Slopes  []exact.Vector `json:"slopes" help:"for each cut, a weight for each factor"`
}
