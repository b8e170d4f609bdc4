// Package cli is the command line.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

// The exit statuses.
const (
	exitAnswer  = 0
	exitFailure = 1 // the run failed or the result was rejected
	exitUsage   = 2 // or bad input
	exitLimit   = 3 // a limit came before any answer
)

// Main runs a command and returns its exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the host at once
	a := &app{stdin: stdin, stdout: stdout, progress: newProgress(stderr)}
	defer a.close()
	root := a.rootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(ctx)
	if err = cmp.Or(err, a.unwritten); err == nil {
		return exitAnswer
	}
	if exit, ok := errors.AsType[*exitError](err); !ok || exit.err != nil {
		if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
			err = errors.New("interrupted")
		}
		a.noticef("%v", err)
	}
	if repo.IsDenied(err) {
		a.noticef("your level in this database does not allow that; an admin can raise it with `optarium db grant USER LEVEL`, and a reader solves with --no-store")
	}
	if !a.commandRan {
		a.noticef("see `%s --help`", command.CommandPath())
		return exitUsage
	}
	return exitStatus(err)
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "optarium",
		Short: "Solve combinatorial problems with plugins, check every answer, and keep the record",
		Long: `Optarium solves combinatorial problems with plugins, has every answer checked
exactly in another process, and stores it with its provenance in PostgreSQL.

Environment:
  OPTARIUM_HOME          the private database, installed plugins and caches
  OPTARIUM_DATABASE_URL  a team's database, in place of the private one
  OPTARIUM_PLUGIN_PATH   further directories of plugins

Exit status: 0 an answer, 1 a failed run or a rejected result, 2 bad usage or
bad input, 3 a limit came before any answer.`,
		Version: version(), SilenceErrors: true, SilenceUsage: true,
	}
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Solving:", []*cobra.Command{a.solveCommand(), a.checkCommand(), a.streamCommand()}},
		{"Instances:", []*cobra.Command{a.importCommand(), a.generateCommand(), a.instancesCommand(), a.tagCommand(), a.collectionsCommand(), a.exportCommand()}},
		{"Batches:", []*cobra.Command{a.runCommand(), a.workerCommand(), a.experimentsCommand()}},
		{"Results:", []*cobra.Command{
			a.bestCommand(), a.runsCommand(), a.showCommand(), a.historyCommand(),
			a.submitCommand(), a.retractCommand(), a.replayCommand(), a.verifyCommand(),
		}},
		{"Reports:", []*cobra.Command{a.compareCommand(), a.plotCommand(), a.drawCommand(), a.reportCommand(), a.serveCommand()}},
		{"Set-up:", []*cobra.Command{a.problemsCommand(), a.solversCommand(), a.pluginCommand(), a.dbCommand(), a.doctorCommand(), a.versionCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, command := range group.commands {
			command.GroupID = group.title
			root.AddCommand(command)
		}
	}
	return root
}

// run adapts a command's function. An error from before it is called is one of usage.
func (a *app) run(do func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		a.commandRan = true
		return do(command.Context(), args)
	}
}

// group returns a command that only holds others.
func group(use, short string, commands ...*cobra.Command) *cobra.Command {
	command := &cobra.Command{Use: use, Short: short, Args: cobra.NoArgs, RunE: func(c *cobra.Command, _ []string) error { return c.Help() }}
	command.AddCommand(commands...)
	return command
}

// exitError carries an exit status. Without an error, all has been said already.
type exitError struct {
	status int
	err    error
}

func (e *exitError) Error() string { return fmt.Sprint(e.err) }
func (e *exitError) Unwrap() error { return e.err }

// usage marks an error, if there is one, as the user's.
func usage(err error) error {
	if err == nil {
		return nil
	}
	return &exitError{exitUsage, err}
}

func usagef(format string, args ...any) error { return usage(fmt.Errorf(format, args...)) }

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exitError](err); ok {
		return exit.status
	}
	_, badInput := errors.AsType[*text.Error](err)
	_, noSolver := errors.AsType[*pipeline.NoSolverError](err)
	if badInput || noSolver || errors.Is(err, repo.ErrNotFound) {
		return exitUsage
	}
	return exitFailure
}
