package text

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Error is bad input, with its place as far as that is known.
type Error struct {
	File    string
	Line    int // from 1; 0 if the fault has no single line
	Message string
}

func (e *Error) Error() string {
	switch {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
	case e.File != "":
		return e.File + ": " + e.Message
	case e.Line > 0:
		return fmt.Sprintf("line %d: %s", e.Line, e.Message)
	}
	return e.Message
}

// Unknown returns the error for a name that is none of the known ones. It
// suggests the nearest, or lists them if none is near. Kind is a word such as "field".
func Unknown(kind, name string, known []string) error {
	name = Clip(name)
	nearest, least := "", max(2, len(name)/3)+1
	for _, candidate := range known {
		if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate)); d < least && d < len(name) {
			nearest, least = candidate, d
		}
	}
	const listed = 20
	switch {
	case nearest != "":
		return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, nearest)
	case len(known) == 0:
		return fmt.Errorf("unknown %s %q; there are none", kind, name)
	case len(known) > listed:
		known = append(slices.Clone(known[:listed]), "…")
	}
	return fmt.Errorf("unknown %s %q; choose from %s", kind, name, strings.Join(known, ", "))
}

// Clip shortens a piece of input for quoting in a message.
func Clip(s string) string {
	const longest = 60
	if len(s) <= longest {
		return s
	}
	return strings.ToValidUTF8(s[:longest], "") + "…"
}

// Count returns "1 edge" or "3 edges". The plural adds an s unless one is given.
func Count[N int | int32 | int64](n N, singular string, plural ...string) string {
	switch {
	case n == 1:
		return "1 " + singular
	case len(plural) > 0:
		return fmt.Sprintf("%d %s", n, plural[0])
	}
	return fmt.Sprintf("%d %ss", n, singular)
}
