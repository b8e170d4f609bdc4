package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

func (a *app) installCollections(ctx context.Context, wanted []string) error {
	plugins, err := a.catalog(ctx)
	if err != nil {
		return err
	}
	var offered []string
	for _, problem := range plugins.Problems() {
		for _, collection := range problem.GetCollections() {
			offered = append(offered, collection.GetName())
		}
	}
	for _, name := range wanted {
		if !slices.Contains(offered, name) {
			return usage(text.Unknown("collection", name, slices.Compact(offered)))
		}
	}
	for _, problem := range plugins.Problems() {
		for _, collection := range problem.GetCollections() {
			if len(wanted) > 0 && !slices.Contains(wanted, collection.GetName()) {
				continue
			}
			if err := a.installCollection(ctx, problem.GetName(), collection); err != nil {
				return err
			}
			a.printf("%s: %s of %s\n", collection.GetName(), text.Count(len(collection.GetMembers()), "instance"), problem.GetName())
		}
	}
	return nil
}

func (a *app) installCollection(ctx context.Context, problem string, collection *protocol.CollectionInfo) error {
	checker, err := a.checker(ctx, problem)
	if err != nil {
		return err
	}
	for _, member := range collection.GetMembers() {
		in, err := a.makeMember(ctx, checker, member)
		if err == nil {
			in.Name, in.Credit.Source = storableName(member.GetName()), "the plugin "+checker.Problem.Checker.Description.GetName()
			_, err = a.saveInstance(ctx, in, repo.Collection{Name: storableName(collection.GetName()), Description: collection.GetSummary()})
		}
		if err != nil {
			return fmt.Errorf("%s of the collection %s: %w", member.GetName(), collection.GetName(), err)
		}
	}
	return nil
}

func (a *app) makeMember(ctx context.Context, checker *pipeline.Checker, member *protocol.CollectionMember) (instance, error) {
	if member.GetGenerator() != "" {
		return a.generate(ctx, checker, member.GetGenerator(), member.GetParams(), int64(member.GetSeed()))
	}
	return a.readInstance(ctx, member.GetName()+".json", []byte(member.GetJson()), inputFlags{problem: checker.Problem.GetName()})
}
