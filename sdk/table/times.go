package table

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// TimeSettings are the keys that Times honours.
func TimeSettings() []text.Setting {
	return []text.Setting{
		{Name: "dates", Help: "the order in dates such as 03/04/2025: dmy, mdy or ymd (default: detected)"},
		{Name: "timezone", Help: "the offset, such as +01:00 or UTC, of times that state none; needed where others do"},
	}
}

// The orders of a date's three numbers. A set of them is a bit mask.
var dateOrders = []string{"dmy", "mdy", "ymd"}

const dayFirst, monthFirst, yearFirst, anyOrder = 1, 2, 4, 7

// Times reads dates and timestamps as exact seconds since 1970 in UTC, and bare
// times of day as seconds since midnight. Learn must see a cell before Parse does.
type Times struct {
	file   *text.File
	orders int    // those that fit every date so far
	zone   *int   // of times that state none, if the user gave it
	first  *stamp // which all others must resemble
}

// NewTimes returns a reader for the columns of one file that are compared with each other.
func NewTimes(file *text.File) (*Times, error) {
	t := &Times{file: file, orders: anyOrder}
	order, err := file.Choice("dates", dateOrders...)
	if order != "" {
		t.orders = 1 << slices.Index(dateOrders, order)
	}
	if setting := file.Setting("timezone"); setting != "" {
		offset, ok := parseZone(setting)
		if !ok {
			return nil, file.Errorf(0, "--set timezone: %q is no offset; write it like +01:00 or UTC", text.Clip(setting))
		}
		t.zone = &offset
	}
	return t, err
}

// IsTime reports whether most of the first cells are dates or times.
func (c *Column) IsTime() bool {
	balance := 0
	for _, cell := range c.cells[:min(len(c.cells), sampleRows)] {
		if _, ok := parseStamp(cell); ok {
			balance++
		} else if cell != "" {
			balance--
		}
	}
	return balance > 0
}

// HasDates reports whether the cells hold dates, and not only times of day.
func (t *Times) HasDates() bool { return t.first != nil && t.first.hasDate }

// Learn finds the order of day and month that fits all cells so far. If a cell
// can still be read in two ways, the error names the deciding setting.
func (t *Times) Learn(columns ...*Column) error {
	var doubt error
	dotted := false
	for _, c := range columns {
		for i, cell := range c.cells {
			s, ok := parseStamp(cell)
			if !ok {
				continue // Parse reports it
			}
			if t.first == nil {
				t.first = new(s)
			}
			if s.shortYear {
				t.file.Noticef("two-digit years are read as 1969 to 2068")
			}
			fitting := s.fittingOrders() & t.orders
			if !s.needsOrder || fitting == 0 {
				continue
			}
			if t.orders = fitting; doubt == nil && s.differs(fitting) {
				doubt = t.file.Errorf(c.Line(i), "the day and month in %q can be read in more than one order; say which with --set dates=dmy or --set dates=mdy", text.Clip(cell))
				dotted = s.dotted
			}
		}
	}
	switch {
	case bits.OnesCount(uint(t.orders)) == 1 || doubt == nil:
		return nil
	case dotted && t.orders&dayFirst != 0:
		t.orders = dayFirst
		t.file.Noticef("dates with dots are read as day.month.year; if they are not, use --set dates=mdy")
		return nil
	}
	return doubt
}

// Parse reads one cell.
func (t *Times) Parse(cell string) (exact.Number, error) {
	seconds, err := t.seconds(cell)
	if err != nil {
		err = fmt.Errorf("%q %w", text.Clip(cell), err)
	}
	return seconds, err
}

func (t *Times) seconds(cell string) (exact.Number, error) {
	s, ok := parseStamp(cell)
	switch {
	case !ok || t.first == nil:
		return exact.Number{}, errors.New("is not a date or time such as 2025-03-04 14:30:00+01:00")
	case s.hasDate != t.first.hasDate:
		return exact.Number{}, errors.New("cannot be compared with the others: some have a date, and some only a time of day")
	case s.hasZone != t.first.hasZone && t.zone == nil:
		return exact.Number{}, errors.New("cannot be compared with the others: only some state a time zone; give the missing one with --set timezone=+01:00")
	case !s.hasZone && t.zone != nil:
		s.zone = *t.zone
	}
	seconds := int64(s.clock - s.zone)
	if s.hasDate {
		orders := s.fittingOrders()
		if orders == 0 {
			return exact.Number{}, errors.New("is no day of the calendar")
		} else if s.needsOrder {
			orders &= t.orders
		}
		if orders == 0 {
			return exact.Number{}, fmt.Errorf("does not fit the order %s of the other dates or of --set dates", dateOrders[bits.TrailingZeros(uint(t.orders))])
		}
		day, _ := s.day(orders & -orders)
		seconds += day.Unix()
	}
	if s.fraction == "" {
		return exact.Int(seconds), nil
	}
	fraction, err := exact.Parse("." + s.fraction)
	return fraction.Add(exact.Int(seconds)), err
}
