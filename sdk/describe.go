package sdk

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/optarium/optarium/sdk/internal/codec"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

func (p *Problem[I, S, C]) describe() (*protocol.ProblemInfo, error) {
	if p.Name == "" || p.Check == nil || (p.Sense != Minimise && p.Sense != Maximise && p.Sense != Decide) {
		return nil, fmt.Errorf("the problem %q needs a Name, a Sense and a Check", p.Name)
	}
	info := &protocol.ProblemInfo{
		Name: p.Name, Summary: p.Summary, Sense: string(p.Sense), Example: p.Example,
		InstanceFields:    fieldInfos(reflect.TypeFor[I]()),
		SolutionFields:    fieldInfos(reflect.TypeFor[S]()),
		CertificateFields: fieldInfos(reflect.TypeFor[C]()),
		ExportFormats:     slices.Sorted(maps.Keys(p.Exports)),
	}
	for _, setting := range slices.Concat(p.Settings, text.Settings()) {
		info.Settings = append(info.Settings, &protocol.SettingInfo{Name: setting.Name, Help: setting.Help})
	}
	for _, g := range p.generators() {
		if _, err := ResolveParams(g.Params, nil); err != nil {
			return nil, fmt.Errorf("the generator %s has a bad default: %w", g.Name, err)
		}
		info.Generators = append(info.Generators, &protocol.GeneratorInfo{Name: g.Name, Summary: g.Summary, Params: paramInfos(g.Params)})
	}
	for _, c := range p.Collections {
		collection := &protocol.CollectionInfo{Name: c.Name, Summary: c.Summary}
		for _, m := range c.Members {
			collection.Members = append(collection.Members,
				&protocol.CollectionMember{Name: m.Name, Generator: m.Generator, Params: m.Params, Seed: m.Seed, Json: m.JSON})
		}
		info.Collections = append(info.Collections, collection)
	}
	return info, nil
}

// fieldInfos lists a struct's members, those of nested structs under dotted names.
func fieldInfos(t reflect.Type, enclosing ...reflect.Type) []*protocol.FieldInfo {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct || codec.HasOwnForm(t) || slices.Contains(enclosing, t) {
		return nil
	}
	var infos []*protocol.FieldInfo
	for _, field := range codec.Fields(t) {
		infos = append(infos, &protocol.FieldInfo{Name: field.Name, Type: codec.TypeName(field.Type), Required: field.Required, Help: field.Help})
		for _, inner := range fieldInfos(field.Type, append(enclosing, t)...) {
			inner.Name = field.Name + "." + inner.GetName()
			infos = append(infos, inner)
		}
	}
	return infos
}

func (s *Solver[I, S, C]) describe(plugin Plugin) (*protocol.SolverInfo, error) {
	if s.Name == "" || s.Problem == nil || s.Solve == nil {
		return nil, fmt.Errorf("the solver %q needs a Name, a Problem and a Solve", s.Name)
	}
	if _, err := ResolveParams(s.Params, nil); err != nil {
		return nil, fmt.Errorf("the solver %s has a bad default: %w", s.Name, err)
	}
	return &protocol.SolverInfo{
		Name: plugin.Name + "/" + s.Name, Problem: s.Problem.Name, Version: cmp.Or(s.Version, plugin.Version),
		Summary: s.Summary, Priority: int32(s.Priority), Params: paramInfos(s.Params),
		DefaultTimeLimitSeconds: s.DefaultTimeLimit.Seconds(), Filter: s.Filter != nil,
	}, nil
}
