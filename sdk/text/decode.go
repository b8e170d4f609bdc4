package text

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// Text returns the file as UTF-8, without a byte-order mark and with "\n" as
// its only line ending. A workbook gives its sheet as a tab-separated table.
func (f *File) Text() (string, error) {
	if f.text != nil {
		return *f.text, nil
	}
	decode := f.utf8
	if f.IsWorkbook() {
		decode = f.sheetText
	}
	s, err := decode()
	if err != nil {
		return "", err
	}
	s = strings.TrimLeft(s, "\ufeff")
	if strings.Contains(s, "\r") {
		// Python's csv module writes \r\r\n on Windows.
		s = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(s)
	}
	s = strings.TrimSuffix(s, "\x1a") // the end-of-file mark of DOS
	if at := strings.IndexByte(s, 0); at >= 0 {
		return "", f.Errorf(LineAt(s, at), "holds a zero byte, so it is damaged or no text file")
	}
	f.text = &s
	return s, nil
}

// utf8 also composes accents, so that one name is one string however it was typed.
func (f *File) utf8() (string, error) {
	charset, width := unicodeForm(f.Data)
	switch name := f.Setting("encoding"); {
	case name != "":
		var err error
		if charset, err = htmlindex.Get(name); err != nil {
			return "", f.Errorf(0, "--set encoding: unknown character set %q", name)
		}
	case charset != nil:
		if len(f.Data)%width != 0 {
			return "", f.Errorf(0, "ends inside a character; the file is cut short")
		}
	case isASCII(f.Data):
		return unsafe.String(unsafe.SliceData(f.Data), len(f.Data)), nil // Data never changes
	case utf8.Valid(f.Data):
		return norm.NFC.String(unsafe.String(unsafe.SliceData(f.Data), len(f.Data))), nil
	case bytes.HasPrefix(f.Data, []byte("\xd0\xcf\x11\xe0")):
		return "", f.Errorf(0, "is an old or encrypted workbook; save it as .xlsx or CSV")
	default:
		if line, mostlyUTF8 := firstDamage(f.Data); mostlyUTF8 {
			return "", f.Errorf(line, "holds bytes that are not UTF-8, although the rest is; mend them, or use --set encoding=NAME")
		}
		charset = charmap.Windows1252
		f.Noticef("not UTF-8, so read as Windows-1252; if names look wrong, use --set encoding=NAME")
	}
	data, err := charset.NewDecoder().Bytes(f.Data)
	if err != nil {
		return "", f.Errorf(0, "cannot decode the text: %v", err)
	}
	return norm.NFC.String(string(data)), nil
}

func isASCII(data []byte) bool {
	var seen uint64
	for ; len(data) >= 8; data = data[8:] {
		seen |= binary.LittleEndian.Uint64(data)
	}
	for _, b := range data {
		seen |= uint64(b)
	}
	return seen&0x8080808080808080 == 0
}

// firstDamage returns the first line that is not UTF-8, and whether more characters beyond ASCII are valid than not.
func firstDamage(data []byte) (line int, mostlyUTF8 bool) {
	valid, invalid := 0, 0
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			if invalid++; line == 0 {
				line = 1 + bytes.Count(data[:at], []byte{'\n'})
			}
		}
		at += size
	}
	return line, valid > invalid
}

// unicodeForm recognises UTF-16 and UTF-32, and returns the bytes in a code unit.
func unicodeForm(data []byte) (encoding.Encoding, int) {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	zeros := func(a, b int) bool { // as in two ASCII characters without a mark
		return len(data) >= 4 && data[a] == 0 && data[b] == 0 && data[a^1] != 0 && data[b^1] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe") || zeros(1, 3):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xfe\xff") || zeros(0, 2):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 0
}
