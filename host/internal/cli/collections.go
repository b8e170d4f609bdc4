package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

func (a *app) collectionsCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "collections", Aliases: []string{"collection"}, Short: "List and curate collections of instances", Args: cobra.NoArgs,
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, _ []string) error {
			collections, err := db.Collections(ctx)
			if err != nil {
				return err
			}
			return list(a, asJSON, collections, "No collections. `optarium collections install` adds the plugins' own.",
				[]string{"NAME", "INSTANCES", "DIGEST", "TAGS", "DESCRIPTION"}, func(c repo.Collection) []string {
					return []string{c.Reference(), fmt.Sprint(c.Instances), wording.ShortHash(c.Digest), strings.Join(c.Tags, ","), c.Description}
				})
		}),
	}
	jsonFlag(command, &asJSON)
	for _, sub := range []*cobra.Command{
		a.showCollectionCommand(), a.describeCollectionCommand(), a.diffCollectionsCommand(), a.exportCollectionCommand(),
		{Use: "add NAME INSTANCE…", Short: "Put stored instances into a collection", Args: cobra.MinimumNArgs(2), RunE: a.withDB(addMembers)},
		{Use: "remove NAME INSTANCE…", Short: "Take instances out of a collection; they stay stored", Args: cobra.MinimumNArgs(2), RunE: a.withDB(removeMembers)},
		{Use: "freeze NAME", Short: "Make an immutable version, NAME@N, with a digest to cite", Args: cobra.ExactArgs(1), RunE: a.withDB(a.freeze)},
	} {
		sub.ValidArgsFunction = a.completeWith(a.collectionNames, cobra.ShellCompDirectiveNoFileComp)
		command.AddCommand(sub)
	}
	command.AddCommand(a.importCollectionCommand(), &cobra.Command{
		Use: "install [NAME…]", Short: "Store the curated collections that plugins ship: those named, or all",
		ValidArgsFunction: cobra.NoFileCompletions, RunE: a.run(a.installCollections),
	})
	return command
}

func checkUnfrozen(name string) error {
	if strings.Contains(name, "@") {
		return usagef("%s: a frozen version cannot be changed", name)
	} else if name == "" {
		return usagef("a collection needs a name")
	}
	return checkName("collection", name)
}

func (a *app) describeCollectionCommand() *cobra.Command {
	var given repo.Collection
	command := &cobra.Command{Use: "describe NAME", Aliases: []string{"create"}, Short: "Create a collection, or change its description, tags or credit", Args: cobra.ExactArgs(1)}
	command.RunE = a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
		if err := checkUnfrozen(args[0]); err != nil {
			return err
		}
		c, err := db.Collection(ctx, args[0])
		if err != nil && !errors.Is(err, repo.ErrNotFound) {
			return err
		}
		c.Name = args[0]
		for flag, field := range map[string][2]*string{
			"description": {&c.Description, &given.Description}, "source": {&c.Source, &given.Source},
			"authors": {&c.Authors, &given.Authors}, "licence": {&c.Licence, &given.Licence},
		} {
			if command.Flags().Changed(flag) {
				*field[0] = *field[1]
			}
		}
		if command.Flags().Changed("tag") {
			c.Tags = given.Tags
		}
		if err = db.DescribeCollection(ctx, c); err == nil {
			a.printTable("", collectionFacts(c))
		}
		return err
	})
	command.Flags().StringVar(&given.Description, "description", "", "what it is for")
	command.Flags().StringSliceVar(&given.Tags, "tag", nil, "its `TAG`s, in place of the earlier ones")
	addCreditFlags(command, &given.Credit)
	return command
}

func collectionFacts(c repo.Collection) (f wording.Facts) {
	f.Add("collection", c.Reference()+", "+text.Count(c.Instances, "instance"))
	f.Add("digest", c.Digest)
	f.Add("description", c.Description)
	f.Add("tags", strings.Join(c.Tags, ", "))
	f.Add("source", c.Source)
	f.Add("authors", c.Authors)
	f.Add("licence", c.Licence)
	return f
}

// loadCollection returns a collection and its members.
func loadCollection(ctx context.Context, db *repo.DB, reference string) (repo.Collection, []repo.Member, error) {
	c, err := db.Collection(ctx, reference)
	if err != nil {
		return c, nil, err
	}
	members, err := db.Members(ctx, c)
	return c, members, err
}

func (a *app) showCollectionCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "show NAME[@VERSION]", Short: "Show a collection with its members", Args: cobra.ExactArgs(1),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			c, members, err := loadCollection(ctx, db, args[0])
			if err != nil {
				return err
			} else if asJSON {
				return a.printJSON(struct {
					repo.Collection
					Members []repo.Member `json:"members"`
				}{c, members})
			}
			a.printTable("", collectionFacts(c))
			a.printf("\n")
			return list(a, false, members, "It has no members.", []string{"NAME", "PROBLEM", "INSTANCE"},
				func(m repo.Member) []string { return []string{m.String(), m.Problem, wording.ShortHash(m.Hash)} })
		}),
	}
	jsonFlag(command, &asJSON)
	return command
}

func addMembers(ctx context.Context, db *repo.DB, args []string) (err error) {
	if err := checkUnfrozen(args[0]); err != nil {
		return err
	}
	refs := make([]repo.Ref, len(args)-1)
	for i, reference := range args[1:] {
		if refs[i], err = db.Resolve(ctx, reference); err != nil {
			return err
		}
	}
	return db.AddMembers(ctx, args[0], refs)
}

func removeMembers(ctx context.Context, db *repo.DB, args []string) error {
	err := checkUnfrozen(args[0])
	for _, reference := range args[1:] {
		if name, _, _ := strings.Cut(reference, "@"); err == nil {
			err = db.RemoveMember(ctx, args[0], name)
		}
	}
	return err
}

func (a *app) freeze(ctx context.Context, db *repo.DB, args []string) error {
	if err := checkUnfrozen(args[0]); err != nil {
		return err
	}
	c, members, err := loadCollection(ctx, db, args[0])
	if err != nil {
		return err
	} else if len(members) == 0 {
		return usagef("%s has no members", c.Name)
	}
	var refs []repo.Ref
	for _, member := range members {
		refs = append(refs, member.Ref)
	}
	if c, err = db.Freeze(ctx, c, refs); err == nil {
		a.printTable("", collectionFacts(c))
	}
	return err
}

type difference struct {
	Name   string `json:"name"`
	Change string `json:"change"`
	Before string `json:"before,omitempty"`
	After  string `json:"after,omitempty"`
}

func (a *app) diffCollectionsCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "diff OLD NEW", Short: "Compare the members of two collections or versions", Args: cobra.ExactArgs(2),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			hashes := map[string][2]string{}
			for side, reference := range args {
				_, members, err := loadCollection(ctx, db, reference)
				if err != nil {
					return err
				}
				for _, member := range members {
					pair := hashes[member.Name]
					pair[side] = member.Hash
					hashes[member.Name] = pair
				}
			}
			var differences []difference
			for _, name := range slices.Sorted(maps.Keys(hashes)) {
				switch before, after := hashes[name][0], hashes[name][1]; {
				case before == "":
					differences = append(differences, difference{name, "added", before, after})
				case after == "":
					differences = append(differences, difference{name, "removed", before, after})
				case before != after:
					differences = append(differences, difference{name, "changed", before, after})
				}
			}
			return list(a, asJSON, differences, "They have the same members.", []string{"NAME", "CHANGE", args[0], args[1]},
				func(d difference) []string {
					return []string{d.Name, d.Change, wording.ShortHash(d.Before), wording.ShortHash(d.After)}
				})
		}),
	}
	jsonFlag(command, &asJSON)
	return command
}
