// Package text is the first layer under every reader: it unpacks a file,
// decodes its characters, walks its lines and places errors.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// MaxSize is the most bytes that a file may hold, after unpacking.
const MaxSize = 1 << 30

// Setting declares a key that the user can give with --set.
type Setting struct {
	Name string
	Help string
}

// Settings are the ones that every File honours.
func Settings() []Setting {
	return []Setting{
		{"encoding", "the file's character set, such as utf-8, windows-1250 or shift_jis (default: detected)"},
		{"sheet", "the sheet of an .xlsx workbook (default: the only one with data)"},
	}
}

// File is an input file together with what the user said about it.
type File struct {
	Name string
	Data []byte // unpacked, but not decoded; it must not be changed

	text    *string
	session *session
}

// session is shared by a file and its attachments.
type session struct {
	settings map[string]string
	unread   map[string]bool
	attached map[string]*File
	notices  []string
}

// Open unpacks data if it is gzipped. Settings may be nil.
func Open(name string, data []byte, settings map[string]string) (*File, error) {
	s := &session{settings: settings, unread: map[string]bool{}, attached: map[string]*File{}}
	for key := range settings {
		s.unread[key] = true
	}
	return s.open(name, data)
}

// Attach adds the file that the user named with --set KEY=@PATH. It shares f's settings and notices.
func (f *File) Attach(key, name string, data []byte) (err error) {
	f.session.attached[key], err = f.session.open(name, data)
	return err
}

// Attachment returns the file attached for key, or nil, and marks the setting as used.
func (f *File) Attachment(key string) *File {
	f.Setting(key)
	return f.session.attached[key]
}

func (s *session) open(name string, data []byte) (*File, error) {
	file := &File{Name: name, Data: data, session: s}
	if !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return file, nil
	}
	var err error
	if file.Data, err = gunzip(data); err != nil {
		return nil, file.Errorf(0, "%v", err)
	}
	return file, nil
}

func gunzip(packed []byte) ([]byte, error) {
	// Data that swells more than this is measured first, and kept only if it fits.
	trusted := min(20*int64(len(packed))+1<<20, MaxSize)
	var out bytes.Buffer
	out.Grow(int(trusted / 4))
	size, err := unpackInto(&out, packed, trusted)
	if err == nil && size > trusted {
		if size, err = unpackInto(io.Discard, packed, MaxSize); err == nil && size <= MaxSize {
			out = *bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
			_, err = unpackInto(&out, packed, MaxSize)
		}
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return nil, errors.New("the gzip data ends too early; the file is cut short")
	case err != nil:
		return nil, fmt.Errorf("the gzip data is damaged: %w", err)
	case size > MaxSize:
		return nil, fmt.Errorf("unpacks to more than the limit of %d GiB", MaxSize>>30)
	}
	return out.Bytes(), nil
}

// unpackInto writes at most limit + 1 bytes.
func unpackInto(w io.Writer, packed []byte, limit int64) (int64, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return 0, err
	}
	return io.Copy(w, io.LimitReader(r, limit+1))
}

// Ext returns the extension in lower case, without the dot and without ".gz".
func (f *File) Ext() string {
	return strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(f.Name), ".gz")), ".")
}

// Setting returns what the user set for key, or "", and marks it as used.
func (f *File) Setting(key string) string {
	delete(f.session.unread, key)
	return f.session.settings[key]
}

// Choice is Setting for a key with a fixed list of values.
func (f *File) Choice(key string, choices ...string) (string, error) {
	value := strings.ToLower(f.Setting(key))
	if value != "" && !slices.Contains(choices, value) {
		return "", f.Errorf(0, "--set %s: %v", key, Unknown("value", value, choices))
	}
	return value, nil
}

// UnusedSettings returns the keys that were given and that no reader asked for.
func (f *File) UnusedSettings() []string { return slices.Sorted(maps.Keys(f.session.unread)) }

// Errorf returns bad input at a line of f; line 0 stands for the whole file.
func (f *File) Errorf(line int, format string, args ...any) error {
	return &Error{File: f.Name, Line: line, Message: fmt.Sprintf(format, args...)}
}

// Noticef tells the user about a choice made for them, or input that was left out.
func (f *File) Noticef(format string, args ...any) {
	notice := f.Name + ": " + fmt.Sprintf(format, args...)
	if !slices.Contains(f.session.notices, notice) {
		f.session.notices = append(f.session.notices, notice)
	}
}

// Notices returns all that Noticef was given, for f and its attachments.
func (f *File) Notices() []string { return f.session.notices }
