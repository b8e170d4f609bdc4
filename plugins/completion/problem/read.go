package problem

import (
	"slices"
	"strings"

	"github.com/optarium/optarium/plugins/internal/matrixfile"
	"github.com/optarium/optarium/sdk/text"
)

var settings = append([]text.Setting{
	{Name: "class", Help: "large, ndrc, monge or bottleneck-monge"},
	{Name: "permute", Help: "none (default), independent or same"},
	{Name: "binary", Help: "true if given and filled entries are all 0 or 1 (default: false)"},
}, matrixfile.Settings()...)

var totalWords = []string{"total", "totals", "grand total", "sum", "all"}

func read(file *text.File) (*Instance, error) {
	class, err := file.Choice("class", classes...)
	if err != nil {
		return nil, err
	} else if class == "" {
		return nil, file.Errorf(0, "say which class the matrix should lie in, with --set class=%s", strings.Join(classes, "|"))
	}
	permute, err := file.Choice("permute", permutes...)
	if err != nil {
		return nil, err
	}
	binary, err := file.Choice("binary", "true", "false", "yes", "no")
	if err != nil {
		return nil, err
	}
	m, err := matrixfile.ReadPartial(file)
	if err == nil {
		err = m.Expand(file)
	}
	if err != nil {
		return nil, err
	}
	if m.Rows == 0 { // a list of no rows has no width
		m.Columns = 0
	}
	in := &Instance{
		Class: class, Permute: permute, Binary: binary == "true" || binary == "yes",
		Matrix:    Matrix{Rows: m.Rows, Columns: m.Columns, Values: m.Values, Gaps: m.Gaps},
		RowLabels: m.RowLabels, ColumnLabels: m.ColumnLabels,
	}
	if in.Binary {
		if at := in.Matrix.firstNotBinary(); at >= 0 {
			return nil, m.Errorf(file, at, "%s", notBinary(m.Values.At(at)))
		}
	}
	for axis, labels := range [2][]string{m.RowLabels, m.ColumnLabels} {
		if last := len(labels) - 1; last > 0 && slices.Contains(totalWords, strings.ToLower(labels[last])) {
			file.Noticef("the last %s, %q, is read as part of the matrix; if it holds sums, delete it", axisNames[axis], labels[last])
		}
	}
	if permute == Same && m.RowLabels != nil && m.ColumnLabels != nil && !slices.Equal(m.RowLabels, m.ColumnLabels) {
		file.Noticef("the row labels differ from the column labels; permute=same pairs rows with columns by position")
	}
	return in, nil
}
