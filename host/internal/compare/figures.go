package compare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
)

const (
	resamples = 1000
	// Times within this factor of each other, after the shift, are a draw.
	drawFactor = 1.1
)

// Figures sum up an entrant. Solved, Proved, BestFound and Missing count instances, the rest runs.
type Figures struct {
	Runs           int     `json:"runs"`
	Solved         int     `json:"solved"`
	Proved         int     `json:"proved"`
	BestFound      int     `json:"best_found"`
	Missing        int     `json:"missing"`
	Timeouts       int     `json:"timeouts"`
	Failures       int     `json:"failures"`
	MeanTime       float64 `json:"shifted_geometric_mean_seconds"`
	PrimalIntegral float64 `json:"primal_integral_seconds"`
	Versus         *Versus `json:"versus,omitzero"`
}

// Versus sets an entrant against another.
type Versus struct {
	Label     string  `json:"label"`
	Wins      int     `json:"wins"`
	Losses    int     `json:"losses"`
	TimeRatio float64 `json:"time_ratio"`
	// Interval is the 95% bootstrap interval of the ratio; nil if a single pair of runs cannot show noise.
	Interval *[2]float64 `json:"time_ratio_interval,omitzero"`
}

func unshift(logTimes []float64, shift float64) float64 {
	return max(0, math.Exp(stat.Mean(logTimes, nil))-shift)
}

func (c *Comparison) figures(e *Entrant) (f Figures) {
	var logTimes, integrals []float64
	count := func(counter *int, applies bool) {
		if applies {
			*counter++
		}
	}
	for i, cell := range e.Cells {
		best := number(c.Targets[i].Best)
		count(&f.Solved, cell.Solved)
		count(&f.Proved, cell.Proved)
		count(&f.Missing, cell.Missing)
		count(&f.BestFound, cell.Answered && (best == nil || cell.Objective != nil && cell.Objective.Equal(*best)))
		for _, run := range e.runs[c.Targets[i].Instance] {
			f.Runs++
			count(&f.Timeouts, run.Outcome == repo.TimeLimit)
			count(&f.Failures, run.Outcome != repo.TimeLimit && run.Outcome != repo.Answered)
		}
		logTimes, integrals = append(logTimes, stat.Mean(cell.logTimes, nil)), append(integrals, cell.Integral)
	}
	f.MeanTime, f.PrimalIntegral = unshift(logTimes, c.Shift), stat.Mean(integrals, nil)
	return f
}

func (c *Comparison) versus(e, other *Entrant) *Versus {
	v := &Versus{Label: other.Label}
	logRatios, samples := make([]float64, len(e.Cells)), 0
	for i, cell := range e.Cells {
		theirs := other.Cells[i]
		logRatios[i] = stat.Mean(cell.logTimes, nil) - stat.Mean(theirs.logTimes, nil)
		samples += min(len(cell.logTimes), len(theirs.logTimes))
		switch better := merit(sdk.Sense(c.Targets[i].Sense), cell.Result, theirs.Result); {
		case better > 0 || better == 0 && logRatios[i] < -math.Log(drawFactor):
			v.Wins++
		case better < 0 || logRatios[i] > math.Log(drawFactor):
			v.Losses++
		}
	}
	if v.TimeRatio = math.Exp(stat.Mean(logRatios, nil)); samples > 1 {
		v.Interval = bootstrap(e.Cells, other.Cells)
	}
	return v
}

// bootstrap resamples the instances, and within each the runs of both entrants.
// Its seed is fixed, so the same runs always give the same interval.
func bootstrap(ours, theirs []Cell) *[2]float64 {
	random := sdk.NewRandom(0)
	resampledMean := func(values []float64) (mean float64) {
		if len(values) == 1 {
			return values[0]
		}
		for range values {
			mean += values[random.IntN(len(values))]
		}
		return mean / float64(len(values))
	}
	ratios := make([]float64, resamples)
	for r := range ratios {
		sum := 0.0
		for range ours {
			i := random.IntN(len(ours))
			sum += resampledMean(ours[i].logTimes) - resampledMean(theirs[i].logTimes)
		}
		ratios[r] = math.Exp(sum / float64(len(ours)))
	}
	slices.Sort(ratios)
	return &[2]float64{stat.Quantile(0.025, stat.Empirical, ratios, nil), stat.Quantile(0.975, stat.Empirical, ratios, nil)}
}
