package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

func (a *app) instancesCommand() *cobra.Command {
	var filter repo.InstanceFilter
	var asJSON bool
	command := &cobra.Command{
		Use: "instances", Short: "List stored instances with their best known results", Args: cobra.NoArgs,
		RunE: a.run(func(ctx context.Context, _ []string) error {
			db, err := a.db(ctx)
			if err != nil {
				return err
			}
			instances, err := db.Instances(ctx, filter)
			if err != nil {
				return err
			}
			return list(a, asJSON, instances, "No instances. `optarium import FILE` stores one.",
				[]string{"NAME", "PROBLEM", "INSTANCE", "BEST", "STATE", "FEATURES"}, instanceRow)
		}),
	}
	command.Flags().StringVar(&filter.Problem, "problem", "", "only instances of the problem with this `NAME`")
	command.Flags().StringVar(&filter.Collection, "collection", "", "only members of the collection with this `NAME`")
	command.Flags().BoolVar(&filter.AllVersions, "all", false, "also the earlier versions of each name")
	jsonFlag(command, &asJSON)
	a.completeFlag(command, "problem", a.problemNames)
	return command
}

func instanceRow(i repo.Listed) []string {
	state := i.Status + ", claimed"
	switch {
	case i.Proved:
		state = i.Status + ", proved"
	case i.Status == string(sdk.Unknown):
		state = "unsolved"
	case i.Status == string(sdk.Feasible):
		state = "open" + gap(i.Objective, cmp.Or(i.ClaimedBound, i.ProvedBound))
	}
	return []string{
		fmt.Sprintf("%s@%d", i.Name, i.Version), i.Problem, shortHash(i.Hash), displayNumber(i.Objective), state,
		strings.Join(assignments(i.Features), " "),
	}
}

func (a *app) collectionsCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "collections", Short: "List collections, or install the plugins' own", Args: cobra.NoArgs,
		RunE: a.run(func(ctx context.Context, _ []string) error {
			db, err := a.db(ctx)
			if err != nil {
				return err
			}
			collections, err := db.Collections(ctx)
			if err != nil {
				return err
			}
			return list(a, asJSON, collections, "No collections. `optarium collections install` adds the plugins' own.",
				[]string{"NAME", "INSTANCES", "DESCRIPTION"},
				func(c repo.Collection) []string { return []string{c.Name, fmt.Sprint(c.Instances), c.Description} })
		}),
	}
	jsonFlag(command, &asJSON)
	command.AddCommand(&cobra.Command{
		Use: "install [NAME…]", Short: "Store the curated collections that plugins ship: those named, or all",
		ValidArgsFunction: cobra.NoFileCompletions, RunE: a.run(a.installCollections),
	})
	return command
}

func (a *app) installCollections(ctx context.Context, wanted []string) error {
	plugins, err := a.catalog(ctx)
	if err != nil {
		return err
	}
	var offered []string
	for _, problem := range plugins.Problems() {
		for _, collection := range problem.GetCollections() {
			offered = append(offered, collection.GetName())
		}
	}
	for _, name := range wanted {
		if !slices.Contains(offered, name) {
			return usage(text.Unknown("collection", name, slices.Compact(offered)))
		}
	}
	for _, problem := range plugins.Problems() {
		for _, collection := range problem.GetCollections() {
			if len(wanted) > 0 && !slices.Contains(wanted, collection.GetName()) {
				continue
			}
			if err := a.installCollection(ctx, problem.GetName(), collection); err != nil {
				return err
			}
			a.printf("%s: %s of %s\n", collection.GetName(), text.Count(len(collection.GetMembers()), "instance"), problem.GetName())
		}
	}
	return nil
}

func (a *app) installCollection(ctx context.Context, problem string, collection *protocol.CollectionInfo) error {
	checker, err := a.checker(ctx, problem)
	if err != nil {
		return err
	}
	for _, member := range collection.GetMembers() {
		in, err := a.makeMember(ctx, checker, member)
		if err == nil {
			in.Name, in.Credit.Source = storableName(member.GetName()), "the plugin "+checker.Problem.Checker.Description.GetName()
			_, err = a.saveInstance(ctx, in, repo.Collection{Name: storableName(collection.GetName()), Description: collection.GetSummary()})
		}
		if err != nil {
			return fmt.Errorf("%s of the collection %s: %w", member.GetName(), collection.GetName(), err)
		}
	}
	return nil
}

func (a *app) makeMember(ctx context.Context, checker *pipeline.Checker, member *protocol.CollectionMember) (instance, error) {
	if member.GetGenerator() != "" {
		return a.generate(ctx, checker, member.GetGenerator(), member.GetParams(), int64(member.GetSeed()))
	}
	return a.readInstance(ctx, member.GetName()+".json", []byte(member.GetJson()), inputFlags{problem: checker.Problem.GetName()})
}
