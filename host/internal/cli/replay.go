package cli

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/protocol"
)

// replayed compares a run with its replay.
type replayed struct {
	Original int64 `json:"replay_of"`
	pipeline.RunObject
	Same        bool     `json:"same_result"`
	Differences []change `json:"differences"`
}

type change struct {
	What   string `json:"what"`
	Before string `json:"before"`
	After  string `json:"after"`
}

func (a *app) replayCommand() *cobra.Command {
	var asJSON, noStore bool
	command := &cobra.Command{
		Use: "replay RUN", Short: "Repeat a run with the same instance, solver, parameters and seed, and report what differs",
		Args: cobra.ExactArgs(1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: a.run(func(ctx context.Context, args []string) error { return a.replay(ctx, args[0], asJSON, noStore) }),
	}
	jsonFlag(command, &asJSON)
	command.Flags().BoolVar(&noStore, "no-store", false, "do not store the new run")
	return command
}

func (a *app) replay(ctx context.Context, argument string, asJSON, noStore bool) error {
	old, err := a.loadRun(ctx, argument)
	if err != nil {
		return err
	} else if old.Origin == repo.Submitted {
		return usagef("run %d was produced elsewhere and submitted, so there is nothing to repeat", old.ID)
	}
	in, err := a.loadStored(ctx, old.Ref().String())
	if err != nil {
		return err
	}
	solver, err := nearestBuild(a.plugins, old)
	if err != nil {
		return usage(err)
	}
	p := &old.Provenance
	run, err := pipeline.Solve(ctx, in.checker, &pipeline.Job{
		Instance: in.wire(), Solvers: []*catalog.Solver{solver}, Params: p.Params, Seed: p.Seed, Threads: p.Threads,
		TimeLimit: time.Duration(p.TimeLimit * float64(time.Second)), MemoryLimit: p.MemoryLimit, HostVersion: version(), Progress: a.solveProgress(),
	})
	if err != nil {
		return err
	}
	run.Name, run.Choice = in.Name, fmt.Sprint("a replay of run ", old.ID)
	var storeErr error
	if !noStore {
		storeErr = a.store(context.WithoutCancel(ctx), in.Instance, run)
	}
	same := old.Status == run.Status && old.Objective == run.Objective && bytes.Equal(old.Solution, run.Solution)
	report := replayed{old.ID, pipeline.ObjectOf(run), same, changes(old, run)}
	if asJSON {
		err = a.printJSON(report)
	} else {
		a.printReplay(report, old)
	}
	return cmp.Or(storeErr, err, exitFor(run))
}

// nearestBuild prefers the very build that made a run, then its version, then its name.
func nearestBuild(plugins *catalog.Catalog, run *repo.Run) (solver *catalog.Solver, err error) {
	for _, version := range []string{run.Provenance.SolverSHA256, run.Provenance.SolverVersion, ""} {
		if solver, err = plugins.Solver(run.Solver+"@"+version, run.Problem); err == nil {
			break
		}
	}
	return solver, err
}

func changes(old, run *repo.Run) (found []change) {
	facets := func(r *repo.Run) [][2]string {
		p, solution := &r.Provenance, ""
		if len(r.Solution) > 0 {
			solution = wording.ShortHash(protocol.Hash(r.Solution))
		}
		return [][2]string{
			{"solver version", p.SolverVersion}, {"solver binary", wording.ShortHash(p.SolverSHA256)}, {"checker binary", wording.ShortHash(p.CheckerSHA256)},
			{"parameters", strings.Join(wording.Assignments(p.Params), " ")}, {"machine", wording.Machine(p.Machine)},
			{"outcome", string(r.Outcome)}, {"result", wording.Result(r.Status, r.Verified).Short},
			{"objective", r.Objective}, {"bound", r.Bound}, {"solution", solution},
		}
	}
	after := facets(run)
	for i, before := range facets(old) {
		if before != after[i] {
			found = append(found, change{before[0], before[1], after[i][1]})
		}
	}
	return found
}

func (a *app) printReplay(report replayed, old *repo.Run) {
	if len(report.Differences) == 0 {
		a.printf("The same binaries, machine and result as run %d.\n", old.ID)
	} else if report.Same {
		a.printf("The same solution as run %d, although this differs:\n", old.ID)
	} else {
		a.printf("The result differs from that of run %d.\n", old.ID)
	}
	replay := "replay"
	if report.ID != 0 {
		replay = fmt.Sprint("run ", report.ID)
	}
	rows := [][]string{{"", fmt.Sprint("run ", old.ID), replay}}
	for _, c := range report.Differences {
		rows = append(rows, []string{c.What, c.Before, c.After})
	}
	a.printTable("  ", append(rows, []string{"time", wording.Seconds(old.Seconds.Solve), wording.Seconds(report.Seconds.Solve)}))
	if !report.Same && (old.Provenance.Threads > 1 || old.Outcome != repo.Answered) {
		a.printf("Only a run on one thread that finishes is bound to repeat itself.\n")
	}
}
