package text

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"
)

func gzipped(t *testing.T, data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	if _, err := w.Write(data); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func decode(data []byte) (string, error) {
	file, err := Open("f", data, nil)
	if err != nil {
		return "", err
	}
	return file.Text()
}

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	const want = "aé\nb\n"
	for name, data := range map[string]string{
		"UTF-8": want, "with a mark": "\ufeff" + want, "CRLF": "aé\r\nb\r\n", "CR": "aé\rb\r", "Windows-1252": "a\xe9\nb\n",
		"UTF-16LE": "\xff\xfea\x00\xe9\x00\n\x00b\x00\n\x00", "UTF-16BE without a mark": "\x00a\x00\xe9\x00\n\x00b\x00\n",
		"gzip": string(gzipped(t, []byte(want))),
	} {
		if got, err := decode([]byte(data)); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestTruncatedGzipIsNeverRead(t *testing.T) {
	whole := gzipped(t, []byte(strings.Repeat("1 2\n3 4\n", 100)))
	for size := 2; size < len(whole); size++ {
		if got, err := decode(whole[:size]); err == nil {
			t.Fatalf("%d of %d bytes were read as %q", size, len(whole), got)
		}
	}
}

func TestGzipThatSwellsALotIsReadWhole(t *testing.T) {
	want := strings.Repeat("1", 5<<20)
	if got, err := decode(gzipped(t, []byte(want))); got != want || err != nil {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}

func TestUnknownSuggestsTheNearestName(t *testing.T) {
	known := []string{"delta", "lengths"}
	for name, want := range map[string]string{"lenghts": `did you mean "lengths"?`, "Delta": `did you mean "delta"?`, "zzz": "choose from delta, lengths"} {
		if err := Unknown("field", name, known); !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
