package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/home"
	"github.com/optarium/optarium/host/internal/link"
	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

// checkup is one thing that `doctor` looked at.
type checkup struct {
	What   string `json:"what"`
	OK     bool   `json:"ok"`
	Detail string `json:"detail"` // for a fault, also how to mend it
}

func checked(what, fine string, fault error) checkup {
	if fault != nil {
		return checkup{what, false, fault.Error()}
	}
	return checkup{what, true, fine}
}

func (a *app) doctorCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "doctor", Short: "Say what is missing or broken, and how to mend it", Args: cobra.NoArgs,
		RunE: a.run(func(ctx context.Context, _ []string) error {
			dir, err := home.Dir()
			if err != nil {
				return err
			}
			a.progress.showf("looking")
			return a.reportCheckups(slices.Concat(a.checkDatabase(ctx, dir), checkPlugins(ctx, dir)), asJSON)
		}),
	}
	jsonFlag(command, &asJSON)
	return command
}

func (a *app) reportCheckups(checkups []checkup, asJSON bool) (err error) {
	var report wording.Facts
	faults := 0
	for _, c := range checkups {
		mark := "ok     "
		if !c.OK {
			mark, faults = "FAULT  ", faults+1
		}
		report.Add(mark+c.What, c.Detail)
	}
	if asJSON {
		err = a.printJSON(checkups)
	} else {
		a.printTable("", report)
	}
	if err == nil && faults > 0 {
		err = fmt.Errorf("%s found", text.Count(faults, "fault"))
	}
	return err
}

func (a *app) checkDatabase(ctx context.Context, dir string) (checkups []checkup) {
	if unsaved, _ := filepath.Glob(filepath.Join(dir, "unsaved", "*.json")); len(unsaved) > 0 {
		checkups = append(checkups, checked("unsaved runs", "", fmt.Errorf("%s in %s; store them with `optarium db add`, then delete them",
			text.Count(len(unsaved), "file"), filepath.Dir(unsaved[0]))))
	}
	at, err := a.location()
	if err == nil && at.IsPrivate() {
		if err = at.CheckServer(); err != nil || !at.Exists() {
			return append(checkups, checked("PostgreSQL", "installed; the private database will be made in "+dir+" when it is first needed", err))
		}
	}
	schema, err := repo.Inspect(ctx, at)
	url, _ := at.PublicURL() // a malformed one has failed above
	if checkups = append(checkups, checked("PostgreSQL", url, err)); err != nil {
		return checkups
	}
	if !schema.Current() && (!at.IsPrivate() || schema.Version > schema.Want) { // the private one is migrated when it is opened
		err = &repo.SchemaError{Schema: schema}
	}
	return append(checkups, checked("schema", fmt.Sprint("version ", schema.Version), err))
}

func checkPlugins(ctx context.Context, dir string) (checkups []checkup) {
	_ = catalog.ForgetDescriptions(dir) // a stale cache only hides a plugin that has recovered
	plugins, err := catalog.Discover(ctx, dir)
	if err == nil && len(plugins.Problems()) == 0 {
		err = errors.New("no plugin defines a problem; put the optarium-plugin-* programs beside optarium, or name their directory in OPTARIUM_PLUGIN_PATH")
	}
	if err != nil {
		checkups = append(checkups, checked("plugins", "", err))
	}
	if plugins == nil {
		return checkups
	}
	var needs []checkup
	for _, p := range plugins.Plugins {
		var own []checkup
		fault := p.Err
		if fault == nil && p.Manifest != nil {
			fault = checkManifest(plugins, p)
		} else if fault == nil {
			own, fault = askNeeds(ctx, p)
		}
		if fault != nil {
			fault = fmt.Errorf("%s: %w\nmend or rebuild it, or remove it", p.Path, fault)
		}
		checkups = append(checkups, checked(strings.TrimSpace("plugin "+p.Description.GetName()), p.Path, fault))
		needs = append(needs, slices.DeleteFunc(own, func(c checkup) bool { return slices.Contains(needs, c) })...)
	}
	for _, problem := range plugins.Problems() {
		if _, err := plugins.Problem(problem.GetName()); err != nil {
			checkups = append(checkups, checked("checker", "", err))
		}
	}
	return append(checkups, needs...)
}

func checkManifest(plugins *catalog.Catalog, p *catalog.Plugin) error {
	program := p.Manifest.Command[0]
	if strings.Contains(program, "/") && !filepath.IsAbs(program) {
		program = filepath.Join(p.Manifest.Dir(), program)
	}
	_, err := exec.LookPath(program)
	for _, problem := range p.Manifest.Problems {
		if err == nil {
			_, err = plugins.Problem(problem)
		}
	}
	if err == nil {
		_, err = p.Hash()
	}
	return err
}

func askNeeds(ctx context.Context, p *catalog.Plugin) (needs []checkup, err error) {
	ctx, cancel := context.WithTimeout(ctx, link.HandshakeTimeout)
	defer cancel()
	l, err := link.Start(ctx, p.Path, 0)
	defer l.Close() //nolint:staticcheck // Start returns a Link even with an error
	if err != nil {
		return nil, err
	}
	diagnosis, err := l.Diagnose(ctx)
	for _, need := range diagnosis.GetNeeds() {
		needs = append(needs, checkup{need.GetName(), need.GetFault() == "", cmp.Or(need.GetFault(), "installed")})
	}
	return needs, l.Failure(err)
}
