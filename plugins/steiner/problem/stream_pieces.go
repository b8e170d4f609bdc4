package problem

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/optarium/optarium/sdk/text"
)

const (
	pieceSize = 128 << 10 // and so the longest row
	// openingRows is how many rows the first piece waits for, as it decides the
	// separator, the header and the columns.
	openingRows = 8
)

// pieces cuts a stream after whole rows, as they arrive.
type pieces struct {
	source io.Reader
	buffer []byte
	given  int   // how much of the buffer the last piece was
	err    error // of the source
}

// unpack undoes gzip and UTF-16, inside which rows cannot be found.
func unpack(source io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(source)
	if start, _ := buffered.Peek(2); string(start) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, err
		}
		buffered = bufio.NewReader(unzipped)
	}
	return decodeUTF16(buffered), nil
}

func decodeUTF16(source *bufio.Reader) io.Reader {
	switch start, _ := source.Peek(2); {
	case len(start) < 2:
	case string(start) == "\xff\xfe" || start[1] == 0:
		return transform.NewReader(source, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder())
	case string(start) == "\xfe\xff" || start[0] == 0:
		return transform.NewReader(source, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder())
	}
	return source
}

// next returns a piece that is valid until the next call, or io.EOF.
func (p *pieces) next(opening bool) ([]byte, error) {
	if p.buffer == nil {
		p.buffer = make([]byte, 0, pieceSize)
		p.source, p.err = unpack(p.source)
	}
	p.buffer, p.given = p.buffer[:copy(p.buffer, p.buffer[p.given:])], 0
	for {
		whole, full := wholeLines(p.buffer), len(p.buffer) == pieceSize
		switch {
		case errors.Is(p.err, io.EOF) && len(p.buffer) == 0:
			return nil, io.EOF
		case errors.Is(p.err, io.EOF):
			p.given = len(p.buffer)
		case p.err != nil:
			return nil, &text.Error{Message: fmt.Sprintf("the stream is damaged or cut short: %v", p.err)}
		case opening && countRows(whole) < openingRows && !full:
		case full && opening && countRows(whole) == 0 && len(whole) > 0:
			return nil, &text.Error{Line: 1, Message: fmt.Sprintf("no row starts in the first %d KiB", pieceSize>>10)}
		case full && len(whole) == 0:
			return nil, &text.Error{Line: 1, Message: fmt.Sprintf("is longer than the limit of %d KiB for a row of a stream", pieceSize>>10)}
		default:
			p.given = len(wholeRows(whole))
		}
		if p.given > 0 {
			return p.buffer[:p.given], nil
		} else if full {
			return nil, &text.Error{Line: 1, Message: fmt.Sprintf("a quotation mark is not closed within %d KiB", pieceSize>>10)}
		}
		n, err := p.source.Read(p.buffer[len(p.buffer):pieceSize])
		p.buffer, p.err = p.buffer[:len(p.buffer)+n], err
	}
}

// wholeLines drops an unfinished line. A final \r may yet be followed by \n.
func wholeLines(data []byte) []byte {
	return data[:bytes.LastIndexAny(bytes.TrimRight(data, "\r"), "\r\n")+1]
}

// wholeRows drops a row whose quoted cell is still open. A quotation mark inside a cell, as in 5", opens none.
func wholeRows(lines []byte) []byte {
	for at := 0; ; {
		mark := bytes.IndexByte(lines[at:], '"')
		if mark < 0 {
			return lines
		}
		mark += at
		if at = mark + 1; mark > 0 && bytes.IndexByte([]byte(",;|\t \r\n\""), lines[mark-1]) < 0 {
			continue
		}
		closing := bytes.IndexByte(lines[at:], '"')
		if closing < 0 {
			return wholeRows(lines[:bytes.LastIndexAny(lines[:mark], "\r\n")+1])
		}
		at += closing + 1
	}
}

func countRows(lines []byte) (rows int) {
	for line := range bytes.FieldsFuncSeq(lines, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != '#' && line[0] != '%' {
			rows++
		}
	}
	return rows
}
