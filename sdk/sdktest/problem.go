package sdktest

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/optarium/optarium/sdk"
)

// CheckProblem tests what every problem definition promises: its example, its
// samples, its generators and its collections give instances whose canonical
// form reads back unchanged, and can be described and exported.
func CheckProblem[I, S, C any](t *testing.T, problem *sdk.Problem[I, S, C]) {
	t.Helper()
	if _, err := (sdk.Plugin{Name: "test", Problems: []sdk.AnyProblem{problem}}).Server(); err != nil {
		t.Fatal(err)
	}
	check := func(name string, build func() (*I, error)) {
		t.Helper()
		in, err := build()
		if err == nil {
			err = roundTrip(problem, in, build)
		}
		if err != nil {
			t.Errorf("%s of %s: %v", name, problem.Name, err)
		}
	}
	check("the example", func() (*I, error) { return problem.Decode([]byte(problem.Example)) })
	for size := 0; problem.Sample != nil && size < 40; size++ {
		check("a sample", func() (*I, error) {
			return problem.Generate(sdk.SampleGenerator, map[string]string{"size": strconv.Itoa(size / 2)}, uint64(size))
		})
	}
	for _, generator := range problem.Generators {
		check("the generator "+generator.Name, func() (*I, error) { return problem.Generate(generator.Name, nil, 1) })
	}
	for _, collection := range problem.Collections {
		for _, member := range collection.Members {
			var err error
			if member.Generator == "" {
				_, err = problem.Decode([]byte(member.JSON))
			} else {
				_, err = problem.Generate(member.Generator, member.Params, member.Seed)
			}
			if err != nil {
				t.Errorf("%s in the collection %s: %v", member.Name, collection.Name, err)
			}
		}
	}
}

func roundTrip[I, S, C any](problem *sdk.Problem[I, S, C], in *I, again func() (*I, error)) error {
	canonical, _, err := problem.Encode(in)
	if err != nil {
		return err
	}
	for fault, other := range map[string]func() (*I, error){
		"its canonical form changes when it is read back": func() (*I, error) { return problem.Decode(canonical) },
		"it differs when it is made again":                again,
	} {
		twin, err := other()
		if err != nil {
			return err
		}
		if encoded, _, err := problem.Encode(twin); err != nil || !bytes.Equal(encoded, canonical) {
			return errors.New(fault)
		}
	}
	if problem.Features != nil {
		if _, err := json.Marshal(problem.Features(in)); err != nil {
			return err
		}
	}
	if draw := problem.Exports["svg"]; draw != nil {
		return draw(io.Discard, in, sdk.Result[S, C]{Status: sdk.Unknown})
	}
	return nil
}
