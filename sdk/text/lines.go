package text

import (
	"iter"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/internal/jsonscan"
)

// Lines yields each line of decoded text with its number, from 1.
func Lines(s string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, rest := 1, s; rest != ""; number++ {
			var line string
			line, rest, _ = strings.Cut(rest, "\n")
			if !yield(number, line) {
				return
			}
		}
	}
}

// LineAt returns the number of the line that holds the byte at offset.
func LineAt(s string, offset int) int { return 1 + strings.Count(s[:offset], "\n") }

// AppendFields appends the words of a line to fields, which a reader reuses
// from line to line.
func AppendFields(fields []string, line string) []string {
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && line[i] > ' ' {
			i++
		}
		if i > start {
			fields = append(fields, line[start:i])
		}
	}
	return fields
}

// Int reads a whole number in any spelling: "12", "+12", "12.0" or "1.2e+01".
func Int(s string) (int64, bool) {
	if n, ok := jsonscan.Int(s); ok {
		return n, true
	}
	if s == "" || s[0] > '9' {
		return 0, false
	}
	x, err := exact.Parse(s)
	if err != nil || strings.Contains(s, "/") {
		return 0, false
	}
	return x.Int64()
}

// NoticeOpenEnd warns if the last line has no line ending. That is the only
// sign of a file cut inside its last value, but many whole files end so too.
func (f *File) NoticeOpenEnd() {
	if s, err := f.Text(); err == nil && s != "" && s[len(s)-1] > ' ' {
		f.Noticef("line %d has no line ending; if the file was cut short there, the instance is incomplete", LineAt(s, len(s)))
	}
}
