package matrixfile

import (
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

const numPyMagic = "\x93NUMPY"

var (
	numPyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([iu][1248]|f[48]|b1)['"]`)
	numPyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	numPyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(\s*(\d{1,9})L?\s*,\s*(?:(\d{1,9})L?\s*,?\s*)?\)`)

	errGap = errors.New("a gap")
)

// readNumPy reads versions 1 to 3 of the format. An array of one dimension is one row.
func readNumPy(file *text.File) (*Matrix, error) {
	header, data, ok := splitNumPy(file.Data[len(numPyMagic):])
	if !ok {
		return nil, file.Errorf(0, "the .npy header is cut short, or of an unknown version")
	}
	kind, order, shape := numPyType.FindStringSubmatch(header), numPyOrder.FindStringSubmatch(header), numPyShape.FindStringSubmatch(header)
	switch shown := text.Clip(strings.TrimSpace(header)); {
	case kind == nil:
		return nil, file.Errorf(0, "only arrays of booleans, integers, float32 and float64 can be read, not %q; convert it with astype(float)", shown)
	case order == nil || shape == nil:
		return nil, file.Errorf(0, "expected an array of one or two dimensions, each below 10^9, not %q", shown)
	}
	m := &Matrix{}
	m.Rows, _ = strconv.Atoi(shape[1]) // the pattern admits only digits
	if m.Columns, _ = strconv.Atoi(shape[2]); shape[2] == "" {
		m.Rows, m.Columns = 1, m.Rows
	}
	if err := checkCells(file, m.Rows, m.Columns); err != nil {
		return nil, err
	}
	width, cells := int(kind[2][1]-'0'), m.Rows*m.Columns
	if len(data) != width*cells {
		return nil, file.Errorf(0, "a %d×%d array takes %d bytes, but %d follow the header; is the file cut short?", m.Rows, m.Columns, width*cells, len(data))
	}
	m.Values = exact.MakeVector(cells)
	for entry := range cells {
		at := entry
		if order[1] == "True" {
			at = entry%m.Columns*m.Rows + entry/m.Columns
		}
		var word [8]byte
		if copy(word[:], data[at*width:][:width]); kind[1] == ">" {
			slices.Reverse(word[:width])
		}
		switch x, err := numPyNumber(binary.LittleEndian.Uint64(word[:]), kind[2][0], 8*width); {
		case err == nil:
			m.Values.Append(x)
		case errors.Is(err, errGap):
			m.appendGap(cells)
		default:
			return nil, m.Errorf(file, entry, "%v", err)
		}
	}
	return m, nil
}

func splitNumPy(rest []byte) (header string, data []byte, ok bool) {
	if len(rest) < 6 || rest[0] < 1 || rest[0] > 3 {
		return "", nil, false
	}
	start, length := 4, int(binary.LittleEndian.Uint16(rest[2:]))
	if rest[0] > 1 {
		start, length = 6, int(binary.LittleEndian.Uint32(rest[2:]))
	}
	if length > len(rest)-start {
		return "", nil, false
	}
	return string(rest[start:][:length]), rest[start+length:], true
}

// numPyNumber reads a float as the shortest decimal that rounds to it, which is what NumPy prints.
func numPyNumber(word uint64, kind byte, bits int) (exact.Number, error) {
	switch {
	case kind == 'i':
		return exact.Int(int64(word) << (64 - bits) >> (64 - bits)), nil
	case kind != 'f' && word <= math.MaxInt64:
		return exact.Int(int64(word)), nil
	case kind != 'f':
		return exact.FromBig(new(big.Int).SetUint64(word)), nil
	}
	f, wholeBelow := math.Float64frombits(word), float64(1<<53)
	if bits == 32 {
		f, wholeBelow = float64(math.Float32frombits(uint32(word))), 1<<24
	}
	switch {
	case math.IsNaN(f):
		return exact.Number{}, errGap
	case f == math.Trunc(f) && math.Abs(f) < wholeBelow:
		return exact.Int(int64(f)), nil
	}
	return exact.Parse(strconv.FormatFloat(f, 'e', -1, bits))
}
