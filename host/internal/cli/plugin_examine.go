package cli

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/sdk/sdktest"
	"github.com/optarium/optarium/sdk/text"
)

type examineFlags struct {
	problem, saveDir string
	params           keyValues
	instances, size  int
	timeLimit        timeLimit
	seed             int64
}

func (a *app) pluginTestCommand() *cobra.Command {
	f := examineFlags{timeLimit: timeLimit(time.Second)}
	command := &cobra.Command{
		Use:   "test SOLVER|PATH",
		Short: "Try a solver, or all in a plugin, on generated instances",
		Long: `Try a solver, or all those in a binary, manifest or directory, on generated
instances: handshake, valid answers, agreement with other solvers' proved optima,
the same answer for the same seed, time limit and cancellation. The smallest
failing instance is saved. Nothing is stored in the database.`,
		Args: cobra.ExactArgs(1), ValidArgsFunction: a.completeWith(a.solverNames, cobra.ShellCompDirectiveDefault),
		RunE: a.run(func(ctx context.Context, args []string) error { return a.examine(ctx, args[0], &f) }),
	}
	command.Flags().StringVar(&f.problem, "problem", "", "only the problem with this `NAME`")
	command.Flags().Var(&f.params, "param", "a parameter of the solver")
	command.Flags().IntVar(&f.instances, "instances", 40, "how many instances to try")
	command.Flags().IntVar(&f.size, "size", 12, "the size of the largest")
	command.Flags().Var(&f.timeLimit, "time-limit", "the time for each")
	command.Flags().Int64Var(&f.seed, "seed", 0, "the first instance's seed")
	command.Flags().StringVar(&f.saveDir, "save", ".", "the `DIR` for failing instances")
	return command
}

func (a *app) examine(ctx context.Context, target string, f *examineFlags) error {
	if f.instances < 1 || f.size < 1 || f.seed < 0 {
		return usagef("--instances and --size must be positive, and --seed not negative")
	}
	solvers, err := a.solversAt(ctx, target, f.problem)
	if err != nil {
		return err
	}
	failures := 0
	for _, solver := range solvers {
		failed, err := a.examineSolver(ctx, solver, f)
		if err != nil {
			return err
		}
		failures += failed
	}
	if failures > 0 {
		return fmt.Errorf("%s failed", text.Count(failures, "check"))
	}
	return nil
}

// solversAt returns the solvers of the plugins at a path, which join the catalog, or else those of one name.
func (a *app) solversAt(ctx context.Context, target, problem string) (solvers []*catalog.Solver, err error) {
	known, err := a.catalog(ctx)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(target); err != nil {
		return solversNamed(known, target, problem)
	}
	plugins, err := loadPlugins(ctx, target)
	if err != nil {
		return nil, err
	}
	known.Plugins = append(known.Plugins, plugins...) // it may define its own problem
	if solvers = (&catalog.Catalog{Plugins: plugins}).Solvers(problem); len(solvers) == 0 {
		return nil, usagef("%s offers no solver to test", target)
	}
	return solvers, nil
}

func (a *app) examineSolver(ctx context.Context, solver *catalog.Solver, f *examineFlags) (failures int, err error) {
	if _, err := solver.Resolve(f.params); err != nil {
		return 0, usage(err)
	}
	checker, err := a.checker(ctx, solver.GetProblem())
	if err != nil {
		return 0, err
	}
	a.printf("%s on %s\n", solver.GetName(), solver.GetProblem())
	a.progress.showf("trying %s", solver.GetName())
	findings, err := sdktest.Examine(ctx, pipeline.Subject(checker, solver, f.params, a.plugins.Ranked(solver.GetProblem())),
		sdktest.Plan{Instances: f.instances, MaxSize: f.size, TimeLimit: time.Duration(f.timeLimit), Seed: uint64(f.seed)})
	if err != nil {
		return 0, err
	}
	handshake := "it speaks this host's protocol"
	if solver.Plugin.Manifest != nil {
		handshake = "its manifest is valid"
	}
	var report wording.Facts
	for _, finding := range append([]sdktest.Finding{{Check: "handshake", Detail: handshake}}, findings...) {
		mark := "ok    "
		if finding.Failed {
			mark, failures = "FAIL  ", failures+1
		}
		if path, err := finding.Save(f.saveDir, solver.GetName()); err != nil {
			return 0, err
		} else if path != "" {
			finding.Detail += fmt.Sprintf("\nrepeat with: optarium solve %s --solver %s --seed %d --threads 1 --no-store", path, solver.GetName(), finding.Seed)
		}
		report.Add(mark+finding.Check, finding.Detail)
	}
	a.printTable("  ", report)
	return failures, nil
}
