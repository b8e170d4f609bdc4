package selection

import "slices"

// nth returns the value that sorting would put at index k, and reorders values.
// It takes linear time in the worst case: after a poor split, the next pivot is a median of medians.
func nth(values []int64, k int) int64 {
	const few = 12
	for poor := false; len(values) > few; {
		n := len(values)
		var pivot int64
		if poor {
			pivot = medianOfMedians(values)
		} else {
			pivot = sampledPivot(values, k)
		}
		if below := moveBelow(values, pivot); k < below {
			values = values[:below]
		} else if values, k = values[below:], k-below; below <= n/8 { // perhaps because of many ties
			ties := moveUpTo(values, pivot)
			if k < ties {
				return pivot
			}
			values, k = values[ties:], k-ties
		}
		poor = len(values) > n-n/8
	}
	slices.Sort(values)
	return values[k]
}

// sampledPivot aims a little past index k, towards the middle, so that k is likely to fall in the smaller part.
func sampledPivot(values []int64, k int) int64 {
	var buffer [127]int64
	size := min(len(buffer), len(values)/32|3)
	sample, stride := buffer[:size], len(values)/size
	for i := range sample {
		sample[i] = values[i*stride+stride/2]
	}
	slices.Sort(sample)
	at, margin := k*size/len(values), 1+size/12
	if at < size/2 {
		return sample[min(at+margin, size/2)]
	}
	return sample[max(at-margin, size/2)]
}

func medianOfMedians(values []int64) int64 {
	groups := len(values) / 5
	for i := range groups {
		slices.Sort(values[5*i : 5*i+5])
		values[i], values[5*i+2] = values[5*i+2], values[i]
	}
	return nth(values[:groups], groups/2)
}

// moveBelow moves the values below the pivot to the front, and counts them. Its loop compiles without a branch.
func moveBelow(values []int64, pivot int64) (count int) {
	for i, x := range values {
		values[i], values[count] = values[count], x
		count += oneIf(x < pivot)
	}
	return count
}

func moveUpTo(values []int64, pivot int64) int {
	if pivot+1 < pivot {
		return len(values)
	}
	return moveBelow(values, pivot+1)
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
