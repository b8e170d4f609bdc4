package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
)

// keyValues is a repeatable KEY=VALUE flag. Unlike pflag's own, it leaves commas and quotes alone.
type keyValues map[string]string

func (k *keyValues) Set(assignment string) error {
	key, value, _ := strings.Cut(assignment, "=")
	if key == "" || value == "" {
		return errors.New("expected KEY=VALUE")
	}
	if earlier, given := (*k)[key]; given && earlier != value {
		return fmt.Errorf("%s is already set to %s", key, earlier)
	}
	if *k == nil {
		*k = keyValues{}
	}
	(*k)[key] = value
	return nil
}

func (k *keyValues) String() string { return strings.Join(wording.Assignments(*k), " ") }
func (*keyValues) Type() string     { return "KEY=VALUE" }

// timeLimit takes "90s", "1h30m" or a plain number of seconds.
type timeLimit time.Duration

func (t *timeLimit) Set(value string) error {
	if _, err := strconv.ParseFloat(value, 64); err == nil {
		value += "s"
	}
	d, err := time.ParseDuration(value)
	if err != nil || d <= 0 {
		return errors.New("expected a positive time such as 10s, 5m or 1h30m")
	}
	*t = timeLimit(d)
	return nil
}

func (t *timeLimit) String() string {
	if *t == 0 {
		return ""
	}
	return time.Duration(*t).String()
}

func (*timeLimit) Type() string { return "TIME" }

type byteSize int64

func (b *byteSize) Set(value string) error {
	size, err := humanize.ParseBytes(value)
	if err != nil || size < 1<<20 || size > math.MaxInt64/4 {
		return errors.New("expected a size of at least 1MiB, such as 500MB or 2GiB")
	}
	*b = byteSize(size)
	return nil
}

func (b *byteSize) String() string {
	if *b == 0 {
		return ""
	}
	return humanize.IBytes(uint64(*b))
}

func (*byteSize) Type() string { return "SIZE" }

func jsonFlag(command *cobra.Command, target *bool) {
	command.Flags().BoolVar(target, "json", false, "print JSON")
}

func checkSeed(seed int64) error {
	if seed < 0 {
		return usagef("--seed must not be negative")
	}
	return nil
}

// valueLists is a repeatable KEY=VALUE,VALUE… flag.
type valueLists map[string][]string

func (v *valueLists) Set(assignment string) error {
	key, values, _ := strings.Cut(assignment, "=")
	if key == "" || values == "" {
		return errors.New("expected KEY=VALUE or KEY=VALUE,VALUE")
	}
	if *v == nil {
		*v = valueLists{}
	}
	(*v)[key] = append((*v)[key], strings.Split(values, ",")...)
	return nil
}

func (v *valueLists) String() string { return strings.Join(wording.Assignments(*v), " ") }
func (*valueLists) Type() string     { return "KEY=VALUES" }

// seedList takes seeds and ranges, such as 1-5,9.
type seedList []int64

func (s *seedList) Set(list string) error {
	const most = 100_000
	for item := range strings.SplitSeq(list, ",") {
		from, to, _ := strings.Cut(strings.Replace(item, "..", "-", 1), "-")
		first, firstErr := strconv.ParseInt(from, 10, 64)
		last, lastErr := strconv.ParseInt(cmp.Or(to, from), 10, 64)
		if firstErr != nil || lastErr != nil || last < first || last-first >= int64(most-len(*s)) {
			return fmt.Errorf("expected seeds such as 7 or 1-5,9, and at most %d", most)
		}
		for offset := range last - first + 1 {
			*s = append(*s, first+offset)
		}
	}
	return nil
}

func (s *seedList) String() string { return strings.Trim(fmt.Sprint(*s), "[]") }
func (*seedList) Type() string     { return "SEEDS" }
