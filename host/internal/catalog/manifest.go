package catalog

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// Manifest declares a solver in any language: the content of NAME.optarium.json.
type Manifest struct {
	Name     string   `json:"name"`
	Version  string   `json:"version"`
	Summary  string   `json:"summary"`
	Problems []string `json:"problems"`
	Command  []string `json:"command"`
	// Files are patterns for the files that make up the solver, if not the usual ones.
	Files            []string        `json:"files"`
	Params           []ManifestParam `json:"params"` // nil if the manifest does not say
	Priority         int32           `json:"priority"`
	DefaultTimeLimit float64         `json:"default_time_limit"` // in seconds

	path string
}

// ManifestParam declares a parameter. Its values may be JSON strings, numbers or booleans.
type ManifestParam struct {
	Name    string   `json:"name"`
	Type    string   `json:"type"`
	Default scalar   `json:"default"`
	Help    string   `json:"help"`
	Choices []string `json:"choices"`
	Min     scalar   `json:"min"`
	Max     scalar   `json:"max"`
}

type scalar string

func (s *scalar) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, (*string)(s))
	}
	*s = scalar(data)
	return nil
}

func readManifest(path string) (*Manifest, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := text.Open("", data, nil)
	var content string
	if err == nil {
		content, err = file.Text()
	}
	if err != nil {
		return nil, err
	}
	m := &Manifest{path: path}
	if err := json.Unmarshal([]byte(content), m, json.RejectUnknownMembers(true)); err != nil {
		return nil, manifestError([]byte(content), err)
	}
	switch {
	case len(m.Command) == 0 || m.Command[0] == "":
		return nil, errors.New(`"command" must list the program and its arguments`)
	case len(m.Problems) == 0:
		return nil, errors.New(`"problems" must list at least one problem`)
	case m.DefaultTimeLimit < 0 || m.DefaultTimeLimit > (10000*time.Hour).Seconds():
		return nil, errors.New(`"default_time_limit" must be a number of seconds`)
	}
	return m, validate(m.description())
}

// manifestError rewords the library's error, which speaks of Go types.
func manifestError(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return &text.Error{Line: line(syntax.ByteOffset), Message: fmt.Sprintf("invalid JSON: %v", syntax.Err)}
	}
	semantic, ok := errors.AsType[*json.SemanticError](err)
	if !ok || semantic.GoType == nil {
		return err
	}
	message := fmt.Sprintf("%s has the wrong type; see docs/plugins.md", semantic.JSONPointer)
	if errors.Is(err, json.ErrUnknownName) && semantic.GoType.Kind() == reflect.Struct {
		var known []string
		for field := range semantic.GoType.Fields() {
			if name := field.Tag.Get("json"); name != "" {
				known = append(known, name)
			}
		}
		message = text.Unknown("field", semantic.JSONPointer.LastToken(), known).Error()
	}
	return &text.Error{Line: line(semantic.ByteOffset), Message: message}
}

func (m *Manifest) description() *protocol.Description {
	var params []*protocol.ParamInfo
	for _, p := range m.Params {
		params = append(params, &protocol.ParamInfo{
			Name: p.Name, Type: p.Type, Default: string(p.Default), Help: p.Help, Choices: p.Choices, Min: string(p.Min), Max: string(p.Max),
		})
	}
	plugin, _, _ := strings.Cut(m.Name, "/")
	d := &protocol.Description{Name: plugin, Version: m.Version}
	for _, problem := range m.Problems {
		d.Solvers = append(d.Solvers, &protocol.SolverInfo{
			Name: m.Name, Problem: problem, Version: m.Version, Summary: m.Summary, Priority: m.Priority,
			Params: params, DefaultTimeLimitSeconds: m.DefaultTimeLimit,
		})
	}
	return d
}
