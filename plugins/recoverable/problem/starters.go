package problem

const (
	goAllElements = `all := make([]int32, size)
for e := range all {
	all[e] = int32(e)
}
`
	goGiveUp = `
	return result{Status: sdk.Unknown}, nil
}
return claim, nil`

	pythonBase = `def base(matroid: dict[str, Any]) -> list[int] | None:
    if matroid["kind"] == "partition":
        blocks = matroid["blocks"]
        return [e for e, b in enumerate(blocks) if blocks[:e].count(b) < matroid["ranks"][b]]
    if matroid["kind"] != "graphic":
        return list(range(matroid["rank"])) if matroid["kind"] == "uniform" else None
    component = list(range(matroid["graph"]["vertices"]))
    forest = []
    for e, (u, v) in enumerate(matroid["graph"]["edges"]):
        if component[u] != component[v]:
            component = [component[u] if c == component[v] else c for c in component]
            forest.append(e)
    return forest

`
	pythonOverlap = `[(sense, k)] = instance["overlap"].items()
if {"at_least": shared >= int(k), "at_most": shared <= int(k), "exactly": shared == int(k)}[sense]:
    report(status="feasible", solution={"first": first, "second": second})
else:
    report(status="unknown")`
)

// starters are by the name of the problem's variable.
var starters = map[string]map[string]string{
	"Selection": {
		"go": `// The first p items, twice. Do better here, with in.C1 and in.C2.
if in.Q > in.P || in.P > in.C1.Len() {
	return result{Status: sdk.Infeasible}, nil
}
size := in.P
` + goAllElements + `return result{Status: sdk.Feasible, Solution: &problem.Solution{First: all, Second: all}}, nil`,

		"python": `# The p items that cost least in all, twice. Do better here, by changing up to p - q of them.
totals = [Fraction(now) + Fraction(later) for now, later in zip(instance["c1"], instance["c2"])]
items = sorted(range(len(totals)), key=totals.__getitem__)[: instance["p"]]
if instance["q"] <= instance["p"] <= len(totals):
    report(status="feasible", solution={"first": items, "second": items})
else:
    report(status="infeasible")`,
	},

	"Matroid": {
		"go": `// The first base of each matroid, if their overlap happens to be right. Do better here.
pair, size := in.Pair(), in.C1.Len()
` + goAllElements + `claim := result{Status: sdk.Feasible, Solution: &problem.Solution{First: pair.First.Greedy(all), Second: pair.Second.Greedy(all)}}
if _, err := pair.Check(claim); err != nil {` + goGiveUp,

		"python": `# The first base of each matroid, if their overlap happens to be right. Do better here, and for the other kinds.
` + pythonBase + `first, second = base(instance["first"]), base(instance["second"])
if first is None or second is None:
    report(declined="it knows uniform, partition and graphic matroids only")
    return
shared = len(set(first) & set(second))
` + pythonOverlap,
	},

	"Polymatroid": {
		"go": `// Each element in turn takes what it can, if the overlap happens to be right. Do better here.
size := in.C1.Len()
` + goAllElements + `solution := &problem.PolymatroidSolution{}
first, second := in.First.Greedy()(all), in.Second.Greedy()(all)
for e := range all {
	solution.First.Append(first[e])
	solution.Second.Append(second[e])
}
claim := result{Status: sdk.Feasible, Solution: solution}
if in.Overlap.Miss(solution.Shared()) != 0 {` + goGiveUp,

		"python": `# Each element in turn takes what it can, if the overlap happens to be right. Do better here, and for the other kinds.
def fill(box: dict[str, Any]) -> list[int]:
    amounts, left = [], int(box["total"])
    for cap in box["caps"]:
        amounts.append(min(int(cap), left))
        left -= amounts[-1]
    return amounts

if {instance["first"]["kind"], instance["second"]["kind"]} != {"box"}:
    report(declined="it knows boxes only")
    return
first, second = fill(instance["first"]), fill(instance["second"])
shared = sum(map(min, first, second))
` + pythonOverlap,
	},

	"Robust": {
		"go": `// The first base, if it has a recovery. The checker works out its worst case. Do better here.
game, size := in.Game(), in.FirstStage.Len()
` + goAllElements + `claim := result{Status: sdk.Feasible, Solution: &problem.RobustSolution{First: game.First.Greedy(all)}}
if _, err := game.Check(ctx, claim); err != nil {` + goGiveUp,

		"python": `# The first base, which can always be kept. The checker works out its worst case. Do better here, and for the other kinds.
` + pythonBase + `family = instance["family"]
first = base(family)
if first is None or "recovery" not in instance or instance.get("second_family", family) != family:
    report(declined="it knows one uniform, partition or graphic matroid with a recovery only")
else:
    report(status="feasible", solution={"first": first})`,
	},
}
