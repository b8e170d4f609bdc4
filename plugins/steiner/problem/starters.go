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

var cycleStarters = map[string]string{
	"go": `// Intervals with a common point form a cycle in any order. Do better here.
point, _ := in.Intervals.At(int(in.Terminals[0]))
for _, terminal := range in.Terminals {
	if start, _ := in.Intervals.At(int(terminal)); point.Less(start) {
		point = start
	}
}
tour, covered := &problem.Tour{}, true
for _, terminal := range in.Terminals {
	_, end := in.Intervals.At(int(terminal))
	covered = covered && !end.Less(point)
}
for v := range in.Intervals.Len() {
	if start, end := in.Intervals.At(v); !point.Less(start) && !end.Less(point) {
		tour.Cycle = append(tour.Cycle, int32(v))
	}
}
if !covered || len(tour.Cycle) < 3 {
	return result{Status: sdk.Unknown}, nil
}
return result{Status: sdk.Feasible, Solution: tour}, nil`,

	"python": `# Intervals with a common point form a cycle in any order. Do better here.
intervals = [(Fraction(start), Fraction(end)) for start, end in instance["intervals"]]
point = max(intervals[v][0] for v in instance["terminals"])
cycle = [v for v, (start, end) in enumerate(intervals) if start <= point <= end]
if len(cycle) >= 3 and set(instance["terminals"]) <= set(cycle):
    report(status="feasible", solution={"cycle": cycle})
else:
    report(status="unknown")`,
}
