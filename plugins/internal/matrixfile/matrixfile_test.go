package matrixfile

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/optarium/optarium/sdk/text"
)

func numPy(descr, order, shape string, endian binary.ByteOrder, values any) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n", descr, order, shape)
	data, _ := binary.Append([]byte(numPyMagic+"\x01\x00"+string(rune(len(header)))+"\x00"+header), endian, values)
	return string(data)
}

func show(content string) string {
	file, err := text.Open("m", []byte(content), nil)
	if err != nil {
		return err.Error()
	}
	m, err := Read(file)
	if err == nil {
		err = m.Expand(file)
	}
	if err != nil {
		return err.Error()
	}
	cells := make([]string, m.Values.Len())
	for i := range cells {
		if cells[i] = m.Values.At(i).Display(); m.isGap(i) {
			cells[i] = "*"
		}
	}
	return fmt.Sprintf("%d×%d %v %v%v %v", m.Rows, m.Columns, cells, m.RowLabels, m.ColumnLabels, file.Notices())
}

const market = "%%MatrixMarket matrix "

var cases = [][2]string{
	{"1,2\n3,4\n", "2×2 [1 2 3 4] [][] []"},
	{"\ufeff1,5;*\r\nNA;-4\r\n", "2×2 [1.5 * * -4] [][] []"},
	{"?,2,\n,nan,5\n", "2×3 [* 2 * * * 5] [][] []"},
	{"1.000000000000000000e+00 2e0\n+3 4\n", "2×2 [1 2 3 4]"},
	{",x,y\na,1,2\nb,3,\n", "2×2 [1 2 3 *] [a b][x y] []"},
	{",0,1\n0,5,6\n1,7,8\n", "2×2 [5 6 7 8] [0 1][0 1] []"},
	{",2019,2020\na,5,6\nb,7,8\n", "2×2 [5 6 7 8] [a b][2019 2020]"},
	{"x\ty\n1\t2\n", "1×2 [1 2] [][x y] []"},
	{"1,2\n,\n3,4\n", "line 2 has only empty cells"},
	{"1,2,\n3,4,\n", "a last column of empty cells"},
	{"1,2\n3,4x\n", `m:2: row 2, column 2: "4x" is not a number`},
	{"1,2\n3,4\n5\n", "m:3: has 1 cell"},
	{"", "holds no matrix"},
	{market + "coordinate real symmetric\n2 2 2\n1 1 0\n2 1 0.5\n", "2×2 [0 0.5 0.5 *]"},
	{market + "array integer skew-symmetric\n2 2\n3\n", "2×2 [0 -3 3 0]"},
	{market + "array real general\n2 2\n1\n2\nnan\n4\n", "2×2 [1 * 2 4]"},
	{market + "coordinate real general\n1 1 2\n1 1 1\n1 1 2\n", "m:4: row 1, column 1: was given another value on line 3"},
	{market + "coordinate real general\n900000 900000 0\n", "beyond the limits"},
	{numPy("<f8", "False", "(2, 2)", binary.LittleEndian, []float64{0.1, 2, math.NaN(), -1e-3}), "2×2 [0.1 2 * -0.001]"},
	{numPy(">f4", "True", "(2, 3)", binary.BigEndian, []float32{0.1, 4, 2, 5, 3, 6}), "2×3 [0.1 2 3 4 5 6]"},
	{numPy("<i2", "False", "(2,)", binary.LittleEndian, []int16{-3, 300}), "1×2 [-3 300]"},
	{numPy("<u8", "False", "(1,)", binary.LittleEndian, []uint64{math.MaxUint64}), "[18446744073709551615]"},
	{numPy("<f8", "False", "(1, 1)", binary.LittleEndian, []float64{math.Inf(1)}), `row 1, column 1: "+Inf" is not a number`},
	{numPy("<f8", "False", "(9000, 9000)", binary.LittleEndian, []float64{1}), "cut short"},
	{numPy("|O", "False", "(1, 1)", binary.LittleEndian, []float64{1}), "astype"},
	{numPy("<f8", "False", "(1, 1, 1)", binary.LittleEndian, []float64{1}), "one or two dimensions"},
}

func TestRead(t *testing.T) {
	for _, c := range cases {
		if got := show(c[0]); !strings.Contains(got, c[1]) {
			t.Errorf("%q:\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases {
		f.Add([]byte(c[0]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := text.Open("m", data, nil)
		if err != nil {
			return
		}
		if m, err := Read(file); err == nil && m.Cells == nil && m.Values.Len() != m.Rows*m.Columns {
			t.Errorf("%d values in a %d×%d matrix", m.Values.Len(), m.Rows, m.Columns)
		}
	})
}
