package graph

// UnionFind keeps disjoint sets of the numbers 0 to n − 1.
type UnionFind struct {
	parent []int32 // for a root, the negated size of its set
}

// NewUnionFind returns n sets of one element each.
func NewUnionFind(n int) UnionFind {
	parent := make([]int32, n)
	for v := range parent {
		parent[v] = -1
	}
	return UnionFind{parent}
}

// Find returns the representative of v's set.
func (u UnionFind) Find(v int32) int32 {
	for u.parent[v] >= 0 {
		if grandparent := u.parent[u.parent[v]]; grandparent >= 0 {
			u.parent[v] = grandparent
		}
		v = u.parent[v]
	}
	return v
}

// Union merges the sets of a and b, and reports whether they were apart.
func (u UnionFind) Union(a, b int32) bool {
	if a, b = u.Find(a), u.Find(b); a == b {
		return false
	}
	if u.parent[b] < u.parent[a] {
		a, b = b, a
	}
	u.parent[a] += u.parent[b]
	u.parent[b] = a
	return true
}

// Size returns the number of elements in v's set.
func (u UnionFind) Size(v int32) int { return -int(u.parent[u.Find(v)]) }
