package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/optarium/optarium/host/internal/home"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

// storeTimeout keeps a frozen database from holding a result hostage. It grows with the run's size.
const storeTimeout, storeTimePerByte = 20 * time.Second, time.Microsecond

const rescueFormat = 1

// rescuedRun is the file that takes a run when the database cannot.
type rescuedRun struct {
	Format   int            `json:"optarium_run"`
	Instance *repo.Instance `json:"instance"`
	Run      *repo.Run      `json:"run"`
}

// store saves a run in the database, or failing that in a file, which the error then names.
func (a *app) store(ctx context.Context, in *repo.Instance, run *repo.Run) error {
	a.progress.showf("storing the result")
	size := len(in.Canonical) + len(in.Original) + len(run.Solution) + len(run.Certificate)
	ctx, cancel := context.WithTimeout(ctx, storeTimeout+time.Duration(size)*storeTimePerByte)
	defer cancel()
	err := a.save(ctx, in, run)
	if err != nil && ctx.Err() == nil { // a new connection brings the private cluster back
		a.disconnect()
		err = a.save(ctx, in, run)
	}
	if err == nil {
		return nil
	}
	a.disconnect()
	return rescued(in, run, err)
}

// rescued saves a run that could not be stored, and returns an error that says how to add it later.
func rescued(in *repo.Instance, run *repo.Run, cause error) error {
	path, err := rescue(in, run)
	if err != nil {
		return fmt.Errorf("the run could not be stored: %w\nnor saved to a file: %w", cause, err)
	}
	return fmt.Errorf("the run could not be stored: %w\nIt is saved in %s. When the database is back, add it with:\n  optarium db add '%s'", cause, path, path)
}

func (a *app) save(ctx context.Context, in *repo.Instance, run *repo.Run) error {
	db, err := a.db(ctx)
	if err != nil {
		return err
	}
	return db.SaveRun(ctx, in, run)
}

// disconnect does not wait, since closing a connection to a frozen server takes long.
func (a *app) disconnect() {
	if a.database != nil {
		go a.database.Close()
		a.database = nil
	}
}

func rescue(in *repo.Instance, run *repo.Run) (string, error) {
	unstored := *in
	unstored.Version = 0 // the file may go to another database
	data, err := marshal(rescuedRun{rescueFormat, &unstored, run})
	if err != nil {
		return "", err
	}
	var dirs []string
	if dir, err := home.Dir(); err == nil {
		dirs = append(dirs, filepath.Join(dir, "unsaved"))
	}
	var failures error
	for _, dir := range append(dirs, ".", os.TempDir()) {
		path := filepath.Join(dir, fmt.Sprintf("optarium-run-%s-%.6s.json", run.Started.Format("20060102-150405"), run.Key))
		if err = home.WriteFile(path, data); err == nil {
			return path, nil
		}
		failures = errors.Join(failures, err)
	}
	return "", failures
}

// addRescued stores a saved run, after checking its results again: a file is not taken on trust either.
func (a *app) addRescued(ctx context.Context, path string) error {
	data, err := a.readFile(ctx, path)
	if err != nil {
		return err
	}
	var file rescuedRun
	if json.Unmarshal(data, &file) != nil || file.Format != rescueFormat || file.Instance == nil || file.Run == nil {
		return &text.Error{File: path, Message: "is not a whole run as `optarium solve` saves it when the database fails"}
	}
	in, err := a.readInstance(ctx, path, file.Instance.Canonical, inputFlags{problem: file.Instance.Problem})
	if err != nil {
		return err
	} else if in.Hash != file.Instance.Hash || in.Hash != file.Run.Instance {
		return &text.Error{File: path, Message: "the instance does not have its recorded hash"}
	}
	if err := pipeline.Recheck(ctx, in.checker, in.wire(), file.Run); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	file.Instance.Version, file.Instance.Sense = 0, in.Sense
	if err := a.save(ctx, file.Instance, file.Run); err != nil {
		return err
	}
	a.printf("%s is stored as run %d, and can be deleted\n", path, file.Run.ID)
	return nil
}
