package problem

import (
	"errors"
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
	"github.com/optarium/optarium/sdk/graph/graphfile"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

var (
	itemSettings = []text.Setting{
		{Name: "p", Help: "for a table of items: how many are chosen"},
		{Name: "label", Help: "the column that names the items (default: detected)"},
		{Name: "recovery", Help: "the most that the second choice may add to the first"},
	}
	overlapSettings = []text.Setting{
		{Name: "at_least", Help: "in place of recovery: the least overlap"},
		{Name: "at_most", Help: "in place of recovery: the largest overlap"},
		{Name: "exactly", Help: "in place of recovery: the exact overlap"},
	}
	graphSettings = append([]text.Setting{
		{Name: "repeats", Help: "edges that repeat another's ends and costs: merge (default) or keep"},
	}, graphfile.Settings()...)

	selectionSettings = slices.Concat(itemSettings, columnSettings(twoStages),
		[]text.Setting{{Name: "q", Help: "in place of recovery: the fewest items that are kept"}}, table.Settings())
	matroidSettings     = slices.Concat(itemSettings, overlapSettings, columnSettings(twoStages), graphSettings)
	polymatroidSettings = slices.Concat(itemSettings, overlapSettings, columnSettings(cappedStages), table.Settings())
	robustSettings      = slices.Concat(itemSettings, overlapSettings, columnSettings(uncertainStages), []text.Setting{
		{Name: "uncertainty", Help: "interval (the default without a budget), count, fraction or amount"},
		{Name: "budget", Help: "the adversary's limit"},
	}, graphSettings)
)

// numberSetting returns nil if the key is not set.
func numberSetting(file *text.File, key string) (*exact.Number, error) {
	setting := file.Setting(key)
	if setting == "" {
		return nil, nil
	}
	x, err := exact.Parse(setting)
	if err != nil {
		return nil, fmt.Errorf("--set %s: %w", key, err)
	}
	return &x, nil
}

// wholeSetting returns the one key that is set among some, and its value.
func wholeSetting(file *text.File, question string, keys ...string) (key string, value exact.Number, err error) {
	for _, candidate := range keys {
		x, err := numberSetting(file, candidate)
		switch {
		case err != nil:
			return "", zero, err
		case x != nil && key != "":
			return "", zero, fmt.Errorf("--set %s and --set %s say the same thing twice; give one", key, candidate)
		case x != nil:
			key, value = candidate, *x
		}
	}
	if key == "" {
		return "", zero, fmt.Errorf("the file does not say %s; add --set %s=NUMBER", question, keys[0])
	}
	return key, value, checkWhole("--set "+key, value)
}

const howManyChanges = "how much may be changed"

// readOverlap turns a recovery into an overlap, for a second choice of the given size.
func readOverlap(file *text.File, size exact.Number) (overlap Overlap, recovery *exact.Number, err error) {
	key, k, err := wholeSetting(file, howManyChanges, "recovery", "at_least", "at_most", "exactly")
	switch key {
	case "at_least":
		overlap.AtLeast = &k
	case "at_most":
		overlap.AtMost = &k
	case "exactly":
		overlap.Exactly = &k
	default:
		overlap.AtLeast, recovery = new(exact.Max(zero, size.Sub(k))), &k
	}
	return overlap, recovery, err
}

// elements is what a table or a graph file gives.
type elements struct {
	family matroid.Spec
	values []exact.Vector
	items  ItemNames
	names  graph.Names
}

func readTable(file *text.File, wanted []quantity) (elements, error) {
	words := slices.Clone(labelNames)
	for _, q := range wanted {
		words = append(words, q.usual...)
	}
	t, err := table.Read(file, table.Options{HeaderWords: words})
	if err != nil {
		return elements{}, err
	} else if t.Rows() == 0 {
		return elements{}, file.Errorf(t.HeaderLine, "lists no items")
	}
	label, others, err := chooseLabel(file, t.Columns)
	if err != nil {
		return elements{}, err
	}
	var read elements
	if label != nil {
		read.items.Items = label.Cells()
	}
	if read.values, err = readQuantities(file, others, wanted); err != nil {
		return read, err
	}
	if last := t.Rows() - 1; label != nil && isTotal(label.Cells()[last], read.values[0]) {
		return read, file.Errorf(label.Line(last), "adds up the rows above it, and would be read as an item; remove it")
	}
	file.NoticeOpenEnd()
	return read, nil
}

func isTotal(label string, values exact.Vector) bool {
	if words := table.Words(label); len(words) > 0 && !slices.Contains(words, "total") && !slices.Contains(words, "sum") {
		return false
	}
	all := values.Numbers()
	return len(all) > 2 && !all[len(all)-1].IsZero() && sum(all[:len(all)-1]).Equal(all[len(all)-1])
}

// readUniform reads a table of items, of which p are chosen.
func readUniform(file *text.File, wanted []quantity) (elements, error) {
	_, p, err := wholeSetting(file, "how many items to choose", "p")
	if err != nil {
		return elements{}, err
	}
	read, err := readTable(file, wanted)
	if err != nil {
		return read, err
	}
	size := read.values[0].Len()
	if count(size).Less(p) {
		return read, fmt.Errorf("--set p: the table has only %s", text.Count(size, "item"))
	}
	rank, _ := p.Int64()
	read.family = matroid.Uniform(size, int(rank))
	return read, nil
}

// readFamily reads a table of items if p is set, and otherwise a graph.
func readFamily(file *text.File, wanted []quantity) (elements, error) {
	if file.Setting("p") != "" {
		return readUniform(file, wanted)
	}
	repeats, err := file.Choice("repeats", "merge", "keep")
	if err != nil {
		return elements{}, err
	}
	if file.Setting("to") == "" && listsItems(file, wanted) {
		return elements{}, errors.New("looks like a table of items; add --set p=NUMBER, or for a graph --set from=COLUMN --set to=COLUMN")
	}
	network, err := graphfile.Read(file)
	if err != nil {
		return elements{}, err
	}
	values, err := readQuantities(file, network.Columns, wanted)
	if placed, ok := errors.AsType[*text.Error](err); ok && len(network.Columns) < len(wanted) {
		placed.Message += "; if this is a table of items and no graph, add --set p=NUMBER"
	}
	if err != nil {
		return elements{}, err
	}
	if network.Graph.Directed = network.Graph.Directed && repeats != "keep"; repeats != "keep" {
		merged := make([]*exact.Vector, len(values))
		for i := range values {
			merged[i] = &values[i]
		}
		network.MergeRepeats(merged...)
	}
	return elements{family: matroid.Graphic(network.Graph), values: values, names: network.Names}, nil
}

func readSelection(file *text.File) (*SelectionInstance, error) {
	read, err := readUniform(file, twoStages)
	if err != nil {
		return nil, err
	}
	p := *read.family.Rank
	key, q, err := wholeSetting(file, howManyChanges, "recovery", "q")
	if err != nil {
		return nil, err
	} else if key == "recovery" {
		q = exact.Max(zero, count(p).Sub(q))
	}
	kept, fits := q.Int64()
	if !fits {
		return nil, errors.New("--set q: is too large")
	}
	return &SelectionInstance{C1: read.values[0], C2: read.values[1], P: p, Q: int(kept), ItemNames: read.items}, nil
}

func readMatroid(file *text.File) (*MatroidInstance, error) {
	read, err := readFamily(file, twoStages)
	if err != nil {
		return nil, err
	}
	in := &MatroidInstance{First: read.family, Second: read.family, C1: read.values[0], C2: read.values[1], ItemNames: read.items, Names: read.names}
	in.Overlap, _, err = readOverlap(file, count(matroid.Rank(read.family.Matroid())))
	return in, err
}

func readPolymatroid(file *text.File) (*PolymatroidInstance, error) {
	_, total, err := wholeSetting(file, "how many units to choose", "p")
	if err != nil {
		return nil, err
	}
	read, err := readTable(file, cappedStages)
	if err != nil {
		return nil, err
	}
	box := PolymatroidSpec{Kind: KindBox, Caps: read.values[0], Total: &total}
	if room := sum(box.Caps.Numbers()); room.Less(total) {
		return nil, fmt.Errorf("--set p: the caps add up to only %v", room)
	}
	in := &PolymatroidInstance{First: box, Second: box, C1: read.values[1], C2: read.values[2], ItemNames: read.items}
	in.Overlap, _, err = readOverlap(file, total)
	return in, err
}

func readRobust(file *text.File) (*RobustInstance, error) {
	kind, err := file.Choice("uncertainty", uncertaintyKinds...)
	if err != nil {
		return nil, err
	}
	budget, err := numberSetting(file, "budget")
	switch {
	case err != nil:
		return nil, err
	case kind == "" && budget != nil:
		return nil, errors.New("--set budget does not say what it limits; add --set uncertainty=count, fraction or amount")
	case kind == "":
		kind = KindInterval
	case kind != KindInterval && budget == nil:
		return nil, fmt.Errorf("--set uncertainty=%s needs --set budget=NUMBER", kind)
	}
	read, err := readFamily(file, uncertainStages)
	if err != nil {
		return nil, err
	}
	in := &RobustInstance{
		Family: read.family, FirstStage: read.values[0], Nominal: read.values[1], Deviation: read.values[2],
		Uncertainty: Uncertainty{Kind: kind, Budget: budget}, ItemNames: read.items, Names: read.names,
	}
	overlap, recovery, err := readOverlap(file, zero)
	if in.Recovery = recovery; recovery == nil {
		in.Overlap = &overlap
	}
	return in, err
}
