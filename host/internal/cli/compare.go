package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/chart"
	"github.com/optarium/optarium/host/internal/compare"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

var tableFormats = []string{"text", "csv", "json", "markdown", "latex"}

type compareFlags struct {
	compare.Query
	format             string
	asJSON, byInstance bool
	plots              map[string]*string // paths by kind
}

func (a *app) addQueryFlags(command *cobra.Command, q *compare.Query) {
	command.Flags().StringSliceVar(&q.Solvers, "solver", nil, "the solvers, each as `NAME`, NAME@VERSION or NAME@HASH (default: all with runs)")
	command.Flags().StringArrayVar(&q.Experiments, "experiment", nil, "compare the runs of the experiments with these `NAME`s")
	command.Flags().Float64Var(&q.Shift, "shift", compare.DefaultShift, "the shift of the geometric mean, in `SECONDS`")
	a.completeFlag(command, "solver", a.solverNames)
}

func (a *app) compareCommand() *cobra.Command {
	f := compareFlags{plots: map[string]*string{}}
	command := &cobra.Command{
		Use:   "compare [COLLECTION]",
		Short: "Compare solvers, versions or experiments; with a baseline, fail on a regression",
		Example: `  optarium compare dispersion --profile profile.pdf --format latex
  optarium compare roads --solver mine@1.1 --baseline mine@1.0
  optarium compare --experiment tonight --baseline last-night`,
		Args: cobra.MaximumNArgs(1), ValidArgsFunction: a.completeWith(a.collectionNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			f.Collection = strings.Join(args, "")
			return a.compare(ctx, db, &f)
		}),
	}
	a.addQueryFlags(command, &f.Query)
	flags := command.Flags()
	flags.StringVar(&f.Baseline, "baseline", "", "a solver's `NAME`, or with --experiment an experiment's: exit with 1 on a worse objective, a lost proof or a slowdown")
	flags.Float64Var(&f.MaxSlowdown, "max-slowdown", compare.DefaultMaxSlowdown, "the time `RATIO` to the baseline that is still allowed")
	flags.StringVar(&f.format, "format", "text", "the table's `FORMAT`: "+strings.Join(tableFormats, ", "))
	flags.BoolVar(&f.byInstance, "by-instance", false, "a row for each instance, not for each solver")
	jsonFlag(command, &f.asJSON)
	for _, kind := range chart.Kinds() {
		f.plots[kind] = flags.String(kind, "", "write the "+kind+" plot to `FILE`, .svg or .pdf")
	}
	return command
}

func (a *app) compare(ctx context.Context, db *repo.DB, f *compareFlags) error {
	switch {
	case f.Collection == "" && len(f.Experiments) == 0:
		return usagef("name a COLLECTION, or an --experiment")
	case !slices.Contains(tableFormats, f.format):
		return usage(text.Unknown("format", f.format, tableFormats))
	case math.IsNaN(f.MaxSlowdown) || f.MaxSlowdown < 1:
		return usagef("--max-slowdown must be at least 1")
	case checkShift(f.Shift) != nil:
		return checkShift(f.Shift)
	}
	if _, err := db.Experiments(ctx, f.Baseline, 0); err == nil && f.Baseline != "" && len(f.Experiments) > 0 {
		f.Experiments = append(f.Experiments, f.Baseline)
	}
	f.Experiments = distinct(f.Experiments)
	c, err := compare.Load(ctx, db, f.Query)
	if errors.Is(err, compare.ErrNoRuns) {
		return usage(err)
	} else if err != nil {
		return err
	}
	for _, warning := range c.Warnings {
		a.noticef("warning: %s", warning)
	}
	for kind, path := range f.plots {
		if *path != "" {
			if err := writeChart(*path, func() (*chart.Chart, error) { return chart.Of(c, kind) }); err != nil {
				return err
			}
		}
	}
	if err := a.printComparison(c, f); err != nil || len(c.Regressions) == 0 {
		return err
	}
	for _, r := range c.Regressions {
		a.noticef("%s: %s: %s", strings.TrimSuffix(r.Entrant+" on "+r.Instance, " on "), r.Kind, r.Detail)
	}
	return fmt.Errorf("%s against the baseline", text.Count(len(c.Regressions), "regression"))
}

func checkShift(shift float64) error {
	if shift > 0 && !math.IsInf(shift, 0) {
		return nil
	}
	return usagef("--shift must be a number above 0")
}

func distinct(names []string) (kept []string) {
	for _, name := range names {
		if !slices.Contains(kept, name) {
			kept = append(kept, name)
		}
	}
	return kept
}

func (a *app) printComparison(c *compare.Comparison, f *compareFlags) error {
	table := c.Summary(f.format == "csv")
	if f.byInstance {
		table = c.Detail()
	}
	switch {
	case (f.asJSON || f.format == "json") && f.byInstance:
		return a.printJSON(table)
	case f.asJSON || f.format == "json":
		return a.printJSON(c)
	case f.format == "csv":
		return table.WriteCSV(a.stdout)
	case f.format == "markdown":
		return table.WriteMarkdown(a.stdout)
	case f.format == "latex":
		return table.WriteLaTeX(a.stdout)
	}
	a.printTable("", table)
	a.printf("\n%s\n", c.Explanation())
	return nil
}

func writeChart(path string, draw func() (*chart.Chart, error)) error {
	plot, err := draw()
	var data []byte
	if err == nil {
		data, err = plot.Render(extension(path))
	}
	if err == nil {
		err = os.WriteFile(path, data, 0o644)
	}
	return usage(err)
}

func (a *app) plotCommand() *cobra.Command {
	var out string
	command := &cobra.Command{
		Use: "plot RUN…", Short: "Plot the objective and the bound of runs over time", Args: cobra.MinimumNArgs(1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: a.run(func(ctx context.Context, args []string) (err error) {
			runs := make([]*repo.Run, len(args))
			for i, argument := range args {
				if runs[i], err = a.loadRun(ctx, argument); err != nil {
					return err
				}
			}
			return a.wrote(out, writeChart(out, func() (*chart.Chart, error) { return chart.Trace(runs) }))
		}),
	}
	command.Flags().StringVar(&out, "out", "trace.svg", "the `FILE`, .svg or .pdf")
	return command
}

// wrote names a file that the user may not have named.
func (a *app) wrote(path string, err error) error {
	if err == nil {
		a.printf("Wrote %s.\n", path)
	}
	return err
}
