package codec

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"strconv"

	"github.com/go-json-experiment/json"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/internal/jsonscan"
)

func readInt[N int | int32 | int64](raw []byte) (N, error) {
	n, ok := jsonscan.Int(raw)
	if !ok {
		var x exact.Number // 3.0 and "3" are 3 too
		if x.UnmarshalJSON(raw) != nil || !x.IsInt() {
			return 0, fmt.Errorf("expected a whole number, found %s", jsonscan.Describe(raw))
		}
		n, ok = x.Int64()
	}
	if !ok || int64(N(n)) != n {
		return 0, outOfRange(raw)
	}
	return N(n), nil
}

func outOfRange(raw []byte) error { return fmt.Errorf("%s is out of range", jsonscan.Describe(raw)) }

func readInts[N int | int32](raw []byte, target *[]N) error {
	*target = make([]N, 0, jsonscan.MaxElements(raw))
	return jsonscan.Elements(raw, func(element []byte) error {
		n, err := readInt[N](element)
		*target = append(*target, n)
		return err
	})
}

func readPairs(raw []byte, target *[][2]int32) error {
	*target = make([][2]int32, 0, jsonscan.MaxElements(raw)/2)
	return jsonscan.Elements(raw, func(element []byte) error {
		var pair [2]int32
		count := 0
		err := jsonscan.Elements(element, func(end []byte) (err error) {
			pair[count%2], err = readInt[int32](end)
			count++
			return err
		})
		if err == nil && count != 2 {
			err = fmt.Errorf("expected 2 entries, found %d", count)
		}
		*target = append(*target, pair)
		return err
	})
}

func readScalar(raw []byte, v reflect.Value) error {
	if v.CanInt() {
		n, err := readInt[int64](raw)
		if err == nil && v.OverflowInt(n) {
			return outOfRange(raw)
		}
		v.SetInt(n)
		return err
	}
	if v.Kind() == reflect.Float64 { // the library is slow for one number at a time
		if x, err := strconv.ParseFloat(string(raw), 64); err == nil {
			v.SetFloat(x)
			return nil
		}
	}
	if bytes.Equal(raw, []byte("null")) || json.Unmarshal(raw, v.Addr().Interface()) != nil {
		return errors.New("expected " + TypeName(v.Type()) + ", found " + jsonscan.Describe(raw))
	}
	return nil
}

// HasOwnForm reports whether a type reads its own JSON, so that its Go fields say nothing about it.
func HasOwnForm(t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[json.Unmarshaler]())
}

// TypeName describes a type as its JSON looks to a user.
func TypeName(t reflect.Type) string {
	switch t {
	case reflect.TypeFor[exact.Number]():
		return "number"
	case reflect.TypeFor[exact.Vector]():
		return "list of number"
	case reflect.TypeFor[exact.Pairs]():
		return "list of 2 × number"
	}
	if HasOwnForm(t) {
		return "value"
	}
	switch t.Kind() {
	case reflect.Pointer:
		return TypeName(t.Elem())
	case reflect.Slice:
		return "list of " + TypeName(t.Elem())
	case reflect.Array:
		return fmt.Sprintf("%d × %s", t.Len(), TypeName(t.Elem()))
	case reflect.Struct, reflect.Map, reflect.Interface:
		return "object"
	case reflect.String:
		return "text"
	case reflect.Bool:
		return "true or false"
	case reflect.Float32, reflect.Float64:
		return "number"
	default:
		return "integer"
	}
}
