package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
)

func verdictFacts(s *repo.Summary) facts {
	var f facts
	f.add("objective", wording.Number(s.Objective))
	if s.Bound != "" && s.Bound != s.Objective {
		kind := "claimed"
		if s.Bound == s.ProvedBound {
			kind = "proved"
		}
		if gap := wording.Gap(s.Objective, s.Bound); gap != nil {
			kind += " (gap " + wording.Percent(gap) + ")"
		}
		f.add("bound", wording.Number(s.Bound)+", "+kind)
	}
	f.add("result", wording.Result(s.Status, s.Verified).Long)
	if s.ContradictedBy != 0 {
		f.add("flagged", fmt.Sprintf("a checked solution of run %d contradicts this claim, which no longer counts", s.ContradictedBy))
	}
	f.add("retracted", s.Retracted)
	return f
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
	if run.Origin != repo.Submitted {
		f.add("time", fmt.Sprintf("%s to solve, %s to check", wording.Seconds(run.Seconds.Solve), wording.Seconds(run.Seconds.Check)))
	}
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
	f.add("checker", fmt.Sprintf("%s %s, %s", p.Checker, p.CheckerVersion, build(p.CheckerSHA256, p.CheckerRevision)))
	user := fmt.Sprintf("%s (database role %s), optarium %s", p.User, p.Author, p.HostVersion)
	if run.Origin == repo.Submitted {
		f.add("submitted", localTime(run.Started)+" by "+user)
		return f
	} else if run.Origin == repo.Imported {
		f.add("imported", "from an archive; the result was checked again, the rest is as the archive says")
	}
	f.add("build", build(p.SolverSHA256, p.SolverRevision))
	f.add("parameters", strings.Join(assignments(p.Params), " "))
	f.add("seed", fmt.Sprint(p.Seed))
	f.add("threads", fmt.Sprint(p.Threads))
	f.add("limits", strings.Join(limits, ", "))
	f.add("used", fmt.Sprintf("%s wall, %s CPU, peak memory %s", wording.Seconds(run.Seconds.Wall), wording.Seconds(run.Seconds.CPU), memory))
	f.add("machine", wording.Machine(p.Machine))
	f.add("user", user)
	f.add("started", localTime(run.Started))
	if len(run.Log) > 0 {
		f.add("log", fmt.Sprintf("%s; see `optarium show %d --log`", humanize.IBytes(uint64(len(run.Log))), run.ID))
	}
	return f
}
