package sdk

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// ParamType is the type of a parameter's values.
type ParamType string

// The parameter types.
const (
	IntParam    ParamType = "int"
	NumberParam ParamType = "number" // exact: "0.1" and "1/10" are the same
	BoolParam   ParamType = "bool"
	StringParam ParamType = "string"
)

// Param declares a parameter of a solver or a generator. Values are written as on the command line.
type Param struct {
	Name     string
	Type     ParamType
	Default  string
	Help     string
	Choices  []string // for strings: if given, the only values allowed
	Min, Max string   // for ints and numbers: if given, inclusive limits
}

// Params holds a valid value, in its normal spelling, for each declared
// parameter. A getter panics if its parameter is not declared with its type.
type Params map[string]string

// ResolveParams checks the given values against their declarations, and fills in defaults.
func ResolveParams(declared []Param, given map[string]string) (Params, error) {
	params := Params{}
	for _, p := range declared {
		value, ok := given[p.Name]
		if !ok {
			value = p.Default
		}
		var err error
		if params[p.Name], err = p.normal(value); err != nil {
			return nil, fmt.Errorf("parameter %s: %w", p.Name, err)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if _, ok := params[name]; !ok {
			return nil, text.Unknown("parameter", name, slices.Sorted(maps.Keys(params)))
		}
	}
	return params, nil
}

func (p Param) normal(value string) (string, error) {
	switch p.Type {
	case StringParam:
		if len(p.Choices) > 0 && !slices.Contains(p.Choices, value) {
			return "", text.Unknown("value", value, p.Choices)
		}
		return value, nil
	case BoolParam:
		b, err := strconv.ParseBool(value)
		if err != nil {
			return "", fmt.Errorf("%q is neither true nor false", text.Clip(value))
		}
		return strconv.FormatBool(b), nil
	case IntParam, NumberParam:
		return p.normalNumber(value)
	}
	return "", text.Unknown("type", string(p.Type), []string{"int", "number", "bool", "string"})
}

func (p Param) normalNumber(value string) (string, error) {
	x, err := exact.Parse(value)
	if _, isInt := x.Int64(); p.Type == IntParam && (err != nil || !isInt) {
		return "", fmt.Errorf("%q is not an integer", text.Clip(value))
	} else if err != nil {
		return "", err
	}
	low, err := parseNumber(p.Min)
	if err != nil {
		return "", fmt.Errorf("its minimum %w", err)
	}
	high, err := parseNumber(p.Max)
	switch {
	case err != nil:
		return "", fmt.Errorf("its maximum %w", err)
	case low != nil && x.Less(*low):
		return "", fmt.Errorf("%s is below the minimum %s", text.Clip(value), p.Min)
	case high != nil && high.Less(x):
		return "", fmt.Errorf("%s is above the maximum %s", text.Clip(value), p.Max)
	}
	return x.Display(), nil
}

// Text returns a string parameter.
func (p Params) Text(name string) string {
	value, ok := p[name]
	if !ok {
		panic(fmt.Sprintf("the parameter %q is not declared", name))
	}
	return value
}

// Number returns a number or int parameter.
func (p Params) Number(name string) exact.Number { return exact.MustParse(p.Text(name)) }

// Int returns an int parameter.
func (p Params) Int(name string) int { return must(strconv.Atoi(p.Text(name))) }

// Bool returns a bool parameter.
func (p Params) Bool(name string) bool { return must(strconv.ParseBool(p.Text(name))) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// ParamsOf returns the declarations in a plugin's description.
func ParamsOf(infos []*protocol.ParamInfo) []Param {
	params := make([]Param, len(infos))
	for i, p := range infos {
		params[i] = Param{
			Name: p.GetName(), Type: ParamType(p.GetType()), Default: p.GetDefault(), Help: p.GetHelp(),
			Choices: p.GetChoices(), Min: p.GetMin(), Max: p.GetMax(),
		}
	}
	return params
}

func paramInfos(params []Param) []*protocol.ParamInfo {
	infos := make([]*protocol.ParamInfo, len(params))
	for i, p := range params {
		infos[i] = &protocol.ParamInfo{
			Name: p.Name, Type: string(p.Type), Default: p.Default, Help: p.Help, Choices: p.Choices, Min: p.Min, Max: p.Max,
		}
	}
	return infos
}
