package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/home"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
)

// app holds what commands share. Each resource is opened when it is first needed.
type app struct {
	stdin      io.Reader
	stdout     io.Writer
	progress   *progress // owns stderr
	commandRan bool
	unwritten  error // the first failure of printf

	plugins  *catalog.Catalog
	database *repo.DB
	opening  chan opened // not nil while openEarly's result waits
	checkers map[string]*pipeline.Checker
}

func (a *app) close() {
	a.progress.hide()
	var closing sync.WaitGroup
	for _, checker := range a.checkers {
		closing.Go(checker.Close)
	}
	if a.database != nil {
		closing.Go(a.database.Close)
	}
	closing.Wait()
}

func (a *app) noticef(format string, args ...any) {
	a.progress.println("optarium: " + printable(fmt.Sprintf(format, args...)))
}

// printf writes for a person. What it is given may come from a plugin or a file.
func (a *app) printf(format string, args ...any) {
	a.progress.hide()
	_, err := io.WriteString(a.stdout, printable(fmt.Sprintf(format, args...)))
	a.unwritten = cmp.Or(a.unwritten, err)
}

func (a *app) catalog(ctx context.Context) (*catalog.Catalog, error) {
	if a.plugins != nil {
		return a.plugins, nil
	}
	dir, err := home.Dir()
	if err == nil {
		a.plugins, err = catalog.Discover(ctx, dir)
	}
	if err != nil {
		return nil, err
	}
	for _, plugin := range a.plugins.Plugins {
		if plugin.Err != nil {
			a.noticef("the plugin %s is broken, and left out: %v", plugin.Path, plugin.Err)
		}
	}
	return a.plugins, nil
}

func (a *app) checker(ctx context.Context, problem string) (*pipeline.Checker, error) {
	if checker := a.checkers[problem]; checker != nil {
		return checker, nil
	}
	plugins, err := a.catalog(ctx)
	if err != nil {
		return nil, err
	}
	definition, err := plugins.Problem(problem)
	if err != nil {
		return nil, usage(err)
	}
	if a.checkers == nil {
		a.checkers = map[string]*pipeline.Checker{}
	}
	a.checkers[problem] = &pipeline.Checker{Problem: definition}
	return a.checkers[problem], nil
}

func (a *app) location() (repo.Location, error) {
	dir, err := home.Dir()
	return repo.Location{URL: os.Getenv("OPTARIUM_DATABASE_URL"), Home: dir, Notice: func(s string) { a.noticef("%s", s) }}, err
}

// openEarly connects while other work goes on. It creates no database: bad input should leave no trace.
func (a *app) openEarly(ctx context.Context) {
	if at, err := a.location(); err == nil && at.Exists() {
		a.opening = make(chan opened, 1)
		go func(result chan<- opened) {
			db, err := repo.Open(ctx, at)
			result <- opened{db, err}
		}(a.opening)
	}
}

type opened struct {
	db  *repo.DB
	err error
}

func (a *app) db(ctx context.Context) (*repo.DB, error) {
	if a.opening != nil {
		result := <-a.opening
		a.database, a.opening = result.db, nil
		return result.db, result.err
	} else if a.database != nil {
		return a.database, nil
	}
	at, err := a.location()
	if err == nil {
		a.database, err = repo.Open(ctx, at)
	}
	return a.database, err
}
