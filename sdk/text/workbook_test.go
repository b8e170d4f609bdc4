package text

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func workbook(t testing.TB, fill func(*excelize.File) error) []byte {
	book := excelize.NewFile()
	if err := fill(book); err != nil {
		t.Fatal(err)
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func typical(book *excelize.File) error {
	return errors.Join(
		book.SetSheetRow("Sheet1", "A1", &[]any{"name", "when", "km"}),
		book.SetSheetRow("Sheet1", "A3", &[]any{"a \"b\"\nc", time.Date(2025, 3, 4, 14, 30, 1, 0, time.UTC)}),
		book.SetSheetRow("Sheet1", "A4", &[]any{"007", nil, 1e21}),
		book.SetCellDefault("Sheet1", "C3", "0.10000000000000001"),
	)
}

func TestSheetReadsAsItWasTyped(t *testing.T) {
	const want = "\"name\"\t\"when\"\t\"km\"\n\t\t\n\"a \"\"b\"\" c\"\t2025-03-04T14:30:01\t0.1\n\"007\"\t\t1000000000000000000000\n"
	if got, err := decode(workbook(t, typical)); got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWorkbookRefusals(t *testing.T) {
	two := workbook(t, func(book *excelize.File) error {
		_, err := book.NewSheet("More")
		return errors.Join(err, typical(book), book.SetCellInt("More", "A1", 5))
	})
	sparse := workbook(t, func(book *excelize.File) error {
		return errors.Join(book.SetCellInt("Sheet1", "XFD1", 1), book.SetCellInt("Sheet1", "A5000", 1))
	})
	for want, data := range map[string][]byte{"--set sheet=NAME": two, "no whole .xlsx": two[:len(two)-10], "more than the limit": sparse} {
		if _, err := decode(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	file, _ := Open("f", two, map[string]string{"sheet": "more"})
	if got, err := file.Text(); got != "5\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func FuzzText(f *testing.F) {
	f.Add(workbook(f, typical))
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, err := decode(data); err == nil && (strings.ContainsAny(got, "\r\x00") || strings.ToValidUTF8(got, "") != got) {
			t.Errorf("got %q", got)
		}
	})
}
