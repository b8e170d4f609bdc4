// Package wording puts results into words, the same on the command line and on the web.
package wording

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Trust is how far a result can be relied on.
type Trust string

// The degrees of trust.
const (
	Proved   Trust = "proved"
	Checked  Trust = "checked"
	Claimed  Trust = "claimed"
	Rejected Trust = "rejected"
	None     Trust = "none"
)

// Standing is what a result amounts to, in a word or two and in full.
type Standing struct {
	Trust       Trust
	Short, Long string
}

// Result returns the standing of a status that is verified to some degree.
func Result(status, verified string) Standing {
	proved := verified == string(sdk.VerifiedProof)
	switch s := sdk.Status(status); {
	case s == sdk.Unknown:
		return Standing{None, "no answer", "no answer"}
	case s == sdk.Infeasible && proved:
		return Standing{Proved, "infeasible, proved", "there is no solution, and the checker confirmed the proof"}
	case s == sdk.Infeasible:
		return Standing{Claimed, "infeasible, claimed", "the solver claims that there is no solution; there is no proof to check"}
	case verified == string(sdk.VerifiedNone):
		return Standing{Claimed, status + ", claimed", "the solver claims " + status + "; the checker could confirm nothing"}
	case s == sdk.Optimal && proved:
		return Standing{Proved, "optimal, proved", "optimal, and the checker confirmed the proof"}
	case s == sdk.Optimal:
		return Standing{Claimed, "optimal, claimed", "the solution is checked; that it is optimal is the solver's claim, without a proof"}
	case proved:
		return Standing{Proved, "yes, proved", "yes, and the checker confirmed the witness"}
	}
	return Standing{Checked, "feasible, checked", "the solution is checked, but not known to be optimal"}
}

// Run returns the standing of a run, with what has happened to it since.
func Run(s *repo.Summary) Standing {
	standing := Result(s.Status, s.Verified)
	switch {
	case s.Retracted != "":
		standing.Trust, standing.Short = Rejected, standing.Short+", retracted"
	case s.ContradictedBy != 0:
		standing.Trust, standing.Short = Rejected, standing.Short+", contradicted"
	case s.Outcome == repo.Rejected && standing.Trust == None:
		standing.Trust, standing.Short = Rejected, "rejected"
	}
	return standing
}

// State returns the standing of what is known about an instance.
func State(best repo.Best) Standing {
	switch {
	case best.Status == string(sdk.Unknown):
		return Standing{None, "unsolved", "no solution is known"}
	case best.Proved:
		return Result(best.Status, string(sdk.VerifiedProof))
	}
	return Result(best.Status, string(sdk.VerifiedSolution))
}

// Number shows an exact number, with an approximation after a fraction.
func Number(s string) string {
	x, err := exact.Parse(s)
	if err != nil {
		return s
	}
	if shown := x.Display(); !strings.Contains(shown, "/") {
		return shown
	}
	return fmt.Sprintf("%s (≈ %.6g)", s, x.Float64())
}

// Gap returns the distance from an objective to a bound as a share of the objective, or nil if there is none.
func Gap(objective, bound string) *float64 {
	x, xErr := exact.Parse(objective)
	y, yErr := exact.Parse(bound)
	switch {
	case xErr != nil || yErr != nil || x.IsZero() && !y.IsZero():
		return nil
	case x.Equal(y):
		return new(0.0)
	}
	return new(min(x.Sub(y).Quo(x).Abs().Float64(), math.MaxFloat64))
}

// Percent shows a share, or nothing for nil.
func Percent(share *float64) string {
	switch {
	case share == nil:
		return ""
	case *share >= 1:
		return fmt.Sprintf("%.0f%%", 100**share)
	}
	return fmt.Sprintf("%.3g%%", 100**share)
}

// Seconds shows a time.
func Seconds(s float64) string {
	if s < 0.001 {
		return "< 0.001 s"
	} else if s < 1 {
		return fmt.Sprintf("%.3f s", s)
	}
	return fmt.Sprintf("%.1f s", s)
}

// Who names a run's author: by the database role, which cannot be forged, unless that is the private cluster's only one.
func Who(user, author string) string {
	if author == "optarium" {
		return user
	}
	return author
}

// Machine describes where a run took place.
func Machine(m repo.Machine) string {
	return fmt.Sprintf("%s, %s, %s, %d cores, %s", m.Hostname, m.Platform, cmp.Or(m.CPU, "unknown CPU"), m.Cores, humanize.IBytes(uint64(m.Memory)))
}

// Jobs says how far a batch is.
func Jobs(c repo.JobCounts) string {
	words := fmt.Sprintf("%d of %d done", c.Done, c.Total)
	if c.Faulty > 0 {
		words += fmt.Sprintf(" (%d crashed or rejected)", c.Faulty)
	}
	parts := []string{words}
	for _, part := range []struct {
		count int
		word  string
	}{{c.Running, "running"}, {c.Queued, "queued"}, {c.Declined, "declined by the solver"}, {c.Failed, "failed"}, {c.Cancelled, "cancelled"}} {
		if part.count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", part.count, part.word))
		}
	}
	return strings.Join(parts, ", ")
}
