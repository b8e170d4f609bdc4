package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/text"
)

// Regression is one way in which an entrant is worse than its baseline.
type Regression struct {
	Entrant  string `json:"entrant"`
	Instance string `json:"instance,omitempty"`
	Kind     string `json:"kind"` // "worse objective", "lost proof" or "slowdown"
	Detail   string `json:"detail"`
}

// gate sets each entrant against its baseline. A baseline experiment may hold
// several solvers; each is then the baseline of its namesakes.
func (c *Comparison) gate(q Query) error {
	var baselines, candidates []*Entrant
	var labels []string
	exactly := slices.ContainsFunc(c.Entrants, func(e *Entrant) bool { return e.Label == q.Baseline })
	for _, e := range c.Entrants {
		if labels = append(labels, e.Label); e.Label == q.Baseline || !exactly && (e.Experiment == q.Baseline || e.is(q.Baseline)) {
			baselines = append(baselines, e)
		} else {
			candidates = append(candidates, e)
		}
	}
	if len(baselines) == 0 {
		return &text.Error{Message: text.Unknown("baseline", q.Baseline, labels).Error()}
	} else if len(candidates) == 0 {
		return &text.Error{Message: fmt.Sprintf("the baseline %q leaves nothing to compare with it; the entrants are %q", q.Baseline, labels)}
	}
	c.Entrants, c.gated = slices.Concat(baselines, candidates), true
	for _, e := range candidates {
		matching := slices.DeleteFunc(slices.Clone(baselines), func(b *Entrant) bool {
			return len(baselines) > 1 && (b.Solver != e.Solver || !maps.Equal(b.Params, e.Params))
		})
		if len(matching) != 1 {
			return &text.Error{Message: fmt.Sprintf("the baseline %q is %d entrants, and not exactly one of them matches %s; choose from %q", q.Baseline, len(baselines), e.Label, labels)}
		}
		e.Versus = c.versus(e, matching[0])
		c.findRegressions(e, matching[0], cmp.Or(q.MaxSlowdown, DefaultMaxSlowdown))
	}
	return nil
}

func (c *Comparison) findRegressions(e, baseline *Entrant, maxSlowdown float64) {
	if e.Experiment != baseline.Experiment && maps.EqualFunc(e.runs, baseline.runs, sameRuns) {
		c.Warnings = append(c.Warnings, e.Label+" has the very runs of the baseline, since its jobs were done already; `optarium run --again` makes new ones")
	}
	for i, target := range c.Targets {
		switch now, before := e.Cells[i], baseline.Cells[i]; {
		case quality(sdk.Sense(target.Sense), now.Result, before.Result) < 0:
			c.Regressions = append(c.Regressions, Regression{e.Label, target.Name, "worse objective", now.answer() + ", was " + before.answer()})
		case before.Proved && !now.Proved:
			c.Regressions = append(c.Regressions, Regression{e.Label, target.Name, "lost proof", now.answer() + " is no longer proved"})
		}
	}
	switch v := e.Versus; {
	case v.TimeRatio <= maxSlowdown:
	case v.Interval == nil:
		c.Warnings = append(c.Warnings, e.Label+" was slower, but one pair of runs cannot tell that from noise; use --repeats")
	case v.Interval[0] > 1:
		c.Regressions = append(c.Regressions, Regression{e.Label, "", "slowdown", fmt.Sprintf("%s times the baseline's time, and %.3g is allowed", v.ratio(), maxSlowdown)})
	}
}

func sameRuns(a, b []repo.Measurement) bool {
	return slices.EqualFunc(a, b, func(x, y repo.Measurement) bool { return x.Run == y.Run })
}

func (c Cell) answer() string {
	switch {
	case c.Missing:
		return "no run"
	case c.Objective != nil:
		return c.Objective.Display()
	case c.Answered:
		return "an answer"
	}
	return "no answer"
}
