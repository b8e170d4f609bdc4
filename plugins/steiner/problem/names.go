package problem

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/optarium/optarium/sdk/exact"
)

// The values of Instance.Axis.
const (
	timeAxis  = "time"
	clockAxis = "clock"
)

// name returns an interval's label, or else its index.
func (in *Instance) name(i int32) string {
	if int(i) < len(in.Labels) && in.Labels[i] != "" {
		return in.Labels[i]
	}
	return strconv.Itoa(int(i))
}

// coordinate spells a point of the line as the user's file does. In BED, a right end is one past the last base.
func (in *Instance) coordinate(x exact.Number, isRight bool) string {
	if len(in.Chromosomes) > 0 {
		stride := exact.Int(chromosomeStride)
		position := x.Ceil()
		index := position.Quo(stride).Floor()
		if i, ok := index.Int64(); ok && i >= 0 && i < int64(len(in.Chromosomes)) {
			if isRight && x.IsInt() {
				position = position.Add(exact.Int(1))
			}
			return in.Chromosomes[i] + ":" + position.Sub(index.Mul(stride)).String()
		}
	}
	const endOfYear9999 = 253402300800
	seconds, fits := x.Floor().Int64()
	fraction := strings.TrimPrefix(x.Sub(x.Floor()).Display(), "0")
	switch {
	case !fits || max(seconds, -seconds) >= endOfYear9999 || strings.Contains(fraction, "/"):
	case in.Axis == timeAxis:
		return strings.TrimSuffix(time.Unix(seconds, 0).UTC().Format(time.DateTime)+fraction, " 00:00:00")
	case in.Axis == clockAxis && seconds >= 0:
		return fmt.Sprintf("%02d:%02d:%02d%s", seconds/3600, seconds/60%60, seconds%60, fraction)
	}
	return x.Display()
}
