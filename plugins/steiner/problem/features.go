package problem

func features(in *Instance) map[string]any {
	byRight := in.ByRightEnd()
	for rank := range byRight {
		byRight[rank].Index = int32(rank)
	}
	byLeft := sortByLeftEnd(byRight)
	edges, clique, ended := 0, 0, 0
	for started, v := range byLeft {
		for byRight[ended].Right < v.Left {
			ended++
		}
		edges, clique = edges+started-ended, max(clique, started-ended+1)
	}
	parts := 0
	for range components(byRight, nil) {
		parts++
	}
	return map[string]any{
		"intervals": len(byRight), "terminals": len(in.Terminals), "edges": edges, "clique": clique,
		"kappa": mostContained(byRight, byLeft), "components": parts,
	}
}

// mostContained returns κ, the most other intervals that one interval contains.
// The Index of each interval is its position in byRight.
func mostContained(byRight, byLeft []Interval) int {
	n := len(byRight)
	endsBy := make([]int32, n) // how many intervals end no later than this one
	for rank := n - 1; rank >= 0; rank-- {
		if endsBy[rank] = int32(rank + 1); rank+1 < n && byRight[rank+1].Right == byRight[rank].Right {
			endsBy[rank] = endsBy[rank+1]
		}
	}
	fenwick := make([]int32, n+1) // counts by rank the intervals that start no earlier than the current one
	most, next := int32(0), n-1
	for i := n - 1; i >= 0; i-- {
		for ; next >= 0 && byLeft[next].Left >= byLeft[i].Left; next-- {
			for node := int(byLeft[next].Index) + 1; node <= n; node += node & -node {
				fenwick[node]++
			}
		}
		contained := int32(-1)
		for node := endsBy[byLeft[i].Index]; node > 0; node &= node - 1 {
			contained += fenwick[node]
		}
		most = max(most, contained)
	}
	return int(most)
}
