package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

func (a *app) generateCommand() *cobra.Command {
	var f storeFlags
	var params keyValues
	var seed int64
	var out string
	command := &cobra.Command{
		Use:   "generate PROBLEM GENERATOR",
		Short: "Make an instance, and store it or write it to a file",
		Long:  "Make an instance, and store it with its generator, parameters and seed.\n`optarium problems PROBLEM` lists the generators.",
		Args:  cobra.ExactArgs(2), ValidArgsFunction: a.completeWith(a.problemNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.run(func(ctx context.Context, args []string) error {
			if out != "" && (f.name != "" || f.collection != "") {
				return usagef("--out stores nothing, so --name and --collection do not go with it")
			} else if err := cmp.Or(checkSeed(seed), f.check()); err != nil {
				return err
			}
			checker, err := a.checker(ctx, args[0])
			if err != nil {
				return err
			}
			in, err := a.generate(ctx, checker, args[1], params, seed)
			if err != nil {
				return err
			} else if out != "" {
				return a.writeOut(ctx, in, nil, out)
			}
			in.Name = cmp.Or(f.name, in.Name)
			entry, err := a.saveInstance(ctx, in, repo.Collection{Name: f.collection}, f.tags...)
			if err != nil {
				return err
			}
			return a.listImported([]imported{entry}, f.asJSON)
		}),
	}
	addStoreFlags(command, &f)
	command.Flags().Var(&params, "param", "a parameter of the generator")
	command.Flags().Int64Var(&seed, "seed", 0, "the generator's random seed")
	command.Flags().StringVar(&out, "out", "", "write the instance to `FILE`, or - for stdout, and store nothing")
	return command
}

func (a *app) generate(ctx context.Context, checker *pipeline.Checker, generator string, params map[string]string, seed int64) (instance, error) {
	a.progress.showf("generating")
	problem := checker.Problem
	in, err := a.receiveInstance(ctx, checker, func(c *protocol.Client) (*protocol.InstanceReply, error) {
		return c.Generate(ctx, &protocol.GenerateRequest{Problem: problem.GetName(), Generator: generator, Params: params, Seed: uint64(seed)})
	})
	if err != nil {
		return in, err
	}
	in.Name = storableName(strings.Join(slices.Concat([]string{problem.GetName() + "-" + generator}, wording.Assignments(params), []string{fmt.Sprint("seed=", seed)}), ","))
	in.Origin = repo.Origin{Generator: generator, Seed: &seed}
	for _, g := range problem.GetGenerators() {
		if g.GetName() == generator { // defaults are recorded too, since they may change
			in.Origin.Params, err = sdk.ResolveParams(sdk.ParamsOf(g.GetParams()), params)
		}
	}
	return in, err
}
