package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// stamp is a cell taken apart.
type stamp struct {
	hasDate, hasZone  bool
	parts             [3]int // of the date, as written
	orders            int    // those that its spelling allows
	needsOrder        bool   // more than one
	shortYear, dotted bool
	clock, zone       int    // in seconds
	fraction          string // the digits after the seconds
}

func (s *stamp) day(order int) (time.Time, bool) {
	year, month, day := s.parts[2], s.parts[1], s.parts[0]
	switch order {
	case monthFirst:
		month, day = day, month
	case yearFirst:
		year, day = day, year
	}
	if s.shortYear {
		year = 1969 + (year+31)%100
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return date, month >= 1 && month <= 12 && date.Day() == day
}

func (s *stamp) fittingOrders() (fitting int) {
	for order := dayFirst; order <= yearFirst; order *= 2 {
		if s.orders&order != 0 {
			if _, ok := s.day(order); ok {
				fitting |= order
			}
		}
	}
	return fitting
}

// differs reports whether the given orders lead to different days, as they do not for 03/03/2025.
func (s *stamp) differs(orders int) bool {
	first, _ := s.day(orders & -orders)
	for ; orders != 0; orders &= orders - 1 {
		if day, _ := s.day(orders & -orders); !day.Equal(first) {
			return true
		}
	}
	return false
}

var (
	compactStamp = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)`)
	zoneOffset   = regexp.MustCompile(`^(?i:UTC|GMT)?([-+])([01]?\d)(?::?([0-5]\d))?$`)
)

func parseStamp(cell string) (s stamp, ok bool) {
	if len(cell) > 8 && cell[8] == 'T' {
		cell = compactStamp.ReplaceAllString(cell, "$1-$2-$3 $4:$5:$6")
	}
	colon := strings.IndexByte(cell, ':')
	if colon < 0 {
		ok = s.readDate(cell)
		return s, ok
	}
	date := strings.TrimRight(cell[:colon], "0123456789")
	ok = (date == "" || s.readDate(strings.TrimSuffix(date, "T"))) && s.readClock(cell[len(date):])
	return s, ok
}

func (s *stamp) readDate(date string) bool {
	var widths [3]int // in digits; 0 for a month's name
	count, named := 0, -1
	for rest := date; ; {
		if rest = strings.TrimLeft(rest, " -/.,\u00a0"); rest == "" {
			break
		}
		value, width, after := cutNumber(rest)
		if width == 0 {
			after = strings.TrimLeftFunc(rest, func(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' })
			word := strings.ToLower(rest[:len(rest)-len(after)])
			if value = nameIndex(word, monthNames) + 1; value == 0 && isFiller(word) {
				rest = after
				continue
			} else if value == 0 || named >= 0 {
				return false
			}
			named = count
		}
		if count == 3 || width == 3 || width > 4 {
			return false
		}
		s.parts[count], widths[count], rest = value, width, after
		count++
	}
	s.hasDate, s.shortYear, s.dotted = true, widths[0] != 4 && widths[2] != 4, strings.Count(date, ".") >= 2
	switch {
	case count < 3 || named == 2 || widths[1] == 4 || widths[0]+widths[2] == 8 || s.shortYear && widths[2] != 2:
		return false
	case date[0] == '-' || named < 0 && strings.Count(date, ",") > 1:
		return false
	case widths[0] == 4:
		s.orders = yearFirst
	case named == 0:
		s.orders = monthFirst
	case named == 1:
		s.orders = dayFirst
	case s.shortYear && widths[0] == 2 && !s.dotted:
		s.orders, s.needsOrder = anyOrder, true
	default:
		s.orders, s.needsOrder = dayFirst|monthFirst, true
	}
	return true
}

var (
	monthNames = strings.Fields("january february march april may june july august september october november december")
	dayNames   = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
)

func nameIndex(word string, names []string) int {
	return slices.IndexFunc(names, func(name string) bool { return len(word) >= 3 && strings.HasPrefix(name, word) })
}

func isFiller(word string) bool {
	return slices.Contains([]string{"st", "nd", "rd", "th", "of", "at"}, word) || nameIndex(word, dayNames) >= 0
}

func (s *stamp) readClock(clock string) bool {
	hour, hourWidth, rest := cutNumber(clock)
	minute, minuteWidth, rest := cutNumber(rest[1:])
	second, secondWidth := 0, 2
	if strings.HasPrefix(rest, ":") {
		second, secondWidth, rest = cutNumber(rest[1:])
		if len(rest) > 1 && (rest[0] == '.' || rest[0] == ',') {
			after := strings.TrimLeft(rest[1:], "0123456789")
			s.fraction, rest = strings.TrimRight(rest[1:len(rest)-len(after)], "0"), after
		}
	}
	rest = strings.TrimSpace(rest)
	for i, half := range [...]string{"am", "a.m.", "pm", "p.m."} {
		if len(rest) >= len(half) && strings.EqualFold(rest[:len(half)], half) {
			if hour > 12 {
				return false
			}
			hour, rest = hour%12+i/2*12, strings.TrimSpace(rest[len(half):])
			break
		}
	}
	if rest != "" {
		if s.zone, s.hasZone = parseZone(rest); !s.hasZone {
			return false
		}
	}
	// Timetables count hours past midnight, but beside a date 24:00 is the last.
	s.clock = 3600*hour + 60*minute + second
	return hourWidth >= 1 && hourWidth <= 2 && minuteWidth == 2 && secondWidth == 2 && minute < 60 && second < 60 &&
		(!s.hasDate || s.clock <= 24*3600)
}

func parseZone(zone string) (seconds int, ok bool) {
	if strings.EqualFold(zone, "Z") || strings.EqualFold(zone, "UTC") || strings.EqualFold(zone, "GMT") {
		return 0, true
	}
	match := zoneOffset.FindStringSubmatch(strings.TrimSuffix(zone, " UTC"))
	if match == nil {
		return 0, false
	}
	hours, _ := strconv.Atoi(match[2])
	minutes, _ := strconv.Atoi(cmp.Or(match[3], "0"))
	if match[1] == "-" {
		return -3600*hours - 60*minutes, true
	}
	return 3600*hours + 60*minutes, true
}

// cutNumber takes the leading digits. The value has a meaning only for a few of them.
func cutNumber(s string) (value, width int, rest string) {
	for ; width < len(s) && s[width]-'0' <= 9; width++ {
		value = 10*value + int(s[width]-'0')
	}
	return value, width, s[width:]
}
