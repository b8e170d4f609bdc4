package sdk

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// AnyProblem is a *Problem of any types.
type AnyProblem interface {
	describe() (*protocol.ProblemInfo, error)
	serveRead(context.Context, *instanceCache, *protocol.ReadRequest) (proto.Message, error)
	serveGenerate(context.Context, *instanceCache, *protocol.GenerateRequest) (proto.Message, error)
	serveFeatures(context.Context, *instanceCache, *protocol.FeaturesRequest) (proto.Message, error)
	serveCheck(context.Context, *instanceCache, *protocol.CheckRequest) (proto.Message, error)
	serveExplain(context.Context, *instanceCache, *protocol.ExplainRequest) (proto.Message, error)
	serveExport(context.Context, *instanceCache, *protocol.ExportRequest) (proto.Message, error)
	serveSource(context.Context, *instanceCache, *protocol.SourceRequest) (proto.Message, error)
}

func (p *Problem[I, S, C]) instance(cache *instanceCache, sent *protocol.Instance) (*I, error) {
	if in, ok := cache.get(sent.GetHash()).(*I); ok {
		return in, nil
	}
	if len(sent.GetCanonical()) == 0 {
		return nil, status.Error(codes.NotFound, "the plugin no longer holds the instance")
	}
	in, err := p.Decode(sent.GetCanonical())
	if err == nil {
		cache.put(sent.GetHash(), in)
	}
	return in, err
}

func (p *Problem[I, S, C]) instanceReply(cache *instanceCache, in *I, notices []string) (proto.Message, error) {
	canonical, annotations, err := p.Encode(in)
	if err != nil {
		return nil, err
	}
	hash := protocol.Hash(canonical)
	cache.put(hash, in)
	for i, notice := range notices {
		notices[i] = validText(notice)
	}
	return &protocol.InstanceReply{
		Instance: &protocol.Instance{Problem: p.Name, Hash: hash, Canonical: canonical, Annotations: annotations},
		Notices:  notices,
	}, nil
}

func (p *Problem[I, S, C]) serveRead(_ context.Context, cache *instanceCache, request *protocol.ReadRequest) (proto.Message, error) {
	file, err := p.open(request.GetFile().GetName(), request.GetFile().GetData(), request.GetSettings())
	if err != nil {
		return nil, err
	}
	for key, attached := range request.GetAttachments() {
		if err := file.Attach(key, attached.GetName(), attached.GetData()); err != nil {
			return nil, err
		}
	}
	in, notices, err := p.load(file)
	if err != nil {
		return nil, err
	}
	return p.instanceReply(cache, in, notices)
}

func (p *Problem[I, S, C]) serveGenerate(_ context.Context, cache *instanceCache, request *protocol.GenerateRequest) (proto.Message, error) {
	in, err := p.Generate(request.GetGenerator(), request.GetParams(), request.GetSeed())
	if err != nil {
		return nil, &text.Error{Message: err.Error()}
	}
	return p.instanceReply(cache, in, nil)
}

func (p *Problem[I, S, C]) serveFeatures(_ context.Context, cache *instanceCache, request *protocol.FeaturesRequest) (proto.Message, error) {
	in, err := p.instance(cache, request.GetInstance())
	if err != nil {
		return nil, err
	}
	var features map[string]any
	if p.Features != nil {
		features = p.Features(in)
	}
	data, err := json.Marshal(features, json.Deterministic(true))
	return &protocol.Document{Data: data}, err
}

func (p *Problem[I, S, C]) serveCheck(ctx context.Context, cache *instanceCache, request *protocol.CheckRequest) (proto.Message, error) {
	in, err := p.instance(cache, request.GetInstance())
	if err != nil {
		return nil, err
	}
	verdict, err := p.judge(ctx, in, request.GetClaim())
	if rejection, ok := errors.AsType[*Rejection](err); ok {
		return &protocol.Verdict{Rejection: validText(rejection.Reason)}, nil
	}
	return &protocol.Verdict{
		Status: string(verdict.Status), Verified: string(verdict.Verified), Remark: validText(verdict.Remark),
		Objective: numberText(verdict.Objective), ProvedBound: numberText(verdict.ProvedBound),
	}, err
}

// presented returns a labelled instance and a result, as Explain and Exports take them.
func (p *Problem[I, S, C]) presented(cache *instanceCache, sent *protocol.Instance, claim *protocol.Claim) (*I, Result[S, C], error) {
	result := Result[S, C]{Status: Unknown}
	in, err := p.instance(cache, sent)
	if err == nil {
		in, err = p.annotated(in, sent.GetAnnotations())
	}
	if err == nil && claim != nil {
		result, err = decodeResult[S, C](claim)
	}
	return in, result, err
}

func (p *Problem[I, S, C]) serveExplain(_ context.Context, cache *instanceCache, request *protocol.ExplainRequest) (proto.Message, error) {
	in, result, err := p.presented(cache, request.GetInstance(), request.GetClaim())
	var out bytes.Buffer
	if err == nil && p.Explain != nil {
		p.Explain(&out, in, result, int(request.GetItems()))
	}
	return &protocol.Document{Data: out.Bytes()}, err
}

func (p *Problem[I, S, C]) serveExport(_ context.Context, cache *instanceCache, request *protocol.ExportRequest) (proto.Message, error) {
	write := p.Exports[request.GetFormat()]
	if write == nil {
		return nil, &text.Error{Message: text.Unknown("format", request.GetFormat(), slices.Sorted(maps.Keys(p.Exports))).Error()}
	}
	in, result, err := p.presented(cache, request.GetInstance(), request.GetClaim())
	var out bytes.Buffer
	if err == nil {
		err = write(&out, in, result)
	}
	return &protocol.Document{Data: out.Bytes()}, err
}

func (p *Problem[I, S, C]) serveSource(context.Context, *instanceCache, *protocol.SourceRequest) (proto.Message, error) {
	reply := &protocol.SourceReply{ImportPath: reflect.TypeFor[I]().PkgPath(), Variable: p.Source.Variable, Starters: p.Source.Starters}
	reply.Types = []string{reflect.TypeFor[I]().Name(), reflect.TypeFor[S]().Name(), reflect.TypeFor[C]().Name()}
	for importPath, files := range p.Source.Packages {
		err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasSuffix(name, "_test.go") {
				return err
			}
			data, err := fs.ReadFile(files, name)
			reply.Files = append(reply.Files, &protocol.File{Name: path.Join(importPath, name), Data: data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return reply, nil
}
