package problem

import (
	"fmt"
	"strconv"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// mostFacilities keeps the n⁴ entries of a bilinear assignment within reason.
const mostFacilities = 64

// detectLibrary tells the two benchmark formats from a matrix by their first
// lines, which are narrower than the rest.
func detectLibrary(content string) string {
	var widths []int
	for _, line := range text.Lines(content) {
		fields := text.AppendFields(nil, line)
		if len(fields) == 0 {
			continue
		} else if _, whole := text.Int(fields[0]); !whole {
			break
		}
		if widths = append(widths, len(fields)); len(widths) == 3 {
			break
		}
	}
	switch shape := fmt.Sprint(widths); {
	case shape == "[2 3 3]" || shape == "[2 3]" || shape == "[1 2 3]":
		return "bqp"
	case len(widths) == 3 && widths[0] <= 2 && widths[1] > widths[0]:
		return "qaplib"
	}
	return "matrix"
}

// words reads a file of numbers between blanks.
type words struct {
	file   *text.File
	fields []string
	lines  []int32
	next   int
	err    error
}

func newWords(file *text.File) *words {
	content, err := file.Text()
	w := &words{file: file, err: err}
	for number, line := range text.Lines(content) {
		for w.fields = text.AppendFields(w.fields, line); len(w.lines) < len(w.fields); {
			w.lines = append(w.lines, int32(number))
		}
	}
	file.NoticeOpenEnd()
	return w
}

// onFirstLine counts the fields of the first line that has any.
func (w *words) onFirstLine() (count int) {
	for count < len(w.lines) && w.lines[count] == w.lines[0] {
		count++
	}
	return count
}

func (w *words) number(what string) (x exact.Number) {
	switch {
	case w.err != nil:
	case w.next == len(w.fields):
		w.err = w.file.Errorf(0, "ends before %s; is the file cut short?", what)
	default:
		var err error
		if x, err = exact.Parse(w.fields[w.next]); err != nil {
			w.err = w.file.Errorf(int(w.lines[w.next]), "%s: %v", what, err)
		}
		w.next++
	}
	return x
}

func (w *words) count(what string, least, most int) int {
	n, whole := w.number(what).Int64()
	if w.err == nil && (!whole || n < int64(least) || n > int64(most)) {
		w.err = w.file.Errorf(int(w.lines[w.next-1]), "%s must be a whole number from %d to %d, not %s", what, least, most, text.Clip(w.fields[w.next-1]))
	}
	if w.err != nil {
		return least
	}
	return int(n)
}

func (w *words) end() error {
	if w.err == nil && w.next < len(w.fields) {
		return w.file.Errorf(int(w.lines[w.next]), "more numbers than the first line announces")
	}
	return w.err
}

// readQAPLIB reads n, the flows and the distances. Each side assigns the facilities to the locations.
func readQAPLIB(file *text.File) (*Instance, error) {
	w := newWords(file)
	n := w.count("the number of facilities", 1, mostFacilities)
	if w.onFirstLine() == 2 && len(w.fields) == 2+2*n*n {
		file.Noticef("the second number on the first line, %v, is taken for a known objective and left out", w.number("the objective"))
	}
	flows := family.Tabulate(n*n, func(int) exact.Number { return w.number("a flow") })
	distances := family.Tabulate(n*n, func(int) exact.Number { return w.number("a distance") })
	if err := w.end(); err != nil {
		return nil, err
	}
	file.Noticef("read as QAPLIB; the two assignments may differ, so the optimum is a lower bound for the quadratic problem")
	return bilinearAssignment(n, flows, distances), nil
}

func bilinearAssignment(n int, flows, distances exact.Vector) *Instance {
	in := &Instance{First: assignments(n), Second: assignments(n), Q: Matrix{Dense: make([]exact.Vector, n*n)}}
	for e := range in.Q.Dense {
		in.Q.Dense[e] = family.Tabulate(n*n, func(f int) exact.Number { return flows.At(e/n*n + f/n).Mul(distances.At(e%n*n + f%n)) })
		in.FirstLabels = append(in.FirstLabels, fmt.Sprintf("%d→%d", e/n+1, e%n+1))
	}
	in.SecondLabels = in.FirstLabels
	return in
}

// readBQP reads one triangle of a symmetric matrix. OR-Library's own files
// start with the number of instances, and are maximised.
func readBQP(file *text.File) (*Instance, error) {
	w := newWords(file)
	sense, err := file.Choice("sense", "min", "max")
	if err != nil {
		return nil, err
	}
	instances, wanted := 1, 1
	if w.onFirstLine() == 1 {
		instances = w.count("the number of instances", 1, len(w.fields))
		if setting := file.Setting("instance"); w.err == nil && (setting != "" || instances > 1) {
			if wanted, _ = strconv.Atoi(setting); wanted < 1 || wanted > instances {
				return nil, file.Errorf(int(w.lines[0]), "choose one of the instances from 1 to %d with --set instance=K", instances)
			}
		}
		if sense == "" {
			sense = "max"
		}
	}
	sign, notice := exact.Int(1), "read as a bqp file to be minimised; otherwise use --set sense=max"
	if sense == "max" {
		sign, notice = exact.Int(-1), "read as a bqp file to be maximised, so its signs are reversed; otherwise use --set sense=min"
	}
	var in *Instance
	for k := 1; k <= instances && w.err == nil; k++ {
		n := w.count("the number of variables", 0, maxElements)
		var entries []Entry
		seen := map[[2]int32]bool{}
		for left := w.count("the number of entries", 0, 1<<31); left > 0 && w.err == nil; left-- {
			i, j := int32(w.count("a variable", 1, n)-1), int32(w.count("a variable", 1, n)-1)
			if cell := [2]int32{min(i, j), max(i, j)}; w.err == nil && seen[cell] {
				w.err = file.Errorf(int(w.lines[w.next-1]), "the pair %d, %d was listed before; a bqp file gives one triangle", i+1, j+1)
			} else {
				seen[cell] = true
			}
			entries = append(entries, Entry{i, j, w.number("a value").Mul(sign)})
		}
		if k == wanted && w.err == nil {
			in = penalised(n, entries)
		}
	}
	file.Noticef("%s", notice)
	return in, w.end()
}

// penalised turns xᵀQx into xᵀQy + Σ p·(x − y)². Each p exceeds what a column can gain, so every best response is y = x.
func penalised(n int, triangle []Entry) *Instance {
	in := &Instance{First: subsetsOf(n), Second: subsetsOf(n), Q: Matrix{Entries: []Entry{}}}
	linear, gain := make([]exact.Number, n), make([]exact.Number, n)
	for _, entry := range triangle {
		if i, j, x := entry.Row, entry.Column, entry.Value; i == j {
			linear[i] = x
		} else {
			in.Q.Entries = append(in.Q.Entries, entry, Entry{j, i, x})
			gain[i], gain[j] = gain[i].Add(x.Abs()), gain[j].Add(x.Abs())
		}
	}
	for i := range n {
		penalty := gain[i].Add(exact.Int(1))
		in.C.Append(penalty.Add(linear[i]))
		in.D.Append(penalty)
		in.Q.Entries = append(in.Q.Entries, Entry{int32(i), int32(i), penalty.Mul(exact.Int(-2))})
		in.FirstLabels = append(in.FirstLabels, strconv.Itoa(i+1))
	}
	in.SecondLabels = in.FirstLabels
	return in
}
