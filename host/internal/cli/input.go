package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// inputFlags say how to read a file as an instance.
type inputFlags struct {
	problem  string
	settings keyValues
	// announce, if not nil, hears a file's problem before the file is parsed.
	announce func(problem string)
}

func (a *app) addInputFlags(command *cobra.Command, f *inputFlags) {
	command.Flags().StringVar(&f.problem, "problem", "", "the `NAME` of the problem, for a file other than instance JSON")
	command.Flags().Var(&f.settings, "set", "a field that the file lacks, or a choice of column; VALUE may be @FILE (see 'optarium problems NAME')")
	a.completeFlag(command, "problem", a.problemNames)
}

// instance is an instance with the process that speaks for its problem.
type instance struct {
	*repo.Instance
	checker *pipeline.Checker
}

func (in instance) wire() *protocol.Instance { return pipeline.Wire(in.Instance) }

// describeFeatures is needed before the instance is stored for the first time.
func (in instance) describeFeatures(ctx context.Context) (err error) {
	if in.Features == nil {
		in.Features, err = pipeline.Ask(ctx, in.checker, func(c *protocol.Client) ([]byte, error) { return c.Features(ctx, in.wire()) })
	}
	return err
}

// loadInstance takes a file, "-" for stdin, or else the name or hash of a stored instance.
func (a *app) loadInstance(ctx context.Context, argument string, flags inputFlags) (instance, error) {
	if info, err := os.Stat(argument); argument == "-" || err == nil && !info.IsDir() || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return a.loadFile(ctx, argument, flags)
	}
	at, err := a.location()
	if err != nil || !at.Exists() || strings.Contains(argument, "/") {
		return a.loadFile(ctx, argument, flags) // for its error
	}
	in, err := a.loadStored(ctx, argument)
	switch {
	case errors.Is(err, repo.ErrNotFound):
		return in, usagef("%s: no such file, and %v", argument, err)
	case err != nil:
		return in, err
	case flags.problem != "" && flags.problem != in.Problem:
		return in, usagef("%s is an instance of %s, not of %s", argument, in.Problem, flags.problem)
	case len(flags.settings) == 0:
		return in, nil
	}
	variant, err := a.readInstance(ctx, argument, in.JSON(), inputFlags{in.Problem, flags.settings, flags.announce})
	if err == nil {
		variant.Name, variant.Original = storableName(in.Name+","+strings.Join(wording.Assignments(flags.settings), ",")), nil
		variant.Credit = in.Credit
	}
	return variant, err
}

func (a *app) loadStored(ctx context.Context, reference string) (in instance, err error) {
	db, err := a.db(ctx)
	if err != nil {
		return in, err
	}
	ref, err := db.Resolve(ctx, reference)
	if err != nil {
		return in, err
	}
	if in.Instance, err = db.Instance(ctx, ref); err == nil {
		in.checker, err = a.checker(ctx, in.Problem)
	}
	return in, err
}

func (a *app) loadFile(ctx context.Context, path string, flags inputFlags) (instance, error) {
	a.progress.showf("reading %s", path)
	data, err := a.readFile(ctx, path)
	if err != nil {
		return instance{}, err
	}
	in, err := a.readInstance(ctx, displayPath(path), data, flags)
	if err == nil && path == "-" {
		in.Name = in.Problem + "-" + wording.ShortHash(in.Hash)
	}
	return in, err
}

func displayPath(path string) string {
	if path == "-" {
		return "stdin"
	}
	return strings.ToValidUTF8(path, "\ufffd")
}

// readFile reads a file or stdin, and returns at once on an interrupt.
func (a *app) readFile(ctx context.Context, path string) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = readPath(path, a.stdin)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			err = failure.Err
		}
		if err != nil {
			return nil, &text.Error{File: displayPath(path), Message: err.Error()}
		}
		return data, nil
	}
}

func readPath(path string, stdin io.Reader) ([]byte, error) {
	if path == "-" {
		return text.ReadAll(stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return text.ReadAll(file)
}

func (a *app) readInstance(ctx context.Context, path string, data []byte, flags inputFlags) (in instance, err error) {
	request := &protocol.ReadRequest{
		Problem: flags.problem, File: &protocol.File{Name: path, Data: data},
		Settings: maps.Clone(flags.settings), Attachments: map[string]*protocol.File{},
	}
	if request.Problem == "" {
		if request.Problem, err = problemNamedIn(path, data); err != nil {
			return in, err
		}
	}
	for key, value := range flags.settings {
		if attached, isFile := strings.CutPrefix(value, "@"); isFile {
			request.Attachments[key] = &protocol.File{Name: displayPath(attached)}
			if request.Attachments[key].Data, err = a.readFile(ctx, attached); err != nil {
				return in, err
			}
		}
	}
	checker, err := a.checker(ctx, request.GetProblem())
	if err != nil && flags.problem == "" && exitStatus(err) == exitUsage {
		return in, &text.Error{File: path, Message: err.Error()}
	} else if err != nil {
		return in, err
	}
	if flags.announce != nil {
		flags.announce(request.GetProblem())
	}
	if in, err = a.receiveInstance(ctx, checker, func(c *protocol.Client) (*protocol.InstanceReply, error) { return c.Read(ctx, request) }); err == nil {
		in.Name, in.Original, in.Origin = nameOfFile(path), data, repo.Origin{File: filepath.Base(path), Settings: flags.settings}
	}
	return in, err
}

func (a *app) receiveInstance(ctx context.Context, checker *pipeline.Checker, call func(*protocol.Client) (*protocol.InstanceReply, error)) (instance, error) {
	reply, err := pipeline.Ask(ctx, checker, call)
	if err != nil {
		return instance{}, err
	}
	for _, notice := range reply.GetNotices() {
		a.noticef("%s", notice)
	}
	made := reply.GetInstance()
	return instance{checker: checker, Instance: &repo.Instance{
		Problem: checker.Problem.GetName(), Sense: checker.Problem.GetSense(),
		Hash: made.GetHash(), Canonical: made.GetCanonical(), Annotations: made.GetAnnotations(),
	}}, nil
}

// problemNamedIn finds the "problem" field of instance JSON.
func problemNamedIn(path string, data []byte) (string, error) {
	document, err := jsonIn(path, data)
	if err != nil {
		return "", err
	} else if document == nil {
		return "", &text.Error{File: path, Message: "is not instance JSON, so name its problem with --problem NAME; `optarium problems` lists them"}
	}
	d := jsontext.NewDecoder(bytes.NewBuffer(document))
	token, err := d.ReadToken()
	for isObject := token.Kind() == '{'; err == nil && isObject && d.PeekKind() != '}'; {
		if token, err = d.ReadToken(); err != nil {
			break
		}
		if token.String() != "problem" || d.PeekKind() != '"' {
			err = d.SkipValue()
		} else if token, err = d.ReadToken(); err == nil {
			return token.String(), nil
		}
	}
	if err != nil {
		return "", jsonError(path, document, err)
	}
	return "", &text.Error{File: path, Line: 1, Message: `has no "problem" field that names its problem; add one, or use --problem NAME`}
}

// jsonIn returns a file's content, unpacked and as UTF-8, or nil if it is not JSON.
func jsonIn(path string, data []byte) ([]byte, error) {
	file, err := text.Open(path, data, nil)
	if err != nil {
		return nil, err
	}
	return sdk.InstanceJSON(file)
}

func jsonError(path string, document []byte, err error) error {
	offset, message := len(document), "expected a JSON object"
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		offset, message = min(offset, int(syntax.ByteOffset)), fmt.Sprintf("invalid JSON: %v", syntax.Err)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		message = "the JSON ends too early; is the file cut short?"
	}
	return &text.Error{File: path, Line: 1 + bytes.Count(document[:offset], []byte("\n")), Message: message}
}

// nameOfFile drops the directory and the extension, and ".gz" after that.
func nameOfFile(path string) string {
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return storableName(cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), filepath.Base(path)))
}

// storableName replaces the two signs that would make a name look like a version or a path.
func storableName(name string) string {
	return strings.NewReplacer("@", "-", "/", ":").Replace(printableLine(name))
}

// checkName refuses a name that the user typed and could not refer to again.
func checkName(flag, name string) error {
	if storableName(name) != name {
		return usagef("--%s %q: a name may not hold @, / or control characters", flag, name)
	}
	return nil
}
