package problem

import (
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// quantity is a number that a file gives for each element.
type quantity struct {
	key, meaning    string
	usual           []string // column names
	signed, integer bool
}

var (
	firstNames  = []string{"c1", "cost1", "first", "firststage", "now", "today"}
	secondNames = []string{"c2", "cost2", "second", "secondstage", "later", "tomorrow"}
	labelNames  = []string{"label", "name", "item", "id"}

	twoStages = []quantity{
		{key: "c1", meaning: "first cost", usual: firstNames, signed: true},
		{key: "c2", meaning: "second cost", usual: secondNames, signed: true},
	}
	cappedStages    = append([]quantity{{key: "cap", meaning: "cap", usual: []string{"cap", "caps", "capacity"}, integer: true}}, twoStages...)
	uncertainStages = []quantity{
		{key: "first_stage", meaning: "first-stage cost", usual: firstNames},
		{key: "nominal", meaning: "nominal cost", usual: append([]string{"nominal"}, secondNames...)},
		{key: "deviation", meaning: "deviation", usual: []string{"deviation", "dev", "rise"}},
	}
)

func columnSettings(quantities []quantity) (settings []text.Setting) {
	for _, q := range quantities {
		settings = append(settings, text.Setting{Name: q.key, Help: "the column that holds the " + q.meaning + " (default: detected)"})
	}
	return settings
}

func isName(c *table.Column) bool {
	return slices.Contains(labelNames, strings.Join(table.Words(c.Name), ""))
}

// chooseLabel returns the column that names the items, if any, and the columns that can hold quantities.
func chooseLabel(file *text.File, columns []*table.Column) (label *table.Column, others []*table.Column, err error) {
	if file.Setting("label") != "" {
		label, err = table.Choose(file, columns, "label")
		return label, slices.DeleteFunc(slices.Clone(columns), func(c *table.Column) bool { return c == label }), err
	}
	for _, fits := range []func(*table.Column) bool{
		func(c *table.Column) bool { return isName(c) && !c.IsNumeric() },
		func(c *table.Column) bool { return !c.IsNumeric() },
		isName,
	} {
		if i := slices.IndexFunc(columns, fits); i >= 0 {
			return columns[i], columns, nil
		}
	}
	return nil, columns, nil
}

// readQuantities finds a column for each quantity by setting or by name. If
// just as many numeric columns are left as quantities, it pairs them in order.
func readQuantities(file *text.File, columns []*table.Column, wanted []quantity) ([]exact.Vector, error) {
	chosen := make([]*table.Column, len(wanted))
	var missing []int
	for i, q := range wanted {
		column, err := table.Choose(file, columns, q.key, q.usual...)
		if err != nil {
			return nil, err
		}
		if j := slices.Index(chosen, column); column == nil {
			missing = append(missing, i)
		} else if j >= 0 && (file.Setting(q.key) == "" || file.Setting(wanted[j].key) == "") {
			return nil, file.Errorf(0, "%s would give both the %s and the %s; choose with --set %s=COLUMN --set %s=COLUMN",
				column.Title(), wanted[j].meaning, q.meaning, wanted[j].key, q.key)
		}
		chosen[i] = column
	}
	left := slices.DeleteFunc(slices.Clone(columns), func(c *table.Column) bool { return !c.IsNumeric() || isName(c) || slices.Contains(chosen, c) })
	for n, i := range missing {
		if q := wanted[i]; len(left) > len(missing) {
			return nil, table.Ambiguous(file, left, q.key)
		} else if len(left) < len(missing) {
			return nil, file.Errorf(0, "has no column for the %s; choose one with --set %s=COLUMN", wanted[missing[len(left)]].meaning, wanted[missing[len(left)]].key)
		}
		chosen[i] = left[n]
		file.Noticef("the %s is taken from %s; choose another with --set %s=COLUMN", wanted[i].meaning, left[n].Title(), wanted[i].key)
	}
	parse, err := table.NumberParser(chosen...)
	if err != nil {
		return nil, err
	}
	values := make([]exact.Vector, len(wanted))
	for i, q := range wanted {
		if values[i], err = q.read(file, chosen[i], parse); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (q quantity) read(file *text.File, column *table.Column, parse func(string) (exact.Number, error)) (exact.Vector, error) {
	values := exact.MakeVector(column.Len())
	for row, cell := range column.Cells() {
		x, err := parse(cell)
		switch line := column.Line(row); {
		case cell == "":
			return values, file.Errorf(line, "the %s is missing from %s", q.meaning, column.Title())
		case err != nil:
			return values, file.Errorf(line, "the %s %v; choose another column with --set %s=COLUMN", q.meaning, err, q.key)
		case x.Sign() < 0 && !q.signed:
			return values, file.Errorf(line, "the %s %s is negative", q.meaning, text.Clip(cell))
		case !x.IsInt() && q.integer:
			return values, file.Errorf(line, "the %s %s is no whole number", q.meaning, text.Clip(cell))
		}
		values.Append(x)
	}
	return values, nil
}

// listsItems reports whether a file is a table whose second column, unlike its
// first, is named like a quantity. Read as a graph, its costs would become vertices.
func listsItems(file *text.File, wanted []quantity) bool {
	const enough = 1 << 12
	content, _ := file.Text() // the graph reader reports a bad encoding
	content = content[:min(len(content), enough)]
	start, err := text.Open(file.Name, []byte(content[:strings.LastIndexByte(content, '\n')+1]), nil)
	if err != nil {
		return false
	}
	t, err := table.Read(start, table.Options{})
	if err != nil || len(t.Columns) < 2 || slices.ContainsFunc(t.Columns, func(c *table.Column) bool {
		return strings.EqualFold(c.Name, "to") || strings.EqualFold(c.Name, "target")
	}) {
		return false
	}
	isQuantity := func(c *table.Column) bool {
		return slices.ContainsFunc(wanted, func(q quantity) bool { return slices.Contains(q.usual, strings.Join(table.Words(c.Name), "")) })
	}
	return isQuantity(t.Columns[1]) && !isQuantity(t.Columns[0])
}
