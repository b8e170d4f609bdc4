package wording

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/optarium/optarium/repo"
)

// Facts is a list of labelled lines.
type Facts [][]string

// Add skips an empty value, and continues a value of several lines under its first.
func (f *Facts) Add(label, value string) {
	for line := range strings.Lines(value) {
		*f, label = append(*f, []string{label, strings.TrimSuffix(line, "\n")}), ""
	}
}

// VerdictFacts say what was found and what was proved.
func VerdictFacts(s *repo.Summary) Facts {
	var f Facts
	f.Add("objective", Number(s.Objective))
	if s.Bound != "" && s.Bound != s.Objective {
		kind := "claimed"
		if s.Bound == s.ProvedBound {
			kind = "proved"
		}
		if gap := Gap(s.Objective, s.Bound); gap != nil {
			kind += " (gap " + Percent(gap) + ")"
		}
		f.Add("bound", Number(s.Bound)+", "+kind)
	}
	f.Add("result", Result(s.Status, s.Verified).Long)
	if s.ContradictedBy != 0 {
		f.Add("flagged", fmt.Sprintf("a checked solution of run %d contradicts this claim, which no longer counts", s.ContradictedBy))
	}
	f.Add("retracted", s.Retracted)
	return f
}

// ResultFacts add how the run went.
func ResultFacts(run *repo.Run) Facts {
	f := VerdictFacts(&run.Summary)
	switch {
	case run.Outcome == repo.TimeLimit:
		f.Add("outcome", withDetail(fmt.Sprintf("time limit of %g s", run.Provenance.TimeLimit), run.Reason))
	case run.Outcome != repo.Answered:
		f.Add("outcome", withDetail(string(run.Outcome), run.Reason))
	}
	f.Add("notes", strings.Join(run.Notes, "\n"))
	f.Add("solver", strings.TrimSpace(run.Solver+" "+run.Provenance.SolverVersion))
	f.Add("why", run.Choice)
	if run.Origin != repo.Submitted {
		f.Add("time", fmt.Sprintf("%s to solve, %s to check", Seconds(run.Seconds.Solve), Seconds(run.Seconds.Check)))
	}
	f.Add("artifacts", strings.Join(slices.Sorted(maps.Keys(run.Artifacts)), ", "))
	if run.ID != 0 {
		f.Add("stored", fmt.Sprintf("run %d, of the instance %s@%d (%s)", run.ID, run.Name, run.NameVersion, ShortHash(run.Instance)))
	}
	return f
}

func withDetail(summary, detail string) string {
	if detail == "" {
		return summary
	}
	return summary + ": " + detail
}

// ProvenanceFacts say who ran what where.
func ProvenanceFacts(run *repo.Run, wholeHashes bool) Facts {
	p := &run.Provenance
	build := func(hash, revision string) string {
		if !wholeHashes {
			hash = ShortHash(hash)
		}
		return "sha256 " + hash + ", revision " + cmp.Or(revision, "not recorded")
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
	var f Facts
	f.Add("checker", fmt.Sprintf("%s %s, %s", p.Checker, p.CheckerVersion, build(p.CheckerSHA256, p.CheckerRevision)))
	user := fmt.Sprintf("%s (database role %s), optarium %s", p.User, p.Author, p.HostVersion)
	if run.Origin == repo.Submitted {
		f.Add("submitted", LocalTime(run.Started)+" by "+user)
		return f
	}
	if run.Origin == repo.Imported {
		f.Add("imported", "from an archive; the result was checked again, the rest is as the archive says")
	}
	f.Add("build", build(p.SolverSHA256, p.SolverRevision))
	f.Add("parameters", strings.Join(Assignments(p.Params), " "))
	f.Add("seed", fmt.Sprint(p.Seed))
	f.Add("threads", fmt.Sprint(p.Threads))
	f.Add("limits", strings.Join(limits, ", "))
	f.Add("used", fmt.Sprintf("%s wall, %s CPU, peak memory %s", Seconds(run.Seconds.Wall), Seconds(run.Seconds.CPU), memory))
	f.Add("machine", Machine(p.Machine))
	f.Add("user", user)
	f.Add("started", LocalTime(run.Started))
	if len(run.Log) > 0 {
		f.Add("log", fmt.Sprintf("%s; see `optarium show %d --log`", humanize.IBytes(uint64(len(run.Log))), run.ID))
	}
	return f
}

// Assignments lists a map as KEY=VALUE, in the order of the keys.
func Assignments[V any](values map[string]V) []string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(values)) {
		value := fmt.Sprint(values[key])
		if f, isFloat := any(values[key]).(float64); isFloat && f == float64(int64(f)) {
			value = fmt.Sprint(int64(f))
		}
		pairs = append(pairs, key+"="+value)
	}
	return pairs
}

// LocalTime shows a moment to the second.
func LocalTime(t time.Time) string { return t.Local().Format(time.DateTime) }

// ShortHash shows enough of a hash to refer to it.
func ShortHash(hash string) string { return hash[:min(len(hash), 12)] }

var shellSafe = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// SolveCommand returns the shell command that makes a run again.
func SolveCommand(run *repo.Run) string {
	p := &run.Provenance
	words := []string{"optarium", "solve", run.Ref().String(), "--solver", run.Solver + "@" + ShortHash(p.SolverSHA256), "--seed", fmt.Sprint(p.Seed), "--threads", fmt.Sprint(p.Threads)}
	for _, param := range Assignments(p.Params) {
		words = append(words, "--param", param)
	}
	if p.TimeLimit > 0 {
		words = append(words, "--time-limit", time.Duration(p.TimeLimit*float64(time.Second)).String())
	}
	if p.MemoryLimit > 0 {
		words = append(words, "--memory-limit", fmt.Sprint(p.MemoryLimit))
	}
	for i, word := range words {
		if !shellSafe.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
