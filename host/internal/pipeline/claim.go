package pipeline

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/protocol"
)

// ResultObject is a result as anyone may write it, member by member.
type ResultObject map[string]jsontext.Value

// Claim returns what the object claims. Members that are not part of a claim are passed over.
func (r ResultObject) Claim() (*protocol.Claim, error) {
	claim := &protocol.Claim{Solution: r["solution"], Certificate: r["certificate"]}
	if r["status"].Kind() != '"' || json.Unmarshal(r["status"], &claim.Status) != nil {
		return nil, errors.New(`a result needs a "status": optimal, feasible, infeasible or unknown`)
	}
	var objectiveErr, boundErr error
	claim.Objective, objectiveErr = r.number("objective")
	claim.Bound, boundErr = r.number("bound")
	return claim, cmp.Or(objectiveErr, boundErr)
}

// Text returns a member that is a string, or else "".
func (r ResultObject) Text(name string) (s string) {
	_ = json.Unmarshal(r[name], &s) // s stays empty
	return s
}

func (r ResultObject) number(name string) (string, error) {
	if kind := r[name].Kind(); kind == 0 || kind == 'n' {
		return "", nil
	}
	var x exact.Number
	if err := x.UnmarshalJSON(r[name]); err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return x.String(), nil
}

// optionalNumber reads a number of the protocol, where "" is none.
func optionalNumber(s string) (*exact.Number, error) {
	if s == "" {
		return nil, nil
	}
	x, err := exact.Parse(s)
	return &x, err
}

func numberText(x *exact.Number) string {
	if x == nil {
		return ""
	}
	return x.String()
}
