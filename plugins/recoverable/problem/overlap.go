package problem

import (
	"errors"
	"fmt"

	"github.com/optarium/optarium/sdk/exact"
)

// Overlap says how much the two choices share. Exactly one field is set.
type Overlap struct {
	AtLeast *exact.Number `json:"at_least,omitzero" help:"the two choices share this much or more"`
	AtMost  *exact.Number `json:"at_most,omitzero" help:"they share this much or less"`
	Exactly *exact.Number `json:"exactly,omitzero" help:"they share just this much"`
}

// AtLeast returns the condition that k or more elements are shared.
func AtLeast(k int) Overlap { return Overlap{AtLeast: new(count(k))} }

// AtMost returns the condition that k or fewer elements are shared.
func AtMost(k int) Overlap { return Overlap{AtMost: new(count(k))} }

// Exactly returns the condition that just k elements are shared.
func Exactly(k int) Overlap { return Overlap{Exactly: new(count(k))} }

func (o Overlap) relation() (field string, k exact.Number) {
	switch {
	case o.AtLeast != nil:
		return "at_least", *o.AtLeast
	case o.AtMost != nil:
		return "at_most", *o.AtMost
	}
	return "exactly", *o.Exactly
}

func (o Overlap) validate() error {
	given := 0
	for _, k := range []*exact.Number{o.AtLeast, o.AtMost, o.Exactly} {
		if k != nil {
			given++
		}
	}
	if given != 1 {
		return errors.New("overlap: needs just one of at_least, at_most and exactly")
	}
	field, k := o.relation()
	return checkWhole("overlap."+field, k)
}

// K returns the number in the condition.
func (o Overlap) K() exact.Number {
	_, k := o.relation()
	return k
}

// Within returns K, or size + 1 if that is less. On size elements both mean the same.
func (o Overlap) Within(size int) int {
	k, _ := exact.Min(o.K(), count(size+1)).Int64()
	return int(k)
}

// Miss returns −1 if sharing so much is too little, 1 if it is too much, and otherwise 0.
func (o Overlap) Miss(shared exact.Number) int {
	side := shared.Cmp(o.K())
	if side < 0 && o.AtMost != nil || side > 0 && o.AtLeast != nil {
		return 0
	}
	return side
}

func (o Overlap) words() string {
	field, k := o.relation()
	return map[string]string{"at_least": "at least ", "at_most": "at most ", "exactly": "exactly "}[field] + k.String()
}

func (o Overlap) check(shared exact.Number) error {
	if o.Miss(shared) != 0 {
		return fmt.Errorf("the overlap is %v, but must be %s", shared, o.words())
	}
	return nil
}
