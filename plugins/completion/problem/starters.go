package problem

// starters answer yes for a single row or column, which every class but NDRC allows.
var starters = map[string]string{
	"go": `// A single line lies in every class but NDRC, whatever fills it. Do better here.
a := in.Matrix
if in.Class == problem.NDRC || min(a.Rows, a.Columns) > 1 {
	return result{Status: sdk.Unknown}, nil
}
a.Gaps = nil // a gap holds 0
return result{Status: sdk.Feasible, Solution: &problem.Solution{Matrix: a}}, nil`,

	"python": `# A single line lies in every class but NDRC, whatever fills it. Do better here.
matrix = instance["matrix"]
if instance["class"] != "ndrc" and (len(matrix) <= 1 or len(matrix[0]) <= 1):
    report(status="feasible", solution={"matrix": [[x or 0 for x in row] for row in matrix]})
else:
    report(status="unknown")`,
}
