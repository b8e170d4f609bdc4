package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/search"
	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
)

// withDB adapts a command's function that needs the database.
func (a *app) withDB(do func(ctx context.Context, db *repo.DB, args []string) error) func(*cobra.Command, []string) error {
	return a.run(func(ctx context.Context, args []string) error {
		db, err := a.db(ctx)
		if err != nil {
			return err
		}
		return do(ctx, db, args)
	})
}

func (a *app) addSearchFlags(command *cobra.Command, filter *repo.InstanceFilter) {
	command.Flags().StringVar(&filter.Problem, "problem", "", "only instances of the problem with this `NAME`")
	command.Flags().StringSliceVar(&filter.Tags, "tag", nil, "only those with this `TAG`, their own or a collection's")
	command.Flags().StringVar(&filter.State, "state", "", "only those that are "+strings.Join(repo.States(), ", "))
	a.completeFlag(command, "problem", a.problemNames)
}

func (a *app) instancesCommand() *cobra.Command {
	var filter repo.InstanceFilter
	var asJSON bool
	command := &cobra.Command{
		Use: "instances [TERM…]", Short: "List and search stored instances",
		Long:    "List and search stored instances. A TERM is a part of the name, with * for anything,\nor a condition on a feature.",
		Example: "  optarium instances grid 'edges>1000' --state open --tag roads",
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, terms []string) error {
			if err := search.Apply(&filter, terms); err != nil {
				return usage(err)
			}
			instances, err := db.Instances(ctx, filter)
			if err != nil {
				return err
			}
			none := "No instances. `optarium import FILE` or `optarium collections install` stores some."
			if len(terms)+len(filter.Tags) > 0 || filter.Problem+filter.Collection+filter.State != "" {
				none = "No instance matches. `optarium instances` lists them all, with their features."
			}
			return list(a, asJSON, instances, none,
				[]string{"NAME", "PROBLEM", "INSTANCE", "BEST", "STATE", "FEATURES"}, func(i repo.Listed) []string {
					return []string{
						fmt.Sprintf("%s@%d", i.Name, i.Version), i.Problem, wording.ShortHash(i.Hash), wording.Number(i.Objective), wording.State(i.Best).Short,
						strings.Join(wording.Assignments(i.Features), " "),
					}
				})
		}),
	}
	a.addSearchFlags(command, &filter)
	command.Flags().StringVar(&filter.Collection, "collection", "", "only members of the collection with this `NAME`")
	command.Flags().BoolVar(&filter.AllVersions, "all", false, "also the earlier versions of each name")
	jsonFlag(command, &asJSON)
	return command
}

func (a *app) tagCommand() *cobra.Command {
	var remove bool
	command := &cobra.Command{
		Use: "tag INSTANCE TAG…", Short: "Tag a stored instance", Args: cobra.MinimumNArgs(2),
		ValidArgsFunction: a.completeWith(a.instanceNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			ref, err := db.Resolve(ctx, args[0])
			if err = cmp.Or(err, checkTags(args[1:])); err != nil {
				return err
			} else if remove {
				return db.Tag(ctx, ref.Name, nil, args[1:])
			}
			return db.Tag(ctx, ref.Name, args[1:], nil)
		}),
	}
	command.Flags().BoolVar(&remove, "remove", false, "take the tags off")
	return command
}

// bestObject is an instance's best known result.
type bestObject struct {
	repo.Listed
	Gap *float64 `json:"gap,omitzero"` // as a share of the objective
}

func (a *app) bestCommand() *cobra.Command {
	var filter repo.InstanceFilter
	var asJSON bool
	command := &cobra.Command{
		Use: "best [COLLECTION|INSTANCE]", Short: "Show the best known results: solution, bound, gap, and who found them when",
		Args: cobra.MaximumNArgs(1), ValidArgsFunction: a.completeWith(a.collectionNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) (err error) {
			if err := search.Apply(&filter, nil); err != nil {
				return usage(err)
			}
			if len(args) > 0 {
				if filter.Collection, filter.Ref, err = collectionOrInstance(ctx, db, args[0]); err != nil {
					return err
				}
			}
			instances, err := db.Instances(ctx, filter)
			if err != nil {
				return err
			}
			var objects []bestObject
			for _, i := range instances {
				objects = append(objects, bestObject{i, wording.Gap(i.Objective, i.Bound)})
			}
			return list(a, asJSON, objects, "No instances.", []string{"INSTANCE", "BEST", "BOUND", "GAP", "STATE", "RUN", "SOLVER", "BY", "FOUND", ""}, bestRow)
		}),
	}
	a.addSearchFlags(command, &filter)
	jsonFlag(command, &asJSON)
	return command
}

func bestRow(b bestObject) []string {
	bound, run, found, flag := wording.Number(b.Bound), "", "", ""
	if b.Bound != b.ProvedBound {
		bound += " (claimed)"
	}
	if b.FoundAt != nil {
		run, found = fmt.Sprint(b.Run), wording.LocalTime(*b.FoundAt)
	}
	if len(b.Contradicted) > 0 {
		flag = "contradicts the claims of runs " + strings.Trim(fmt.Sprint(b.Contradicted), "[]")
	}
	return []string{b.Name, wording.Number(b.Objective), bound, wording.Percent(b.Gap), wording.State(b.Best).Short, run, b.Solver, wording.Who(b.User, b.Author), found, flag}
}

// collectionOrInstance tells which of the two a reference means; a collection wins.
func collectionOrInstance(ctx context.Context, db *repo.DB, reference string) (collection string, instance *repo.Ref, err error) {
	if _, err := db.Collection(ctx, reference); !errors.Is(err, repo.ErrNotFound) {
		return reference, nil, err
	}
	ref, err := db.Resolve(ctx, reference)
	if errors.Is(err, repo.ErrNotFound) {
		err = fmt.Errorf("a collection or an instance %q is %w", reference, repo.ErrNotFound)
	}
	return "", &ref, err
}
