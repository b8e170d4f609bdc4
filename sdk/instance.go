package sdk

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/optarium/optarium/sdk/internal/codec"
	"github.com/optarium/optarium/sdk/text"
)

// Load reads an instance from a file's bytes, as `optarium solve` does, and
// returns it with the notices for the user. Bad input is a *text.Error.
func (p *Problem[I, S, C]) Load(name string, data []byte, settings map[string]string) (*I, []string, error) {
	file, err := p.open(name, data, settings)
	if err != nil {
		return nil, nil, err
	}
	return p.load(file)
}

func (p *Problem[I, S, C]) open(name string, data []byte, settings map[string]string) (*text.File, error) {
	known := p.settingNames()
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		if !slices.Contains(known, key) {
			return nil, &text.Error{Message: "--set: " + text.Unknown("setting", key, known).Error()}
		}
	}
	return text.Open(name, data, settings)
}

func (p *Problem[I, S, C]) load(file *text.File) (*I, []string, error) {
	document, err := InstanceJSON(file)
	var in *I
	switch {
	case err != nil:
	case document != nil:
		in, err = p.decodeWithSettings(document, file)
	case p.Read == nil:
		err = fmt.Errorf("is not JSON, and %s reads no other format", p.Name)
	default:
		if in, err = p.Read(file); err == nil {
			err = p.normalize(in)
		}
	}
	if unused := file.UnusedSettings(); err == nil && len(unused) > 0 {
		err = fmt.Errorf("--set %s has no meaning for this kind of file", unused[0])
	}
	if err != nil {
		placed := text.Error{Message: err.Error()}
		if inner, ok := errors.AsType[*text.Error](err); ok {
			placed = *inner
		}
		placed.File = cmp.Or(placed.File, file.Name)
		return nil, nil, &placed
	}
	return in, file.Notices(), nil
}

// InstanceJSON returns the file's content as UTF-8 if it is JSON, and otherwise nil.
func InstanceJSON(file *text.File) ([]byte, error) {
	start := bytes.TrimLeftFunc(file.Data, func(r rune) bool { // past blanks and any byte-order mark
		return r <= ' ' || r == '\ufeff' || r == utf8.RuneError
	})
	if !bytes.HasPrefix(start, []byte("{")) && file.Ext() != "json" {
		return nil, nil
	}
	if bytes.HasPrefix(file.Data, []byte("{")) && !bytes.HasPrefix(file.Data, []byte("{\x00")) &&
		file.Setting("encoding") == "" && utf8.Valid(file.Data) {
		return file.Data, nil // the usual case, without a copy
	}
	s, err := file.Text()
	return append([]byte{}, s...), err
}

// Decode reads and normalises instance JSON.
func (p *Problem[I, S, C]) Decode(document []byte) (*I, error) {
	file, err := text.Open("", nil, nil)
	if err != nil {
		return nil, err
	}
	return p.decodeWithSettings(document, file)
}

// Encode returns the canonical form of a normalised instance, and its
// annotations as a JSON object, or nil if it has none.
func (p *Problem[I, S, C]) Encode(in *I) (canonical, annotations []byte, err error) {
	return codec.MarshalInstance(p.Name, in)
}

func (p *Problem[I, S, C]) decodeWithSettings(document []byte, file *text.File) (*I, error) {
	in := new(I)
	var overridden []codec.Field
	var names []string
	for _, field := range instanceFields[I]() {
		if file.Setting(field.Name) != "" {
			overridden, names = append(overridden, field), append(names, field.Name)
		}
	}
	if err := codec.UnmarshalInstance(document, p.Name, in, names...); err != nil {
		return nil, err
	}
	for _, field := range overridden {
		if err := setField(field.In(reflect.ValueOf(in).Elem()), file.Setting(field.Name)); err != nil {
			return nil, fmt.Errorf("--set %s: %s", field.Name, withoutPlace(err))
		}
	}
	if err := p.normalize(in); err != nil {
		path, _, _ := strings.Cut(err.Error(), ": ")
		if slices.Contains(names, path) {
			return nil, fmt.Errorf("--set %w", err)
		}
		return nil, &text.Error{Line: codec.LineOf(document, path), Message: err.Error()}
	}
	return in, nil
}

// setField takes a value as typed on a command line: JSON, or a bare word or fraction.
func setField(field reflect.Value, value string) error {
	field.SetZero()
	document := []byte(value)
	if !jsontext.Value(value).IsValid() || field.Kind() == reflect.String {
		document, _ = jsontext.AppendQuote(nil, value) // bad UTF-8 is replaced, and refused below if it matters
	}
	return codec.Unmarshal(document, field.Addr().Interface())
}

func (p *Problem[I, S, C]) normalize(in *I) error {
	if p.Normalize == nil {
		return nil
	}
	return p.Normalize(in)
}

// annotated returns a shallow copy of in with the given annotations in place of its own.
func (p *Problem[I, S, C]) annotated(in *I, annotations []byte) (*I, error) {
	duplicate := *in
	var names []string
	for _, field := range instanceFields[I]() {
		names = append(names, field.Name)
		if field.Annotation {
			field.In(reflect.ValueOf(&duplicate).Elem()).SetZero()
		}
	}
	if len(annotations) == 0 {
		return &duplicate, nil
	}
	return &duplicate, codec.UnmarshalInstance(annotations, p.Name, &duplicate, names...)
}

func (p *Problem[I, S, C]) settingNames() []string {
	var names []string
	for _, setting := range slices.Concat(p.Settings, text.Settings()) {
		names = append(names, setting.Name)
	}
	for _, field := range instanceFields[I]() {
		names = append(names, field.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func instanceFields[I any]() []codec.Field { return codec.Fields(reflect.TypeFor[I]()) }

// withoutPlace drops the line from an error about JSON that is no file of the user's.
func withoutPlace(err error) string {
	if placed, ok := errors.AsType[*text.Error](err); ok {
		return placed.Message
	}
	return err.Error()
}
