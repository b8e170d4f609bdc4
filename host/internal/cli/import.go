package cli

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

// storeFlags say how to file an instance.
type storeFlags struct {
	name, collection string
	credit           repo.Credit
	tags             []string
	asJSON           bool
}

func addStoreFlags(command *cobra.Command, f *storeFlags) {
	command.Flags().StringVar(&f.name, "name", "", "store the instance under this `NAME`")
	command.Flags().StringVar(&f.collection, "collection", "", "add to the collection with this `NAME`, which is created if need be")
	command.Flags().StringSliceVar(&f.tags, "tag", nil, "a `TAG` to search by")
	jsonFlag(command, &f.asJSON)
}

func addCreditFlags(command *cobra.Command, credit *repo.Credit) {
	command.Flags().StringVar(&credit.Source, "source", "", "where the data comes from")
	command.Flags().StringVar(&credit.Authors, "authors", "", "who made it")
	command.Flags().StringVar(&credit.Licence, "licence", "", "its licence")
}

func (f *storeFlags) check() error {
	return cmp.Or(checkName("name", f.name), checkName("collection", f.collection), checkTags(f.tags))
}

func checkTags(tags []string) error {
	if slices.Contains(tags, "") {
		return usagef("a tag may not be empty")
	}
	return nil
}

// imported is what became of one instance.
type imported struct {
	Name     string `json:"name"`
	Version  int    `json:"version"`
	Instance string `json:"instance"`
	Problem  string `json:"problem"`
	New      bool   `json:"new"` // whether the database lacked the instance, under any name
	Twin     string `json:"duplicate_of,omitempty"`
}

func (a *app) importCommand() *cobra.Command {
	var input inputFlags
	var f storeFlags
	command := &cobra.Command{
		Use:   "import FILE…",
		Short: "Store instances without solving them",
		Long: `Store instances without solving them. A directory stands for all files below it.
Each instance is named after its file. A name that is taken gets a new version,
and keeps the earlier ones. A bad file is reported and the others go in.`,
		Args: cobra.MinimumNArgs(1),
		RunE: a.run(func(ctx context.Context, paths []string) error { return a.importFiles(ctx, paths, input, &f) }),
	}
	a.addInputFlags(command, &input)
	addStoreFlags(command, &f)
	addCreditFlags(command, &f.credit)
	return command
}

func (a *app) importFiles(ctx context.Context, paths []string, input inputFlags, f *storeFlags) error {
	paths, err := expandDirectories(paths)
	if err != nil {
		return usage(err)
	} else if f.name != "" && len(paths) > 1 {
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
			in.Name += "-" + wording.ShortHash(in.Hash)
			a.noticef("%s has the same name as %s, so it is stored as %s", path, paths[first], in.Name)
		}
		firstWithName[in.Name] = i
		entry, err := a.saveInstance(ctx, in, repo.Collection{Name: f.collection}, f.tags...)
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

// expandDirectories replaces each directory by the files below it, without hidden ones.
func expandDirectories(arguments []string) (paths []string, err error) {
	for _, argument := range arguments {
		if info, err := os.Stat(argument); err != nil || !info.IsDir() {
			paths = append(paths, argument)
			continue
		}
		before := len(paths)
		err := fs.WalkDir(os.DirFS(argument), ".", func(name string, entry fs.DirEntry, err error) error {
			switch hidden := name != "." && entry.Name()[0] == '.'; {
			case hidden && entry.IsDir():
				return fs.SkipDir
			case err != nil || !hidden && entry.Type()&^fs.ModeSymlink == 0: // reading it will report the error
				paths = append(paths, filepath.Join(argument, name))
			}
			return nil
		})
		if err != nil || len(paths) == before {
			return nil, fmt.Errorf("%s holds no files", argument)
		}
	}
	return paths, nil
}

func (a *app) saveInstance(ctx context.Context, in instance, into repo.Collection, tags ...string) (imported, error) {
	db, err := a.db(ctx)
	if err == nil {
		err = in.describeFeatures(ctx)
	}
	if err != nil {
		return imported{}, err
	}
	saved, err := db.SaveInstance(ctx, in.Instance, into)
	if err == nil && len(tags) > 0 {
		err = db.Tag(ctx, in.Name, tags, nil)
	}
	return imported{in.Name, saved.Version, in.Hash, in.Problem, saved.NewInstance, saved.Twin}, err
}

func (a *app) listImported(stored []imported, asJSON bool) error {
	return list(a, asJSON, stored, "Nothing was stored.", []string{"NAME", "PROBLEM", "INSTANCE", ""}, func(i imported) []string {
		state := "already stored"
		if i.New {
			state = "new"
		} else if i.Twin != "" {
			state = "the same instance as " + i.Twin
		}
		return []string{fmt.Sprintf("%s@%d", i.Name, i.Version), i.Problem, wording.ShortHash(i.Instance), state}
	})
}
