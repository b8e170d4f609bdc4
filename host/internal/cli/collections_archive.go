package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/archive"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/text"
)

// writeWhole lets write fill a file that gets its name only when it is complete.
func writeWhole(path string, write func(io.Writer) error) error {
	draft, err := os.CreateTemp(filepath.Dir(path), ".optarium-*")
	if err != nil {
		return usagef("cannot write %s: %v", path, errors.Unwrap(err))
	}
	if err = errors.Join(write(draft), draft.Chmod(0o644), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
	}
	return err
}

func (a *app) exportCollectionCommand() *cobra.Command {
	var out string
	var withResults bool
	command := &cobra.Command{
		Use: "export NAME[@VERSION]", Short: "Write a collection as a zip archive of plain files", Args: cobra.ExactArgs(1),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			c, err := db.Collection(ctx, args[0])
			if err != nil {
				return err
			}
			path := cmp.Or(out, c.Reference()+".zip")
			a.progress.showf("writing %s", path)
			var index archive.Index
			if err := writeWhole(path, func(w io.Writer) (err error) {
				index, err = archive.Write(ctx, w, db, c, withResults)
				return err
			}); err != nil {
				return err
			}
			runs := 0
			for _, member := range index.Members {
				runs += len(member.Runs)
			}
			a.printf("%s holds %s and %s.\n", path, text.Count(len(index.Members), "instance"), text.Count(runs, "run"))
			return nil
		}),
	}
	command.Flags().StringVar(&out, "out", "", "the archive's `FILE` (default: NAME.zip)")
	command.Flags().BoolVar(&withResults, "results", false, "add all runs on its instances")
	return command
}

func (a *app) importCollectionCommand() *cobra.Command {
	var name string
	command := &cobra.Command{
		Use: "import ARCHIVE", Short: "Store an archive's collection, checking every hash and every result again", Args: cobra.ExactArgs(1),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			r, err := archive.Open(args[0])
			if err != nil {
				return err
			}
			defer func() { _ = r.Close() }()
			r.Collection.Name = cmp.Or(name, r.Collection.Name)
			if err := checkUnfrozen(r.Collection.Name); err != nil {
				return err
			}
			return a.importArchive(ctx, db, r)
		}),
	}
	command.Flags().StringVar(&name, "name", "", "store the collection under this `NAME` (default: its own)")
	return command
}

func (a *app) importArchive(ctx context.Context, db *repo.DB, r *archive.Reader) error {
	c := r.Collection
	into := repo.Collection{Name: c.Name}
	if _, err := db.Collection(ctx, c.Name); errors.Is(err, repo.ErrNotFound) {
		if err := db.DescribeCollection(ctx, c); err != nil {
			return err
		}
	} else if c.Version > 0 {
		into.Name = "" // an old version must not undo later curation
	}
	var refs []repo.Ref
	runs, faults := 0, 0
	tolerate := func(err error) error {
		if _, rejected := errors.AsType[*sdk.Rejection](err); !rejected && (err == nil || exitStatus(err) != exitUsage && !repo.IsRefusal(err)) {
			return err
		}
		faults++
		a.noticef("%v", err)
		return nil
	}
	for _, member := range r.Members {
		a.progress.showf("importing %s", member.Name)
		in, err := a.importMember(ctx, r, member, into)
		if err != nil {
			if err = tolerate(err); err != nil {
				return err
			}
			continue
		}
		refs = append(refs, repo.Ref{Name: in.Name, Version: in.Version})
		for _, dir := range member.Runs {
			if err = a.importRun(ctx, db, r, dir, in); err == nil {
				runs++
			} else if err = tolerate(err); err != nil {
				return err
			}
		}
	}
	if c.Version > 0 && len(refs) == len(r.Members) {
		if _, err := db.Freeze(ctx, c, refs); err != nil {
			return fmt.Errorf("%w; import it under another --name", err)
		}
	}
	a.printf("%s: %s and %s, each checked again.\n", c.Reference(), text.Count(len(refs), "instance"), text.Count(runs, "run"))
	if faults > 0 {
		return fmt.Errorf("%s of the archive left out", text.Count(faults, "part"))
	}
	return nil
}

func (a *app) importMember(ctx context.Context, r *archive.Reader, member archive.Member, into repo.Collection) (instance, error) {
	data, err := r.File(member.File)
	if err != nil {
		return instance{}, err
	}
	in, err := a.readInstance(ctx, member.File, data, inputFlags{problem: member.Problem})
	if err != nil {
		return in, err
	} else if in.Hash != member.Hash || member.Name == "" || storableName(member.Name) != member.Name {
		return in, &text.Error{File: member.File, Message: "does not have the hash, or a valid name, as the archive's index says"}
	}
	if in.Original, err = r.File(member.Original); err != nil {
		return in, err
	}
	in.Name, in.Origin, in.Credit = member.Name, member.Origin, member.Credit
	entry, err := a.saveInstance(ctx, in, into, member.Tags...)
	in.Version = entry.Version
	return in, err
}

func (a *app) importRun(ctx context.Context, db *repo.DB, r *archive.Reader, dir string, in instance) error {
	run, err := r.Run(dir)
	if err != nil {
		return err
	}
	if run.Origin != repo.Submitted {
		run.Origin = repo.Imported
	}
	// A retracted run may well be false, and counts for nothing.
	if run.Retracted == "" {
		err = pipeline.Recheck(ctx, in.checker, in.wire(), run)
	}
	if err == nil {
		err = db.SaveRun(ctx, in.Instance, run)
	}
	if err != nil {
		return fmt.Errorf("%s (%s on %s): %w", dir, run.Solver, in.Name, err)
	} else if run.Retracted == "" {
		return nil
	}
	// A retraction cannot be undone, so an archive does not get to withdraw a run that was here before.
	here, err := db.Run(ctx, run.ID)
	if err == nil && here.Retracted == "" {
		a.noticef("run %d still counts here, but the archive has it retracted (%s); `optarium retract %d` withdraws it", run.ID, run.Retracted, run.ID)
	}
	return err
}
