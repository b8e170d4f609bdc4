package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

// storeFlags say how to file an instance.
type storeFlags struct {
	name, collection string
	credit           repo.Credit
	asJSON           bool
}

func addStoreFlags(command *cobra.Command, f *storeFlags) {
	command.Flags().StringVar(&f.name, "name", "", "store the instance under this `NAME`")
	command.Flags().StringVar(&f.collection, "collection", "", "add to the collection with this `NAME`, which is created if need be")
	jsonFlag(command, &f.asJSON)
}

func (f *storeFlags) check() error {
	return cmp.Or(checkName("name", f.name), checkName("collection", f.collection))
}

// imported is what became of one instance.
type imported struct {
	Name     string `json:"name"`
	Version  int    `json:"version"`
	Instance string `json:"instance"`
	Problem  string `json:"problem"`
	New      bool   `json:"new"` // whether the database lacked the instance, under any name
}

func (a *app) importCommand() *cobra.Command {
	var input inputFlags
	var f storeFlags
	command := &cobra.Command{
		Use:   "import FILE…",
		Short: "Store instances without solving them",
		Long: `Store instances without solving them. Each is named after its file. A name that is
taken gets a new version, and keeps the earlier ones. A bad file is reported and
the others go in.`,
		Args: cobra.MinimumNArgs(1),
		RunE: a.run(func(ctx context.Context, paths []string) error { return a.importFiles(ctx, paths, input, &f) }),
	}
	a.addInputFlags(command, &input)
	addStoreFlags(command, &f)
	command.Flags().StringVar(&f.credit.Source, "source", "", "where the data comes from")
	command.Flags().StringVar(&f.credit.Authors, "authors", "", "who made it")
	command.Flags().StringVar(&f.credit.Licence, "licence", "", "its licence")
	return command
}

func (a *app) importFiles(ctx context.Context, paths []string, input inputFlags, f *storeFlags) error {
	if f.name != "" && len(paths) > 1 {
		return usagef("--name takes one file, not %d", len(paths))
	} else if err := f.check(); err != nil {
		return err
	}
	var stored []imported
	firstWithName := map[string]int{}
	for i, path := range paths {
		in, err := a.loadFile(ctx, path, input)
		if err != nil && exitStatus(err) == exitUsage && len(paths) > 1 {
			a.noticef("%v", err)
			continue
		} else if err != nil {
			return err
		}
		in.Name, in.Credit = cmp.Or(f.name, in.Name), f.credit
		if first, taken := firstWithName[in.Name]; taken && paths[first] != path {
			// Otherwise the later file would push the earlier one out of the collection.
			in.Name += "-" + shortHash(in.Hash)
			a.noticef("%s has the same name as %s, so it is stored as %s", path, paths[first], in.Name)
		}
		firstWithName[in.Name] = i
		entry, err := a.saveInstance(ctx, in, repo.Collection{Name: f.collection})
		if err != nil {
			return err
		}
		stored = append(stored, entry)
	}
	if err := a.listImported(stored, f.asJSON); err != nil || len(stored) == len(paths) {
		return err
	}
	return usagef("%d of %s could not be read", len(paths)-len(stored), text.Count(len(paths), "file"))
}

func (a *app) saveInstance(ctx context.Context, in instance, into repo.Collection) (imported, error) {
	db, err := a.db(ctx)
	if err == nil {
		err = in.describeFeatures(ctx)
	}
	if err != nil {
		return imported{}, err
	}
	saved, err := db.SaveInstance(ctx, in.Instance, into)
	return imported{in.Name, saved.Version, in.Hash, in.Problem, saved.NewInstance}, err
}

func (a *app) listImported(stored []imported, asJSON bool) error {
	return list(a, asJSON, stored, "Nothing was stored.", []string{"NAME", "PROBLEM", "INSTANCE", ""}, func(i imported) []string {
		state := "already stored"
		if i.New {
			state = "new"
		}
		return []string{fmt.Sprintf("%s@%d", i.Name, i.Version), i.Problem, shortHash(i.Instance), state}
	})
}
