package problem

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/text"
)

// load takes a file's name followed by settings, as in "a.csv start=x".
func load(arguments, content string) (*Instance, error) {
	words, settings := strings.Fields(arguments), map[string]string{}
	for _, setting := range words[1:] {
		key, value, _ := strings.Cut(setting, "=")
		settings[key] = value
	}
	in, _, err := PathCover.Load(words[0], []byte(content), settings)
	return in, err
}

func TestRead(t *testing.T) {
	const (
		plain  = `"intervals": [[0,2],[2,5.5]], "terminals": [1]`
		days   = `"intervals": [[86400,1036800]]`
		genome = `"intervals": [[0,4],[5,8],[100000000000,100000000004]]`
	)
	for _, c := range []struct{ arguments, content, want, label string }{
		{"a.csv", "start,end,label,terminal\n0,2,a,0\n2,5.5,b,1\n", plain, "a"},
		{"a.TSV", "Terminal\tName\tTo\tFrom\r\n\ta\t2\t0\r\nx\tb\t5.5\t2\r\n", plain, "a"},
		{"a", "Shifts\n\nid;Start station;Start (h);End (h);required\n7;A;0;2;FALSCH\n8;B;2;5,5;WAHR\n", plain, "7"},
		{"a.csv", "0,2,a,no\n2,5.5,b,yes\n", plain, "a"},
		{"a.txt", "0 2e0 0\n+2 5.5 1\n", plain, "0"},
		{"a.csv", ",x,y,is_terminal\n0,0,2,False\n1,2,5.5,True\n", plain, "0"},
		{"a.csv start=q end=3 terminals=p labels=none", "p,q,r,s,name\n0,0,2,9,a\n1.0,2,5.5,9,b\n", plain, "0"},
		{"a.csv", "guest,in,out,nights\nAda,1970-01-02,13/01/1970,11\n", days, "Ada"},
		{"a.csv dates=mdy terminals=all", "start,end,terminal\n01/02/1970,\"Jan 13, 1970\",B\n", days, "B"},
		{"a.csv", "start,end\n", `"intervals": []`, "0"},
		{"a.BED", "1\t0\t5\tg\n1\t5\t9\th\nX\t0\t5\ti\n", genome, "g"},
		{"-", "browser hide all\ntrack name=\"a b\"\nchr1 0 5\nchr1 5 9\ntrack name=c\nchr2 0 5\n", genome, "0"},
		{"a.csv format=bed", "start,end,chrom\n0,5,1\n5,9,1\n0,5,2\n", genome, "0"},
		{"a.bed", "#chrom\tstart\tend\nchr1\t3\t3\n", `"intervals": [[2.5,2.5]]`, "0"},
	} {
		in, err := load(c.arguments, c.content)
		if err != nil {
			t.Errorf("%q: %v", c.content, err)
		} else if canonical(in) != canonical(decode(t, c.want)) || in.name(0) != c.label {
			t.Errorf("%q: %s, with the label %q", c.content, canonical(in), in.name(0))
		}
	}
}

func TestReadRefuses(t *testing.T) {
	for _, c := range []struct{ arguments, content, want string }{
		{"a.csv", "start,end\n0,1\n3,2\n", "a.csv:3: ends at 2, before its start at 3"},
		{"a.csv", "start,end\n0,1\n3,\n", "a.csv:3: the end is missing"},
		{"a.csv", "start,end\n0,1\nsoon,4\n", `a.csv:3: start "soon" is not a number`},
		{"a.csv", "start,end\n2025-01-01,7\n", `a.csv:2: end "7" is not a date`},
		{"a.csv", "start,end\n03/04/2025,05/04/2025\n", "--set dates=dmy"},
		{"a.csv", "start;end\n1,234;2,345\n", "--set decimal"},
		{"a.csv", "start,duration\n0,1\n", "--set end=COLUMN"},
		{"a.csv", "1,5,9\n2,6,7\n", "--set start=COLUMN"},
		{"a.csv", "start,begin,end\n0,1,2\n", "could each give the start"},
		{"a.csv", "start,end,terminal\n0,1,B\n", `a.csv:2: "B" in column "terminal" is neither yes nor no`},
		{"a.csv", "chrom,start,end\n1,0,1\n", "--set format=bed"},
		{"a.txt", "scaffold\t0\t5\nscaffold\t5\t9\n", "--set format=bed"},
		{"a.bed", "chr1\t0\t5\nchr1\t-1\t5\n", "a.bed:2: positions in BED are whole numbers"},
		{"a.csv", "", "a.csv: is empty"},
		{"a.bed", "0\t5\n", "BED needs a chromosome"},
	} {
		if _, err := load(c.arguments, c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.content, err, c.want)
		}
	}
}

func TestTerminalsFromAList(t *testing.T) {
	for list, want := range map[string]string{"g\n\ng\n": "[0 2] <nil>", "g\nk\n": `[] list:2: no interval is called "k"`} {
		file, _ := text.Open("a.bed", []byte("chr1 0 5 g\nchr1 1 6 h\nchr1 2 7 g\n"), nil)
		if err := file.Attach("terminals", "list", []byte(list)); err != nil {
			t.Fatal(err)
		}
		if in, err := read(file); fmt.Sprint(in.Terminals, err) != want {
			t.Errorf("%q: %v, %v", list, in.Terminals, err)
		}
	}
}

func TestEndsAreShownAsTheyWereRead(t *testing.T) {
	for content, want := range map[string]string{
		"2025-03-04,2025-03-04T10:00:00.25\n": "2025-03-04 2025-03-04 10:00:00.25",
		"9:05,25:10\n":                        "09:05:00 25:10:00",
		"chr1 0 1\nchr2 0 5\n":                "chr2:0 chr2:5",
	} {
		in, err := load("a", content)
		if err != nil {
			t.Fatal(err)
		}
		if start, end := in.Intervals.At(in.Intervals.Len() - 1); in.coordinate(start, false)+" "+in.coordinate(end, true) != want {
			t.Errorf("%q: %s %s", content, in.coordinate(start, false), in.coordinate(end, true))
		}
	}
}

// drain reads a stream into an instance.
func drain(source io.Reader) (*Instance, error) {
	in, stream := &Instance{Terminals: []int32{}}, NewStream(source, nil, func(string) {})
	for {
		rows, err := stream.Next()
		if errors.Is(err, io.EOF) {
			return in, nil
		} else if err != nil {
			return nil, err
		}
		for _, v := range rows {
			if in.Intervals.Append(v.Start, v.End); v.Terminal {
				in.Terminals = append(in.Terminals, int32(v.Index))
			}
		}
	}
}

func TestStreamReadsWhatTheFileReaderDoes(t *testing.T) {
	content := "Title\nname;start;end;terminal\n"
	for i := range 50 {
		content += fmt.Sprintf("\"a\n\"\"%d\";%d,5;%d;%d\n5\" disk;1;2;no\n", i, i, i+2, i%2)
	}
	want, err := load("a.csv", content)
	if err != nil {
		t.Fatal(err)
	}
	for name, encode := range map[string]func(string) string{
		"plain": strings.Clone,
		"crlf":  strings.NewReplacer("\n", "\r\n").Replace,
		"cr":    strings.NewReplacer("\n", "\r").Replace,
		"utf16": func(s string) string {
			s, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(s)
			return s
		},
		"gzip": func(s string) string {
			var packed bytes.Buffer
			w := gzip.NewWriter(&packed)
			_, _ = io.WriteString(w, s)
			_ = w.Close()
			return packed.String()
		},
	} {
		if got, err := drain(iotest.OneByteReader(strings.NewReader(encode(content)))); err != nil || canonical(got) != canonical(want) {
			t.Errorf("%s: %v", name, err)
		}
		if _, err := drain(iotest.OneByteReader(strings.NewReader(encode(content + "z;1;x;1\n")))); err == nil || !strings.HasPrefix(err.Error(), "line 153:") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestStreamKeepsToWhatItsStartShowed(t *testing.T) {
	in, err := drain(iotest.OneByteReader(strings.NewReader(strings.Repeat("0,5;1\n", 10) + "1,234;1.234\n")))
	if err != nil || !strings.Contains(canonical(in), `["617/500",1234]`) {
		t.Errorf("the decimal comma is forgotten: %v", err)
	}
	_, err = drain(iotest.OneByteReader(strings.NewReader(strings.Repeat("0;1;\n", 10) + "0;1;x\n")))
	if err == nil || !strings.HasPrefix(err.Error(), "line 11: has a value in column 3") {
		t.Errorf("a late column: %v", err)
	}
}

func TestStreamRefusesEndlessRows(t *testing.T) {
	for tail, want := range map[string]string{"1": "line 11: is longer than", "\"\n": "line 11: a quotation mark is not closed"} {
		input := strings.Repeat("0,1\n", 10) + tail + strings.Repeat(tail[len(tail)-1:], 2*pieceSize)
		if _, err := drain(strings.NewReader(input)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("start,end,label,terminal\n0,2,a,0\n2,5.5,b,1\n")
	f.Add("track name=a\nchr1\t0\t5\nchr2\t3\t3\n")
	f.Add("13/01/2025 9:00;2025-01-14T10:00:00.5\n")
	f.Add(`{"problem": "steiner-path-cover", "intervals": [[0,2],[1e30,"1e31"]], "axis": "time", "chromosomes": ["a"]}`)
	f.Fuzz(func(t *testing.T, content string) {
		in, err := load("a", content)
		if err != nil {
			return
		}
		if again, err := PathCover.Decode([]byte(canonical(in))); err != nil || canonical(again) != canonical(in) {
			t.Errorf("the canonical form does not read back: %v", err)
		}
		a := coverAnswer(in, CoverResult{Status: sdk.Unknown})
		if err := errors.Join(a.draw(io.Discard), a.writeCSV(io.Discard)); err != nil {
			t.Error(err)
		}
	})
}
