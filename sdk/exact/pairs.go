package exact

import (
	"fmt"

	"github.com/optarium/optarium/sdk/internal/jsonscan"
)

// Pairs is a list of pairs of numbers, such as the ends of intervals. Its JSON is [[0,2],[1,"3/2"]].
type Pairs struct {
	// Flat holds pair i in the entries 2i and 2i + 1.
	Flat Vector
}

// Len returns the number of pairs.
func (p Pairs) Len() int { return p.Flat.Len() / 2 }

// At returns pair i.
func (p Pairs) At(i int) (first, second Number) { return p.Flat.At(2 * i), p.Flat.At(2*i + 1) }

// Append adds a pair at the end.
func (p *Pairs) Append(first, second Number) {
	p.Flat.Append(first)
	p.Flat.Append(second)
}

// AppendJSON appends p as an array of arrays, each number as Number.AppendJSON writes it.
func (p Pairs) AppendJSON(b []byte, canonical bool) []byte {
	b = append(p.Flat.Reserve(b, canonical, 2), '[')
	for i := range p.Len() {
		if i > 0 {
			b = append(b, ',')
		}
		first, second := p.At(i)
		b = append(first.AppendJSON(append(b, '['), canonical), ',')
		b = append(second.AppendJSON(b, canonical), ']')
	}
	return append(b, ']')
}

// MarshalJSON writes p as an array of pairs of strings.
func (p Pairs) MarshalJSON() ([]byte, error) { return p.AppendJSON(nil, false), nil }

// UnmarshalJSON reads an array of pairs of numbers.
func (p *Pairs) UnmarshalJSON(data []byte) error {
	p.Flat = MakeVector(jsonscan.MaxElements(data))
	return jsonscan.Elements(data, func(pair []byte) error {
		before := p.Flat.Len()
		err := jsonscan.Elements(pair, p.Flat.appendFromJSON)
		if count := p.Flat.Len() - before; err == nil && count != 2 {
			return fmt.Errorf("expected 2 entries, found %d", count)
		}
		return err
	})
}
