package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/text"
)

// sampleRows is how many rows decide the separator and the header.
const sampleRows = 100

// scanner splits text into rows. Unlike encoding/csv it also takes runs of
// blanks as a separator, and allocates nothing for a row.
type scanner struct {
	file       *text.File
	separator  byte // ' ' for any run of blanks
	rest       string
	nextLine   int
	directives []string
	onComment  func(line string) // may be nil

	line  int // where the current row starts
	cells []string
	err   error
}

type row struct {
	line  int
	cells []string
}

func newScanner(file *text.File, content string, directives []string) (*scanner, error) {
	s := &scanner{file: file, rest: content, nextLine: 1, directives: directives}
	first, rest, _ := strings.Cut(content, "\n")
	if first = strings.Trim(first, `"`); len(first) >= 5 && strings.EqualFold(first[:4], "sep=") {
		s.separator, s.rest, s.nextLine = first[4], rest, 2
	}
	name, err := file.Choice("separator", "comma", "semicolon", "tab", "pipe", "space")
	if name != "" {
		s.separator = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "pipe": '|', "space": ' '}[name]
	} else if s.separator == 0 {
		s.separator = s.detectSeparator()
	}
	return s, err
}

// detectSeparator takes the first candidate that splits most rows into the same number of cells.
func (s *scanner) detectSeparator() byte {
	best, bestShare := byte(' '), 0.0
	for _, candidate := range []byte{'\t', ';', ',', '|', ' '} {
		trial := *s
		trial.separator = candidate
		rows := trial.sample()
		width, count := commonWidth(rows)
		if width < 2 || candidate == ',' && s.hasOnlyDecimalCommas() {
			continue
		}
		share := float64(count) / float64(len(rows))
		if share > 0.5 {
			return candidate
		} else if share > bestShare {
			best, bestShare = candidate, share
		}
	}
	return best
}

var decimalCommaWord = regexp.MustCompile(`^[-+]?\d+,\d+([eE][-+]?\d+)?$`)

// hasOnlyDecimalCommas recognises rows such as "1 2 0,5".
func (s *scanner) hasOnlyDecimalCommas() bool {
	trial := *s
	trial.separator = ' '
	for _, r := range trial.sample() {
		if len(r.cells) < 2 || slices.ContainsFunc(r.cells, func(cell string) bool {
			return strings.Contains(cell, ",") && !decimalCommaWord.MatchString(cell)
		}) {
			return false
		}
	}
	return true
}

// commonWidth returns the most frequent number of cells, the larger on a tie.
func commonWidth(rows []row) (width, count int) {
	counts := map[int]int{}
	for _, r := range rows {
		n := len(r.cells)
		if counts[n]++; counts[n] > count || counts[n] == count && n > width {
			width, count = n, counts[n]
		}
	}
	return width, count
}

// sample returns the first rows without consuming them.
func (s *scanner) sample() []row {
	const sampleCells = 100_000
	ahead := *s
	ahead.cells = nil
	var rows []row
	for cells := 0; len(rows) < sampleRows && (cells < sampleCells || len(rows) < 3) && ahead.next(); cells += len(ahead.cells) {
		rows = append(rows, row{ahead.line, slices.Clone(ahead.cells)})
	}
	return rows
}

// next moves to the next row that holds anything.
func (s *scanner) next() bool {
	for s.rest != "" && s.err == nil {
		s.line, s.cells = s.nextLine, s.cells[:0]
		line, rest, _ := strings.Cut(s.rest, "\n")
		switch trimmed := strings.TrimLeft(line, " "); {
		case trimmed == "" || s.isDirective(trimmed):
		case s.isComment(trimmed):
			if s.onComment != nil {
				s.onComment(trimmed)
			}
		case strings.IndexByte(line, '"') >= 0:
			rest = s.splitQuoted(s.rest)
		case s.separator == ' ':
			s.cells = text.AppendFields(s.cells, line)
		default:
			s.splitPlain(line)
		}
		s.rest = rest
		s.nextLine++
		if len(trimEmpty(s.cells)) > 0 && s.err == nil {
			return true
		}
	}
	return false
}

// isComment tells "# a remark" from data that starts with the same sign, as "#7,#8" does.
func (s *scanner) isComment(line string) bool {
	if line[0] != '#' && line[0] != '%' {
		return false
	}
	if len(line) == 1 || line[1] <= ' ' || line[1] == line[0] || strings.IndexByte(line, s.separator) < 0 {
		return true
	}
	return s.separator == ' ' || s.separator == '\t'
}

func (s *scanner) isDirective(line string) bool {
	for _, word := range s.directives {
		if rest, found := strings.CutPrefix(line, word); found && (rest == "" || rest[0] <= ' ') {
			return true
		}
	}
	return false
}

func (s *scanner) splitPlain(line string) {
	for {
		end := strings.IndexByte(line, s.separator)
		if end < 0 {
			s.cells = append(s.cells, strings.TrimSpace(line))
			return
		}
		s.cells, line = append(s.cells, strings.TrimSpace(line[:end])), line[end+1:]
	}
}

// splitQuoted reads a row whose cells may be quoted, and so may span lines. It returns the text after the row.
func (s *scanner) splitQuoted(rest string) string {
	ends, blanks := string(s.separator)+"\n", " "
	if s.separator == ' ' {
		ends, blanks = " \t\n", " \t"
	}
	for {
		rest = strings.TrimLeft(rest, blanks)
		var quoted string
		isQuoted := strings.HasPrefix(rest, `"`)
		if isQuoted {
			if quoted, rest = s.unquote(rest); s.err != nil {
				return ""
			}
		}
		end := strings.IndexAny(rest, ends)
		if end < 0 {
			end = len(rest)
		}
		if cell := strings.TrimSpace(quoted + rest[:end]); cell != "" || isQuoted || s.separator != ' ' {
			s.cells = append(s.cells, cell)
		}
		if end == len(rest) {
			return ""
		} else if rest[end] == '\n' {
			return rest[end+1:]
		}
		rest = rest[end+1:]
	}
}

func (s *scanner) unquote(quoted string) (cell, rest string) {
	for at := 1; at < len(quoted); at++ {
		switch {
		case quoted[at] != '"':
		case at+1 < len(quoted) && quoted[at+1] == '"':
			at++
		default:
			s.nextLine += strings.Count(quoted[:at], "\n")
			return strings.ReplaceAll(quoted[1:at], `""`, `"`), quoted[at+1:]
		}
	}
	s.err = s.file.Errorf(s.nextLine, "a quotation mark is never closed; is the file cut short?")
	return "", ""
}

func trimEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
