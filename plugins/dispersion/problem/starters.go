package problem

// starters put one point in each component, which is always a solution.
var starters = map[string]string{
	"go": `// One point in each component is always a solution. Do better here.
solution := &problem.Solution{}
for _, component := range problem.NormalForm(in).Components {
	solution.Vertices = append(solution.Vertices, component.Root)
}
return result{Status: sdk.Feasible, Solution: solution}, nil`,

	"python": `# One point in each component is always a solution. Do better here.
graph = instance["graph"]
leader = list(range(graph["vertices"]))

def find(v: int) -> int:
    while leader[v] != v:
        leader[v] = v = leader[leader[v]]
    return v

for u, v in graph["edges"]:
    leader[find(u)] = find(v)
points = [v for v, top in enumerate(leader) if v == top]
report(status="feasible", solution={"vertices": points})`,
}
