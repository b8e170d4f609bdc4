package problem

var starters = map[string]string{
	"go": `// Any set of the first family, with its best response. Do better here, perhaps by alternating.
oracles := in.Oracles()
some, ok := oracles.Some()
if !ok {
	return result{Status: sdk.Infeasible}, nil
}
second, err := oracles[1].Cheapest(ctx, in.Response(0, some[0]))
solution := &problem.Solution{First: some[0], Second: second}
if err != nil || in.Clash(solution) >= 0 {
	return result{Status: sdk.Unknown}, err
}
return result{Status: sdk.Feasible, Solution: solution}, nil`,

	"python": `# Subsets may be empty, and a uniform matroid takes any rank elements. Do better here, and for the other kinds.
first, second = instance["first"], instance["second"]
if {first["kind"], second["kind"]} <= {"subsets", "uniform"} and "inf" not in instance["q"].get("diagonal", []):
    report(status="feasible", solution={"first": list(range(first.get("rank", 0))), "second": list(range(second.get("rank", 0)))})
else:
    report(status="unknown")`,
}

var linearizationStarters = map[string]string{
	"go": `// The empty set is a subset, so with subsets twice any entry of Q is an obstacle. Do better here.
if in.First.Kind == problem.KindSubsets && in.Second.Kind == problem.KindSubsets && in.Listable() {
	for entry := range in.NonZeros() {
		obstacle := &problem.Obstacle{First: [2][]int32{{entry.Row}, {}}, Second: [2][]int32{{entry.Column}, {}}}
		return result{Status: sdk.Infeasible, Certificate: obstacle}, nil
	}
}
return result{Status: sdk.Unknown}, nil`,

	"python": `# The empty set is a subset, so with subsets twice any entry of Q is an obstacle. Do better here.
entries = instance["q"].get("entries")
if entries and instance["first"]["kind"] == instance["second"]["kind"] == "subsets":
    report(status="infeasible", certificate={"first": [[entries[0][0]], []], "second": [[entries[0][1]], []]})
else:
    report(status="unknown")`,
}
