// Package jsonscan walks JSON that is already known to be well formed. It
// exists for the long arrays of numbers that make up most of an instance, which
// it reads several times faster than reflection does.
package jsonscan

import (
	"bytes"
	"fmt"
)

// ElementError places an error inside an array.
type ElementError struct {
	Index  int
	Offset int // of the element, from the start of the array
	Err    error
}

func (e *ElementError) Error() string { return fmt.Sprintf("entry %d: %v", e.Index, e.Err) }
func (e *ElementError) Unwrap() error { return e.Err }

// MaxElements returns an upper bound on the length of the array.
func MaxElements(array []byte) int { return bytes.Count(array, []byte{','}) + 1 }

// Elements calls visit with each element of the array.
func Elements(array []byte, visit func(element []byte) error) error {
	if len(array) == 0 || array[0] != '[' {
		return fmt.Errorf("expected a list, found %s", Describe(array))
	}
	at := skipSpace(array, 1)
	for index := 0; at < len(array) && array[at] != ']'; index++ {
		end := valueEnd(array, at)
		if err := visit(array[at:end]); err != nil {
			return &ElementError{Index: index, Offset: at, Err: err}
		}
		if at = skipSpace(array, end); at < len(array) && array[at] != ']' {
			at = skipSpace(array, at+1)
		}
	}
	return nil
}

// Int reads a plain integer of at most 18 digits.
func Int[Text string | []byte](value Text) (int64, bool) {
	negative := len(value) > 0 && value[0] == '-'
	if negative {
		value = value[1:]
	}
	if len(value) == 0 || len(value) > 18 {
		return 0, false
	}
	var n int64
	for i := range len(value) {
		digit := value[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + int64(digit)
	}
	if negative {
		n = -n
	}
	return n, true
}

// Describe names a value in an error message.
func Describe(value []byte) string {
	const longest = 40
	switch {
	case len(value) == 0:
		return "nothing"
	case value[0] == '[':
		return "a list"
	case value[0] == '{':
		return "an object"
	case len(value) > longest:
		return string(bytes.ToValidUTF8(value[:longest], nil)) + "…"
	}
	return string(value)
}

func skipSpace(data []byte, at int) int {
	for at < len(data) && data[at] <= ' ' {
		at++
	}
	return at
}

func valueEnd(data []byte, at int) int {
	depth := 0
	for ; at < len(data); at++ {
		c := data[at]
		if c-'0' <= 9 {
			continue
		}
		switch c {
		case '"':
			for at++; at < len(data) && data[at] != '"'; at++ {
				if data[at] == '\\' {
					at++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			if depth--; depth < 0 {
				return at
			}
		case ',', ' ', '\t', '\r', '\n':
			if depth == 0 {
				return at
			}
		}
	}
	return len(data)
}
