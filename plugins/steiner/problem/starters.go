package problem

var coverStarters = map[string]string{
	"go": `// Each terminal alone is always a solution. Do better here, perhaps from in.ByRightEnd().
solution := &problem.Paths{}
for _, terminal := range in.Terminals {
	solution.Paths = append(solution.Paths, []int32{terminal})
}
return result{Status: sdk.Feasible, Solution: solution}, nil`,

	"python": `# Each terminal alone is always a solution. Do better here.
report(status="feasible", solution={"paths": [[v] for v in instance["terminals"]]})`,
}
