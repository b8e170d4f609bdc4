package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/optarium/optarium/sdk/text"
)

// readTimes returns the value of the first cell.
func readTimes(settings map[string]string, cells ...string) (string, error) {
	file, _ := text.Open("t.csv", nil, settings)
	column := NewColumn(file, "when")
	for i, cell := range cells {
		column.Append(cell, i+1)
	}
	times, err := NewTimes(file)
	if err == nil {
		err = times.Learn(column)
	}
	var values []string
	for i := 0; err == nil && i < len(cells); i++ {
		x, parseErr := times.Parse(cells[i])
		values, err = append(values, x.String()), parseErr
	}
	if err != nil {
		return "", err
	}
	return values[0], nil
}

func TestTimeSpellings(t *testing.T) {
	const march4 = 1741046400
	for want, spellings := range map[string][]string{
		fmt.Sprint(march4): {
			"2025-03-04", "2025/3/4", "04.03.2025", "4.3.25", "4 Mar 2025", "04-Mar-25", "March 4, 2025", "Tuesday, 4th March 2025",
			"2025-03-03 24:00", "2025-03-04 12:00 AM", "04/03/2025|13/03/2025", "03/04/2025|03/13/2025",
		},
		fmt.Sprint(march4 + 52200): {
			"2025-03-04 14:30", "2025-03-04T14:30:00Z", "2025-03-04T14:30:00.000", "20250304T143000Z", "2025-03-04 15:30:00+01:00",
			"2025-03-04T09:00:00-0530", "Mar 4, 2025 2:30\u202fPM", "Tue, 04 Mar 2025 14:30:00 GMT", "2025-03-04 14:30:00 +0000 UTC",
		},
		"1/1000000000000": {"1970-01-01 00:00:00.000000000001", "0:00:00,000000000001"},
		"-1/2":            {"1969-12-31 23:59:59.5"},
		"0":               {"01/01/1970|02/02/1970"},
		"90600":           {"25:10:00"},
	} {
		for _, cells := range spellings {
			if got, err := readTimes(nil, strings.Split(cells, "|")...); err != nil || got != want {
				t.Errorf("%s: got %s, %v; want %s", cells, got, err, want)
			}
		}
	}
	for cell, settings := range map[string]map[string]string{
		"03/04/2025": {"dates": "mdy"}, "04/03/2025": {"dates": "dmy"}, "25-03-04": {"dates": "ymd"}, "2025-03-04 01:00": {"timezone": "+1"},
	} {
		if got, err := readTimes(settings, cell); err != nil || got != fmt.Sprint(march4) {
			t.Errorf("%s with %v: got %s, %v", cell, settings, got, err)
		}
	}
}

func TestTimeRefusals(t *testing.T) {
	for cells, want := range map[string]string{
		"2025-01-01|03/04/2025":              `t.csv:2: the day and month in "03/04/2025" can be read in more than one order; say which with --set dates=`,
		"13/03/2025|03/13/2025":              "does not fit the order dmy",
		"2025-02-29":                         "no day of the calendar",
		"2025-03-04 10:00|10:00":             "only a time of day",
		"2025-03-04 10:00|2025-03-04 10:00Z": "--set timezone",
		"2025-03-04 10:00 CET":               "is not a date",
		"2025-03-04 24:01":                   "is not a date",
		"13:00 PM":                           "is not a date",
		"1.234.567":                          "is not a date",
		"3/2":                                "is not a date",
	} {
		if _, err := readTimes(nil, strings.Split(cells, "|")...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", cells, err, want)
		}
	}
}

func FuzzTimes(f *testing.F) {
	f.Add("Tue, 04 Mar 2025 2:30:00.5 pm +01:00")
	f.Add("20250304T143000Z")
	f.Fuzz(func(t *testing.T, cell string) {
		alone, err := readTimes(nil, cell)
		if twice, _ := readTimes(nil, cell, cell); err == nil && twice != alone {
			t.Errorf("%q is %s alone, and %s when repeated", cell, alone, twice)
		}
	})
}
