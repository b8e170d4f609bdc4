package codec

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/optarium/optarium/sdk/internal/jsonscan"
	"github.com/optarium/optarium/sdk/text"
)

// MaxDepth limits the nesting of objects and lists.
const MaxDepth = 100

// problemKey is the member that every instance has and no instance struct declares.
const problemKey = "problem"

// Unmarshal reads a solution or a certificate into *target.
func Unmarshal(data []byte, target any) error { return (&decoder{data: data}).document(target) }

// UnmarshalInstance reads an instance of the named problem into *target.
// Required top-level fields may be absent if they are listed in supplied.
func UnmarshalInstance(data []byte, problem string, target any, supplied ...string) error {
	return (&decoder{data: data, problem: problem, supplied: supplied}).document(target)
}

type decoder struct {
	*jsontext.Decoder
	data     []byte
	problem  string
	supplied []string
}

func (d *decoder) document(target any) error {
	// Struct members are checked for repeats below, more cheaply than the library can.
	d.Decoder = jsontext.NewDecoder(bytes.NewBuffer(d.data), jsontext.AllowDuplicateNames(true))
	if err := d.value(reflect.ValueOf(target).Elem()); err != nil {
		return d.place(err)
	}
	if _, err := d.ReadToken(); !errors.Is(err, io.EOF) {
		return d.place(errors.New("more text follows the JSON value"))
	}
	return nil
}

func (d *decoder) value(v reflect.Value) error {
	if d.StackDepth() > MaxDepth {
		return fmt.Errorf("nested more than %d deep", MaxDepth)
	}
	if read := leafReader(v); read != nil {
		raw, err := d.ReadValue()
		if err != nil {
			return err
		}
		if err := read(raw); err != nil {
			return &leafError{start: int(d.InputOffset()) - len(raw), err: err}
		}
		return nil
	}
	switch v.Kind() {
	case reflect.Pointer:
		if d.PeekKind() == 'n' {
			v.SetZero()
			return d.SkipValue()
		}
		v.Set(reflect.New(v.Type().Elem()))
		return d.value(v.Elem())
	case reflect.Struct:
		return d.object(v)
	default:
		return d.list(v)
	}
}

func (d *decoder) open(kind jsontext.Kind, name string) error {
	if d.PeekKind() == kind {
		_, err := d.ReadToken()
		return err
	}
	raw, err := d.ReadValue()
	if err != nil {
		return err
	}
	return fmt.Errorf("expected %s, found %s", name, jsonscan.Describe(raw))
}

func (d *decoder) list(v reflect.Value) error {
	if err := d.open('[', "a list"); err != nil {
		return err
	}
	if v.Kind() == reflect.Slice {
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	}
	n, start := 0, int(d.InputOffset())
	for ; d.PeekKind() != ']'; n++ {
		if v.Kind() == reflect.Slice {
			if n == v.Cap() {
				v.Grow(d.expected(n, start))
			}
			v.SetLen(n + 1)
		} else if n == v.Len() {
			return fmt.Errorf("expected %d entries, found more", n)
		}
		if err := d.value(v.Index(n)); err != nil {
			return err
		}
	}
	if _, err := d.ReadToken(); err != nil {
		return err
	}
	if n != v.Len() {
		return fmt.Errorf("expected %d entries, found %d", v.Len(), n)
	}
	return nil
}

// expected guesses how many more entries follow the n since start: up to seven
// times as many, if the rest of the document has room for them.
func (d *decoder) expected(n, start int) int {
	at := int(d.InputOffset())
	return 1 + min(7*n, (len(d.data)-at)*n/max(1, at-start)*9/8)
}

func (d *decoder) object(v reflect.Value) error {
	if err := d.open('{', "an object"); err != nil {
		return err
	}
	isInstance := d.problem != "" && d.StackDepth() == 1
	fields := Fields(v.Type())
	seen := make([]bool, len(fields))
	for d.PeekKind() != '}' {
		name, err := d.name()
		if err != nil {
			return err
		}
		switch i := fieldIndex(fields, name); {
		case isInstance && string(name) == problemKey:
			err = d.problemName()
		case i < 0:
			err = unknownField(string(name), fields)
		case seen[i]:
			err = errors.New("given twice")
		case d.PeekKind() == 'n' && !fields[i].Required:
			err = d.SkipValue() // null for an optional field is the same as leaving it out
		default:
			seen[i] = true
			err = d.value(fields[i].In(v))
		}
		if err != nil {
			return err
		}
	}
	if _, err := d.ReadToken(); err != nil {
		return err
	}
	for i := range fields {
		if f := &fields[i]; f.Required && !seen[i] && (!isInstance || !slices.Contains(d.supplied, f.Name)) {
			return fmt.Errorf("the field %q is missing", f.Name)
		}
	}
	return nil
}

// name reads a member's name, without allocating unless it has escapes.
func (d *decoder) name() ([]byte, error) {
	quoted, err := d.ReadValue()
	if err != nil {
		return nil, err
	} else if bytes.IndexByte(quoted, '\\') >= 0 {
		return jsontext.AppendUnquote(nil, quoted)
	}
	return quoted[1 : len(quoted)-1], nil
}

func fieldIndex(fields []Field, name []byte) int {
	for i := range fields {
		if fields[i].Name == string(name) {
			return i
		}
	}
	return -1
}

func (d *decoder) problemName() error {
	var name string
	if err := d.value(reflect.ValueOf(&name).Elem()); err != nil {
		return err
	}
	if name != d.problem {
		return fmt.Errorf("this is an instance of %q, not of %q", name, d.problem)
	}
	return nil
}

func unknownField(name string, fields []Field) error {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	return text.Unknown("field", name, names)
}

// leafError is an error inside a value that was read whole.
type leafError struct {
	start int
	err   error
}

func (e *leafError) Error() string { return e.err.Error() }

// place adds the line and the path, as in graph.edges[3], to an error.
func (d *decoder) place(err error) error {
	offset, path := int(d.InputOffset()), pathOf(d.StackPointer())
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		offset, path, err = int(syntax.ByteOffset), "", fmt.Errorf("invalid JSON: %w", syntax.Err)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		offset, path, err = len(d.data), "", errors.New("the JSON ends too early; is the file cut short?")
	}
	if leaf, ok := errors.AsType[*leafError](err); ok {
		offset, err = leaf.start, leaf.err
		for {
			element, ok := errors.AsType[*jsonscan.ElementError](err)
			if !ok {
				break
			}
			offset, path, err = offset+element.Offset, fmt.Sprintf("%s[%d]", path, element.Index), element.Err
		}
	}
	if path != "" {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return &text.Error{Line: lineAt(d.data, offset), Message: err.Error()}
}

func lineAt(data []byte, offset int) int {
	return 1 + bytes.Count(data[:min(offset, len(data))], []byte{'\n'})
}

func leafReader(v reflect.Value) func(raw []byte) error {
	switch x := v.Addr().Interface().(type) {
	case json.Unmarshaler:
		return x.UnmarshalJSON
	case *[]int:
		return func(raw []byte) error { return readInts(raw, x) }
	case *[]int32:
		return func(raw []byte) error { return readInts(raw, x) }
	case *[][2]int32:
		return func(raw []byte) error { return readPairs(raw, x) }
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Struct, reflect.Slice, reflect.Array:
		return nil
	default:
		return func(raw []byte) error { return readScalar(raw, v) }
	}
}
