// Package codec maps instances, solutions and certificates to JSON.
//
// Decoding is strict: an unknown or missing field, a null and a value of the
// wrong kind are errors that name their place. Encoding is our own because
// instance hashes rest on its exact bytes, which no library promises to keep.
package codec

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"sync"
)

// Field is one member of a struct, with the options of its json and sdk tags.
type Field struct {
	Name       string
	Help       string
	Type       reflect.Type
	Required   bool // sdk:"required": decoding fails without it
	Annotation bool // sdk:"annotation": kept outside the canonical form
	Plain      bool // sdk:"plain": small integers are bare numbers in results too
	omitZero   bool
	omitEmpty  bool
	index      []int
}

var fieldCache sync.Map // reflect.Type → []Field

// Fields returns the JSON members of a struct type, sorted by name.
func Fields(t reflect.Type) []Field {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.([]Field)
	}
	var fields []Field
	for _, member := range reflect.VisibleFields(t) {
		name, jsonOptions, _ := strings.Cut(member.Tag.Get("json"), ",")
		if !member.IsExported() || member.Anonymous || name == "-" {
			continue
		}
		options := strings.Split(jsonOptions+","+member.Tag.Get("sdk"), ",")
		fields = append(fields, Field{
			Name:       cmp.Or(name, member.Name),
			Help:       member.Tag.Get("help"),
			Type:       member.Type,
			Required:   slices.Contains(options, "required"),
			Annotation: slices.Contains(options, "annotation"),
			Plain:      slices.Contains(options, "plain"),
			omitZero:   slices.Contains(options, "omitzero"),
			omitEmpty:  slices.Contains(options, "omitempty"),
			index:      member.Index,
		})
	}
	slices.SortFunc(fields, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	fieldCache.Store(t, fields)
	return fields
}

// In returns the field's value within a struct.
func (f Field) In(object reflect.Value) reflect.Value { return object.FieldByIndex(f.index) }

func (f Field) omits(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return v.IsNil()
	case reflect.Slice, reflect.Map, reflect.String:
		if (f.omitEmpty || f.Annotation) && v.Len() == 0 {
			return true
		}
	default:
	}
	return (f.omitZero || f.omitEmpty || f.Annotation) && v.IsZero()
}
