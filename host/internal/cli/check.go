package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

func (a *app) checkCommand() *cobra.Command {
	var input inputFlags
	var asJSON, full bool
	command := &cobra.Command{
		Use:   "check INSTANCE RESULT",
		Short: "Check anyone's result",
		Long: `Check anyone's result. INSTANCE is a file or a stored instance. RESULT is JSON with
"status" and "solution"; an "objective", "bound" or "certificate" is checked too.
Either may be - for stdin. Nothing is stored.`,
		Args: cobra.ExactArgs(2), ValidArgsFunction: a.completeWith(a.instanceNames, cobra.ShellCompDirectiveDefault),
		RunE: a.run(func(ctx context.Context, args []string) error {
			return a.check(ctx, args[0], args[1], input, asJSON, full)
		}),
	}
	a.addInputFlags(command, &input)
	jsonFlag(command, &asJSON)
	command.Flags().BoolVar(&full, "full", false, "spell out the whole solution, not just its start")
	return command
}

func (a *app) check(ctx context.Context, instanceArgument, resultPath string, input inputFlags, asJSON, full bool) error {
	object, claim, in, err := a.readPair(ctx, instanceArgument, resultPath, input)
	if err != nil {
		return err
	}
	a.progress.showf("checking")
	verdict, err := in.checker.Check(ctx, in.wire(), claim)
	if err != nil {
		return err
	}
	if asJSON {
		err = a.printJSON(withVerdict(object, in.Hash, verdict))
	}
	if verdict.GetRejection() != "" {
		return fmt.Errorf("%s is rejected: %s", displayPath(resultPath), verdict.GetRejection())
	} else if asJSON {
		return err
	}
	claim.Status, claim.Objective = verdict.GetStatus(), verdict.GetObjective()
	a.explain(ctx, in, claim, sdk.Verified(verdict.GetVerified()), full)
	facts := wording.VerdictFacts(&repo.Summary{
		Status: verdict.GetStatus(), Verified: verdict.GetVerified(), Objective: verdict.GetObjective(),
		Bound: cmp.Or(claim.GetBound(), verdict.GetProvedBound()), ProvedBound: verdict.GetProvedBound(),
	})
	facts.Add("notes", verdict.GetRemark())
	a.printTable("", facts)
	return nil
}

// readPair reads a result and the instance that it is about.
func (a *app) readPair(ctx context.Context, instanceArgument, resultPath string, input inputFlags) (object pipeline.ResultObject, claim *protocol.Claim, in instance, err error) {
	if instanceArgument == "-" && resultPath == "-" {
		return nil, nil, in, usagef("only one of INSTANCE and RESULT can come from stdin")
	}
	if object, claim, err = a.readResult(ctx, resultPath); err == nil {
		in, err = a.loadInstance(ctx, instanceArgument, input)
	}
	if named := object.Text("instance"); err == nil && len(named) == len(in.Hash) && named != in.Hash {
		a.noticef("the result was made for the instance %s, but this is %s", wording.ShortHash(named), wording.ShortHash(in.Hash))
	}
	return object, claim, in, err
}

func (a *app) readResult(ctx context.Context, path string) (object pipeline.ResultObject, claim *protocol.Claim, err error) {
	data, err := a.readFile(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	path = displayPath(path)
	document, err := jsonIn(path, data)
	if err != nil {
		return nil, nil, err
	} else if document == nil {
		return nil, nil, &text.Error{File: path, Line: 1, Message: "expected a result as a JSON object"}
	}
	if err := json.Unmarshal(document, &object); err != nil {
		return nil, nil, jsonError(path, document, err)
	}
	if claim, err = object.Claim(); err != nil {
		return nil, nil, &text.Error{File: path, Message: err.Error()}
	}
	return object, claim, nil
}

// withVerdict replaces everything in a result that is the checker's to say.
func withVerdict(object pipeline.ResultObject, instance string, verdict *protocol.Verdict) pipeline.ResultObject {
	for name, value := range map[string]string{
		"instance": instance, "status": cmp.Or(verdict.GetStatus(), string(sdk.Unknown)), "verified": cmp.Or(verdict.GetVerified(), string(sdk.VerifiedNone)),
		"objective": verdict.GetObjective(), "proved_bound": verdict.GetProvedBound(), "remark": verdict.GetRemark(), "rejected": verdict.GetRejection(),
	} {
		if delete(object, name); value != "" {
			object[name], _ = jsontext.AppendQuote(nil, value) // protobuf has checked the UTF-8
		}
	}
	return object
}
