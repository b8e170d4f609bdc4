package compare

import (
	"cmp"
	"math"
	"slices"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Cell is one entrant on one instance. Of several runs, the median one gives the
// result (the worse of two), and all of them give the time.
type Cell struct {
	Missing bool // it has no run here
	Result
	Seconds  float64 // the shifted geometric mean of its runs' charged times
	Integral float64 // the mean of their primal integrals

	logTimes []float64 // log(charged time + shift), by run
}

// Result is what a run achieved.
type Result struct {
	Answered  bool // with a checked solution, or "infeasible"
	Solved    bool // it finished with a final answer that nothing contradicts
	Proved    bool
	Objective *exact.Number
}

func number(s string) *exact.Number {
	if x, err := exact.Parse(s); err == nil {
		return &x
	}
	return nil
}

func resultOf(run repo.Measurement, target repo.Target) Result {
	status, sense := sdk.Status(run.Status), sdk.Sense(target.Sense)
	r := Result{Answered: status.HasSolution() && run.Verified != string(sdk.VerifiedNone) || status == sdk.Infeasible && !target.HasSolution}
	if !r.Answered {
		return r
	}
	r.Objective = number(run.Objective)
	best := number(target.Best)
	optimal := status == sdk.Optimal && r.Objective != nil && (best == nil || !sense.Better(*best, *r.Objective))
	r.Solved = run.Outcome == repo.Answered && (optimal || status == sdk.Infeasible || sense == sdk.Decide)
	r.Proved = r.Solved && run.Verified == string(sdk.VerifiedProof)
	return r
}

// quality is positive if a's answer is better than b's, whatever is known about its optimality.
func quality(sense sdk.Sense, a, b Result) int {
	switch {
	case a.Objective == nil || b.Objective == nil:
		return compareBools(a.Answered, b.Answered)
	case sense == sdk.Maximise:
		return a.Objective.Cmp(*b.Objective)
	}
	return b.Objective.Cmp(*a.Objective)
}

func merit(sense sdk.Sense, a, b Result) int {
	return cmp.Or(quality(sense, a, b), compareBools(a.Solved, b.Solved))
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

func (c *Comparison) fillCells() {
	longest := 0.0
	for _, e := range c.Entrants {
		e.Cells = make([]Cell, len(c.Targets))
		for _, runs := range e.runs {
			for _, run := range runs {
				longest = max(longest, run.TimeLimit, run.Seconds)
			}
		}
	}
	for i, target := range c.Targets {
		// The horizon is the longest limit on this instance, or without any the longest run.
		limit, wall, anySolved := 0.0, 0.0, false
		for _, e := range c.Entrants {
			for _, run := range e.runs[target.Instance] {
				limit, wall = max(limit, run.TimeLimit), max(wall, run.Wall)
				anySolved = anySolved || resultOf(run, target).Solved
			}
		}
		for _, e := range c.Entrants {
			e.Cells[i] = c.cell(e.runs[target.Instance], target, cmp.Or(limit, wall, longest), cmp.Or(limit, longest), anySolved)
		}
	}
}

// cell charges the penalty for a run that did not solve the instance. Where no
// entrant solves it, as among heuristics, a run that answers is charged its own time.
func (c *Comparison) cell(runs []repo.Measurement, target repo.Target, horizon, penalty float64, anySolved bool) Cell {
	if len(runs) == 0 {
		return Cell{Missing: true, Seconds: penalty, Integral: horizon, logTimes: []float64{math.Log(penalty + c.Shift)}}
	}
	// A batch that is stopped leaves what its jobs had found, and does them again when it resumes.
	if whole := slices.DeleteFunc(slices.Clone(runs), func(r repo.Measurement) bool { return r.Outcome == repo.Interrupted }); len(whole) > 0 {
		runs = whole
	}
	var cell Cell
	results := make([]Result, len(runs))
	for i, run := range runs {
		results[i] = resultOf(run, target)
		charged := penalty
		if results[i].Solved || !anySolved && results[i].Answered && run.Outcome == repo.Answered {
			charged = run.Seconds
		}
		cell.logTimes = append(cell.logTimes, math.Log(charged+c.Shift))
		cell.Integral += primalIntegral(run, results[i], number(target.Best), horizon) / float64(len(runs))
	}
	slices.SortFunc(results, func(a, b Result) int {
		return cmp.Or(merit(sdk.Sense(target.Sense), a, b), compareBools(a.Proved, b.Proved))
	})
	cell.Result, cell.Seconds = results[(len(results)-1)/2], unshift(cell.logTimes, c.Shift)
	return cell
}

// primalIntegral integrates the primal gap from the run's start to the horizon
// (Berthold, Operations Research Letters 41, 2013).
func primalIntegral(run repo.Measurement, result Result, best *exact.Number, horizon float64) float64 {
	if best == nil { // a yes/no answer closes the gap at once
		if result.Answered {
			return min(run.Wall, horizon)
		}
		return horizon
	}
	integral, gap, since := 0.0, 1.0, 0.0
	for i, found := range run.Times {
		if objective := number(run.Objectives[i]); objective != nil && found < horizon {
			integral, gap, since = integral+gap*(found-since), primalGap(*objective, *best), found
		}
	}
	return integral + gap*(horizon-since)
}

func primalGap(objective, best exact.Number) float64 {
	switch {
	case objective.Equal(best):
		return 0
	case objective.Sign()*best.Sign() < 0:
		return 1
	}
	return objective.Sub(best).Abs().Quo(exact.Max(objective.Abs(), best.Abs())).Float64()
}
