package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// standing says what a result amounts to, in a word or two and in full.
func standing(s *repo.Summary) (short, long string) {
	proved := s.Verified == string(sdk.VerifiedProof)
	switch status := sdk.Status(s.Status); {
	case status == sdk.Unknown:
		return "none", "no answer"
	case status == sdk.Infeasible && proved:
		return "infeasible, proved", "there is no solution, and the checker confirmed the proof"
	case status == sdk.Infeasible:
		return "infeasible, claimed", "the solver claims that there is no solution; there is no proof to check"
	case s.Verified == string(sdk.VerifiedNone):
		return s.Status + ", claimed", "the solver claims " + s.Status + "; the checker could confirm nothing"
	case status == sdk.Optimal && proved:
		return "optimal, proved", "optimal, and the checker confirmed the proof"
	case status == sdk.Optimal:
		return "optimal, claimed", "the solution is checked; that it is optimal is the solver's claim, without a proof"
	case proved:
		return "yes, proved", "yes, and the checker confirmed the witness"
	}
	return "feasible, checked", "the solution is checked, but not known to be optimal"
}

func verdictFacts(s *repo.Summary) facts {
	var f facts
	_, long := standing(s)
	f.add("objective", displayNumber(s.Objective))
	if s.Bound != "" && s.Bound != s.Objective {
		kind := "claimed"
		if s.Bound == s.ProvedBound {
			kind = "proved"
		}
		f.add("bound", fmt.Sprintf("%s, %s%s", displayNumber(s.Bound), kind, gap(s.Objective, s.Bound)))
	}
	f.add("result", long)
	if s.ContradictedBy != 0 {
		f.add("flagged", fmt.Sprintf("a checked solution of run %d contradicts this claim, which no longer counts", s.ContradictedBy))
	}
	f.add("retracted", s.Retracted)
	return f
}

func gap(objective, bound string) string {
	x, xErr := exact.Parse(objective)
	y, yErr := exact.Parse(bound)
	if xErr != nil || yErr != nil || x.IsZero() {
		return ""
	}
	return fmt.Sprintf(" (gap %.3g%%)", 100*x.Sub(y).Quo(x).Abs().Float64())
}

func resultFacts(run *repo.Run) facts {
	f := verdictFacts(&run.Summary)
	switch {
	case run.Outcome == repo.TimeLimit:
		f.add("outcome", withDetail(fmt.Sprintf("time limit of %g s", run.Provenance.TimeLimit), run.Reason))
	case run.Outcome != repo.Answered:
		f.add("outcome", withDetail(string(run.Outcome), run.Reason))
	}
	f.add("notes", strings.Join(run.Notes, "\n"))
	f.add("solver", strings.TrimSpace(run.Solver+" "+run.Provenance.SolverVersion))
	f.add("why", run.Choice)
	f.add("time", fmt.Sprintf("%s to solve, %s to check", seconds(run.Seconds.Solve), seconds(run.Seconds.Check)))
	f.add("artifacts", strings.Join(slices.Sorted(maps.Keys(run.Artifacts)), ", "))
	if run.ID != 0 {
		f.add("stored", fmt.Sprintf("run %d, of the instance %s@%d (%s)", run.ID, run.Name, run.NameVersion, shortHash(run.Instance)))
	}
	return f
}

func withDetail(summary, detail string) string {
	if detail == "" {
		return summary
	}
	return summary + ": " + detail
}

func provenanceFacts(run *repo.Run) facts {
	p := &run.Provenance
	build := func(hash, revision string) string {
		return "sha256 " + shortHash(hash) + ", revision " + cmp.Or(revision, "not recorded")
	}
	memory, limits := "not measured", []string{}
	if p.PeakMemory > 0 {
		memory = humanize.IBytes(uint64(p.PeakMemory))
	}
	if p.TimeLimit > 0 {
		limits = append(limits, fmt.Sprintf("%g s", p.TimeLimit))
	}
	if p.MemoryLimit > 0 {
		limits = append(limits, humanize.IBytes(uint64(p.MemoryLimit)))
	}
	var f facts
	f.add("build", build(p.SolverSHA256, p.SolverRevision))
	f.add("checker", fmt.Sprintf("%s %s, %s", p.Checker, p.CheckerVersion, build(p.CheckerSHA256, p.CheckerRevision)))
	f.add("parameters", strings.Join(assignments(p.Params), " "))
	f.add("seed", fmt.Sprint(p.Seed))
	f.add("threads", fmt.Sprint(p.Threads))
	f.add("limits", strings.Join(limits, ", "))
	f.add("used", fmt.Sprintf("%s wall, %s CPU, peak memory %s", seconds(run.Seconds.Wall), seconds(run.Seconds.CPU), memory))
	f.add("machine", fmt.Sprintf("%s, %s, %s, %d cores, %s", p.Machine.Hostname, p.Machine.Platform, cmp.Or(p.Machine.CPU, "unknown CPU"),
		p.Machine.Cores, humanize.IBytes(uint64(p.Machine.Memory))))
	f.add("user", fmt.Sprintf("%s (database role %s), optarium %s", p.User, p.Author, p.HostVersion))
	f.add("started", localTime(run.Started))
	if len(run.Log) > 0 {
		f.add("log", fmt.Sprintf("%s; see `optarium show %d --log`", humanize.IBytes(uint64(len(run.Log))), run.ID))
	}
	return f
}
