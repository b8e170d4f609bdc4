package exact

import (
	"slices"
	"testing"
)

func TestFromScaledReducesTheDenominator(t *testing.T) {
	numerators, denominator, ok := FromScaled([]int64{0, -4, 6}, 12).Scaled()
	if !ok || denominator != 6 || !slices.Equal(numerators, []int64{0, -2, 3}) {
		t.Errorf("got %v over %d", numerators, denominator)
	}
}
