package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/spf13/cobra"
	"golang.org/x/sys/unix"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

// outputFlags say how to show a result.
type outputFlags struct {
	asJSON, full bool
	out          []string
	artifacts    string
}

func addOutputFlags(command *cobra.Command, f *outputFlags) {
	jsonFlag(command, &f.asJSON)
	command.Flags().BoolVar(&f.full, "full", false, "spell out the whole solution, not just its start")
	command.Flags().StringArrayVar(&f.out, "out", nil, "save the result in `FILE`: as JSON, or in one of the problem's formats such as .csv or .svg")
	command.Flags().StringVar(&f.artifacts, "artifacts", "", "save the files that the solver produced in `DIR`")
}

// checkTargets refuses, before any work is done, a file that could not be written after it.
func (f *outputFlags) checkTargets(problem *catalog.Problem) error {
	for _, path := range f.out {
		format := extension(path)
		if slices.Contains([]string{"csv", "tsv", "svg", "pdf", "png", "xlsx"}, format) && !slices.Contains(problem.GetExportFormats(), format) {
			return usagef("--out %s: results of %s can be saved as %s", path, problem.GetName(), strings.Join(append([]string{"json"}, problem.GetExportFormats()...), ", "))
		}
		target := path
		if info, err := os.Stat(path); err != nil {
			target = filepath.Dir(path)
		} else if info.IsDir() {
			return usagef("--out %s: is a directory", path)
		}
		if err := unix.Access(target, unix.W_OK); err != nil {
			return usagef("--out %s: %v", path, err)
		}
	}
	return nil
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// present shows a run and writes the files that were asked for. One failure does not stop the rest.
func (a *app) present(ctx context.Context, in instance, run *repo.Run, f *outputFlags, withProvenance bool) error {
	var failures []error
	for _, path := range f.out {
		failures = append(failures, a.writeFile(ctx, path, in, pipeline.ClaimOf(run), func() ([]byte, error) { return pipeline.RunJSON(run) }))
	}
	if f.artifacts != "" {
		failures = append(failures, a.writeArtifacts(f.artifacts, run))
	}
	if f.asJSON {
		return errors.Join(append(failures, a.printMarshalled(pipeline.RunJSON(run)))...)
	}
	a.explain(ctx, in, pipeline.ClaimOf(run), sdk.Verified(run.Verified), f.full)
	facts := wording.ResultFacts(run)
	if withProvenance {
		facts = append(facts, wording.ProvenanceFacts(run, false)...)
	}
	a.printTable("", facts)
	return errors.Join(failures...)
}

// writeFile exports in the format that the extension names, if the problem has it, and otherwise writes JSON.
func (a *app) writeFile(ctx context.Context, path string, in instance, claim *protocol.Claim, asJSON func() ([]byte, error)) error {
	produce := asJSON
	if format := extension(path); in.checker != nil && slices.Contains(in.checker.Problem.GetExportFormats(), format) {
		produce = func() ([]byte, error) {
			return pipeline.Ask(ctx, in.checker, func(c *protocol.Client) ([]byte, error) { return c.Export(ctx, in.wire(), claim, format) })
		}
	}
	data, err := produce()
	if err == nil {
		err = os.WriteFile(path, data, 0o644)
	}
	if err != nil {
		return fmt.Errorf("--out %s: %w", path, err)
	}
	return nil
}

func (a *app) writeArtifacts(dir string, run *repo.Run) error {
	if len(run.Artifacts) == 0 {
		a.noticef("the solver produced no artifacts")
		return nil
	}
	err := os.MkdirAll(dir, 0o755)
	for name, data := range run.Artifacts {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, filepath.Base(name)), data, 0o644))
	}
	return err
}

// explain prints the answer in the problem's words, if its plugin is at hand.
func (a *app) explain(ctx context.Context, in instance, claim *protocol.Claim, verified sdk.Verified, full bool) {
	if in.checker == nil {
		return
	}
	items := 8
	if full {
		items = math.MaxInt32
	}
	words, err := pipeline.Ask(ctx, in.checker, func(c *protocol.Client) (string, error) { return c.Explain(ctx, in.wire(), claim, items) })
	if err != nil {
		a.noticef("the answer cannot be put into words: %v", err)
	} else if words = strings.TrimRight(words, "\n"); words != "" {
		if verified == sdk.VerifiedNone && claim.GetStatus() != string(sdk.Unknown) {
			words = "Claimed, but not confirmed:\n" + words
		}
		a.printf("%s\n\n", strings.ReplaceAll(words, "\n", "\n  "))
	}
}
