package cli

import (
	"context"
	"strings"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/sdk/protocol"
)

type problemObject struct {
	Name        string            `json:"name"`
	Summary     string            `json:"summary"`
	Sense       string            `json:"sense"`
	Checker     checkerObject     `json:"checker"`
	Fields      []fieldObject     `json:"fields"`
	Solution    []fieldObject     `json:"solution_fields"`
	Certificate []fieldObject     `json:"certificate_fields"`
	Settings    []fieldObject     `json:"settings"`
	Exports     []string          `json:"export_formats"`
	Generators  []generatorObject `json:"generators"`
	Example     jsontext.Value    `json:"example,omitzero"`
}

type checkerObject struct {
	Plugin  string `json:"plugin"`
	Version string `json:"version"`
	Path    string `json:"path"`
	SHA256  string `json:"sha256"`
	Pinned  bool   `json:"pinned"`
}

type fieldObject struct {
	Name     string `json:"name"`
	Type     string `json:"type,omitempty"`
	Required bool   `json:"required,omitzero"`
	Help     string `json:"help"`
}

type generatorObject struct {
	Name    string        `json:"name"`
	Summary string        `json:"summary"`
	Params  []paramObject `json:"params"`
}

func (a *app) problemsCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "problems [NAME]", Short: "List the problems with their fields and an example, or describe one in full",
		Args: cobra.MaximumNArgs(1), ValidArgsFunction: a.completeWith(a.problemNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.run(func(ctx context.Context, args []string) error {
			plugins, err := a.catalog(ctx)
			if err != nil {
				return err
			}
			problems := plugins.Problems()
			if len(args) > 0 {
				problem, err := plugins.Problem(args[0])
				if err != nil {
					return usage(err)
				}
				problems = []*catalog.Problem{problem}
			}
			var objects []problemObject
			for _, problem := range problems {
				objects = append(objects, describeProblem(problem))
			}
			if asJSON {
				return a.printJSON(objects)
			}
			for _, object := range objects {
				a.printProblem(object, len(args) > 0)
			}
			if len(args) == 0 {
				a.printf("`optarium problems NAME` explains the fields, and adds settings, results and generators.\n")
			}
			return nil
		}),
	}
	jsonFlag(command, &asJSON)
	return command
}

func describeProblem(p *catalog.Problem) problemObject {
	fields := func(infos []*protocol.FieldInfo) (objects []fieldObject) {
		for _, f := range infos {
			objects = append(objects, fieldObject{f.GetName(), f.GetType(), f.GetRequired(), f.GetHelp()})
		}
		return objects
	}
	hash, _ := p.Checker.Hash() // a binary's is known
	object := problemObject{
		Name: p.GetName(), Summary: p.GetSummary(), Sense: p.GetSense(), Exports: p.GetExportFormats(),
		Checker: checkerObject{p.Checker.Description.GetName(), p.Checker.Description.GetVersion(), p.Checker.Path, hash, p.Pinned},
		Fields:  fields(p.GetInstanceFields()), Solution: fields(p.GetSolutionFields()), Certificate: fields(p.GetCertificateFields()),
	}
	if example := jsontext.Value(p.GetExample()); example.IsValid() {
		object.Example = example
	}
	for _, s := range p.GetSettings() {
		object.Settings = append(object.Settings, fieldObject{Name: s.GetName(), Help: s.GetHelp()})
	}
	for _, g := range p.GetGenerators() {
		object.Generators = append(object.Generators, generatorObject{g.GetName(), g.GetSummary(), paramObjects(g.GetParams())})
	}
	return object
}

func (a *app) printProblem(p problemObject, inFull bool) {
	a.printf("%s (%s): %s\n", p.Name, p.Sense, p.Summary)
	var names []string
	for _, field := range p.Fields {
		if !strings.Contains(field.Name, ".") {
			names = append(names, field.Name)
		}
	}
	checker := p.Checker.Path
	if p.Checker.Pinned {
		checker += " (pinned)"
	}
	var f wording.Facts
	f.Add("fields", strings.Join(names, ", "))
	f.Add("example", string(p.Example))
	f.Add("checked by", checker)
	if inFull {
		f.Add("--out formats", strings.Join(append([]string{"json"}, p.Exports...), ", "))
	}
	a.printTable("  ", f)
	if inFull {
		a.printFields("Instance", p.Fields)
		a.printFields("Solution", p.Solution)
		a.printFields("Certificate", p.Certificate)
		a.printFields("Settings, for --set", p.Settings)
		for _, g := range p.Generators {
			a.printf("\nGenerator %s: %s\n", g.Name, g.Summary)
			a.printParams(g.Params)
		}
	}
	a.printf("\n")
}

func (a *app) printFields(title string, fields []fieldObject) {
	var rows [][]string
	for _, f := range fields {
		if f.Required {
			f.Type += ", required"
		}
		rows = append(rows, []string{f.Name, f.Type, f.Help})
	}
	if len(rows) > 0 {
		a.printf("\n%s\n", title)
		a.printTable("  ", rows)
	}
}
