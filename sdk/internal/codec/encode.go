package codec

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// Appender is a type that writes its own JSON, as the exact numbers do.
type Appender interface {
	AppendJSON(b []byte, canonical bool) []byte
}

// Marshal writes a solution or a certificate.
func Marshal(value any) ([]byte, error) {
	var e encoder
	e.value(reflect.ValueOf(value), false)
	return e.out, e.err
}

// MarshalInstance writes the canonical form of *instance, and apart from it the
// annotations, which are nil if there are none.
func MarshalInstance(problem string, instance any) (canonical, annotations []byte, err error) {
	object := reflect.ValueOf(instance).Elem()
	members := []member{{Field{Name: problemKey}, reflect.ValueOf(problem)}}
	var notes []member
	for _, f := range Fields(object.Type()) {
		switch v := f.In(object); {
		case f.omits(v):
		case f.Annotation:
			notes = append(notes, member{f, v})
		default:
			members = append(members, member{f, v})
		}
	}
	slices.SortFunc(members, func(a, b member) int { return strings.Compare(a.Name, b.Name) })
	var e encoder
	e.members(members)
	canonical, e.out = e.out, nil
	if notes != nil {
		e.members(notes)
	}
	return canonical, e.out, e.err
}

type member struct {
	Field
	value reflect.Value
}

type encoder struct {
	out []byte
	err error
}

func (e *encoder) members(members []member) {
	e.out = append(e.out, '{')
	for _, m := range members {
		e.key(m.Name)
		e.value(m.value, true)
	}
	e.out = append(e.out, '}')
}

func (e *encoder) key(name string) {
	if e.out[len(e.out)-1] != '{' {
		e.out = append(e.out, ',')
	}
	e.text(name)
	e.out = append(e.out, ':')
}

func (e *encoder) text(s string) {
	e.out, _ = jsontext.AppendQuote(e.out, s) // its only error is bad UTF-8, which it replaces
}

func (e *encoder) value(v reflect.Value, canonical bool) {
	if v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface {
		if v.IsNil() {
			e.out = append(e.out, "null"...)
		} else {
			e.value(v.Elem(), canonical)
		}
		return
	}
	if e.direct(v, canonical) {
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		e.out = append(e.out, '{')
		for _, f := range Fields(v.Type()) {
			if field := f.In(v); !f.omits(field) {
				e.key(f.Name)
				e.value(field, canonical || f.Plain)
			}
		}
		e.out = append(e.out, '}')
	case reflect.Slice, reflect.Array:
		e.out = append(e.out, '[')
		for i, start := 0, len(e.out); i < v.Len(); i++ {
			if i > 0 {
				e.out = append(reserve(e.out, start, i, v.Len()), ',')
			}
			e.value(v.Index(i), canonical)
		}
		e.out = append(e.out, ']')
	case reflect.String:
		e.text(v.String())
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		e.out = strconv.AppendInt(e.out, v.Int(), 10)
	default:
		e.library(v.Interface())
	}
}

// direct writes the types that need no reflection.
func (e *encoder) direct(v reflect.Value, canonical bool) bool {
	if !v.CanAddr() {
		addressable := reflect.New(v.Type()).Elem()
		addressable.Set(v)
		v = addressable
	}
	switch x := v.Addr().Interface().(type) {
	case Appender:
		e.out = x.AppendJSON(e.out, canonical)
	case json.Marshaler:
		e.library(x)
	case *float64:
		if math.IsNaN(*x) || math.IsInf(*x, 0) {
			return false // for the library's error
		}
		e.out = jsontext.AppendFloat(e.out, *x, 64)
	case *[]int:
		e.out = appendInts(e.out, *x)
	case *[]int32:
		e.out = appendInts(e.out, *x)
	case *[][2]int32:
		e.out = appendPairs(e.out, *x)
	default:
		return false
	}
	return true
}

func (e *encoder) library(value any) {
	data, err := json.Marshal(value, json.Deterministic(true))
	if err != nil && e.err == nil {
		e.err = err
	}
	e.out = append(e.out, data...)
}

func appendInts[N int | int32](b []byte, values []N) []byte {
	b = append(b, '[')
	start := len(b)
	for i, n := range values {
		if i > 0 {
			b = append(reserve(b, start, i, len(values)), ',')
		}
		b = strconv.AppendInt(b, int64(n), 10)
	}
	return append(b, ']')
}

func appendPairs(b []byte, pairs [][2]int32) []byte {
	b = append(b, '[')
	start := len(b)
	for i := range pairs {
		if i > 0 {
			b = append(reserve(b, start, i, len(pairs)), ',')
		}
		b = appendInts(b, pairs[i][:])
	}
	return append(b, ']')
}

// reserve makes room for the rest of a list that began at start, judging by
// the entries so far. Growing by append's small steps would copy it many times.
func reserve(b []byte, start, done, total int) []byte {
	const margin = 256
	if cap(b)-len(b) >= margin {
		return b
	}
	rest := (len(b) - start) / done * (total - done)
	if done < margin { // too few to judge by
		rest = 0
	}
	return append(make([]byte, 0, max(2*len(b), len(b)+rest*3/2)+2*margin), b...)
}
