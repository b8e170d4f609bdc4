package exact

import (
	"fmt"

	"github.com/optarium/optarium/sdk/internal/jsonscan"
)

// safeInteger is the largest integer that every JSON reader keeps exactly.
const safeInteger = 1<<53 - 1

// AppendJSON appends x as a JSON string. In the canonical form, which
// instances use, an integer below 2^53 in magnitude is a bare JSON number.
func (x Number) AppendJSON(b []byte, canonical bool) []byte {
	if n, ok := x.Int64(); canonical && ok && abs(n) <= safeInteger {
		return x.appendText(b)
	}
	return append(x.appendText(append(b, '"')), '"')
}

// MarshalJSON writes x as a string, so that no reader rounds it.
func (x Number) MarshalJSON() ([]byte, error) { return x.AppendJSON(nil, false), nil }

// UnmarshalJSON reads a JSON number as the decimal that it spells, or a string as Parse does.
func (x *Number) UnmarshalJSON(data []byte) (err error) {
	switch {
	case len(data) >= 2 && data[0] == '"':
		data = data[1 : len(data)-1]
	case len(data) == 0 || (data[0] != '-' && data[0]-'0' > 9):
		return fmt.Errorf("expected a number, found %s", jsonscan.Describe(data))
	}
	if n, ok := jsonscan.Int(data); ok {
		*x = Number{num: n}
		return nil
	}
	*x, err = Parse(string(data))
	return err
}

// AppendJSON appends v as an array, each entry as Number.AppendJSON writes it.
func (v Vector) AppendJSON(b []byte, canonical bool) []byte {
	b = append(v.Reserve(b, canonical, 1), '[')
	for i := range v.Len() {
		if i > 0 {
			b = append(b, ',')
		}
		b = v.At(i).AppendJSON(b, canonical)
	}
	return append(b, ']')
}

// Reserve grows b by about the room that v's entries take as JSON, with so many
// bytes of punctuation each. Growing by append's small steps would copy b many times.
func (v Vector) Reserve(b []byte, canonical bool, punctuation int) []byte {
	const samples = 256
	if v.Len() < 4*samples {
		return b
	}
	var sample []byte
	for i := range samples {
		sample = v.At((v.Len()/samples*i+i)%v.Len()).AppendJSON(sample, canonical) // + i breaks a period
	}
	// A few very long entries must not be taken for the rule.
	const widest = 48
	room := min(len(sample), widest*samples)*v.Len()/samples*9/8 + punctuation*v.Len()
	if cap(b)-len(b) >= room {
		return b
	}
	return append(make([]byte, 0, max(2*len(b), len(b)+room*3/2)), b...)
}

// MarshalJSON writes v as an array of strings.
func (v Vector) MarshalJSON() ([]byte, error) { return v.AppendJSON(nil, false), nil }

// UnmarshalJSON reads an array of numbers.
func (v *Vector) UnmarshalJSON(data []byte) error {
	*v = MakeVector(jsonscan.MaxElements(data))
	return jsonscan.Elements(data, v.appendFromJSON)
}

func (v *Vector) appendFromJSON(element []byte) error {
	var x Number
	err := x.UnmarshalJSON(element)
	v.Append(x)
	return err
}
