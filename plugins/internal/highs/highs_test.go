package highs

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func mustSolve(t *testing.T, s *Session, options Options, want Status) Result {
	t.Helper()
	result, err := s.Solve(t.Context(), options)
	if err != nil || result.Status != want {
		t.Fatalf("want status %d, got %+v, %v", want, result, err)
	}
	return result
}

func open(t *testing.T, m *Model) *Session {
	s := Open(m)
	t.Cleanup(s.Close)
	return s
}

func requireNear(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-7 }) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func TestLPIsSolvedAgainAsItChanges(t *testing.T) {
	m := &Model{Maximise: true, Offset: 10}
	x, y := m.AddColumn(Column{Cost: 3, Upper: Infinity}), m.AddColumn(Column{Cost: 2, Upper: Infinity})
	m.AddRow(-Infinity, 4, []int32{x, y}, nil)
	m.AddRow(-Infinity, 6, []int32{x, y, x}, nil)
	s := open(t, m)
	result := mustSolve(t, s, Options{}, Optimal)
	requireNear(t, "values", append(result.Values, result.Objective, result.Bound), 2, 2, 20, 20)
	requireNear(t, "duals", append(result.RowDuals, result.ColumnDuals...), 1, 1, 0, 0)
	if got := slices.Concat(result.ColumnBasis, result.RowBasis); !slices.Equal(got, []BasisStatus{Basic, Basic, AtUpper, AtUpper}) {
		t.Errorf("basis: %v", got)
	}
	cut := m.AddRow(-Infinity, 1, []int32{x}, nil)
	requireNear(t, "with a row", mustSolve(t, s, Options{}, Optimal).Values, 1, 3)
	m.SetRowLimits(cut, -Infinity, Infinity)
	m.SetCost(y, 1)
	m.SetColumnLimits(y, 1, 9)
	m.AddColumn(Column{Cost: 1, Upper: 7})
	requireNear(t, "edited", mustSolve(t, s, Options{}, Optimal).Values, 2.5, 1, 7)
	m.AddColumn(Column{Cost: 1, Upper: Infinity})
	mustSolve(t, s, Options{}, Unbounded)
}

func TestRayProvesInfeasibility(t *testing.T) {
	for _, presolve := range []string{"on", "off"} {
		m := &Model{Maximise: presolve == "on"}
		free := Column{Lower: -Infinity, Upper: Infinity}
		x, y := m.AddColumn(free), m.AddColumn(free)
		m.AddRow(3, Infinity, []int32{x, y}, nil)
		m.AddRow(-Infinity, 1, []int32{x}, nil)
		m.AddRow(-2, Infinity, []int32{y}, []float64{-2})
		ray := mustSolve(t, open(t, m), Options{WantRay: true, Settings: map[string]string{"presolve": presolve}}, Infeasible).Ray
		if len(ray) != 3 || ray[0] <= 0 {
			t.Fatalf("presolve %s: ray %v", presolve, ray)
		}
		requireNear(t, "ray", []float64{ray[1] / ray[0], ray[2] / ray[0]}, -1, 0.5)
	}
}

// independentSet is a MIP that is out of reach from a few hundred vertices.
func independentSet(vertices, edges int) *Model {
	m, random := &Model{Maximise: true}, rand.New(rand.NewPCG(1, 2))
	for range vertices {
		m.AddBinary(1, "")
	}
	for range edges {
		m.AddRow(-Infinity, 1, []int32{random.Int32N(int32(vertices)), random.Int32N(int32(vertices))}, nil)
	}
	return m
}

func TestMIPMatchesEnumeration(t *testing.T) {
	m, want := independentSet(14, 25), 0.0
	for set := range 1 << m.Columns() {
		size, feasible := 0.0, true
		for column := range m.Columns() {
			size += float64(set >> column & 1)
		}
		for row := range m.Rows() {
			sum := 0.0
			for i := m.rowStart(row); i < m.rowEnd[row]; i++ {
				sum += m.value[i] * float64(set>>m.index[i]&1)
			}
			feasible = feasible && sum <= 1
		}
		if feasible {
			want = max(want, size)
		}
	}
	var log []string
	result := mustSolve(t, open(t, m), Options{OnLog: func(line string) { log = append(log, line) }}, Optimal)
	requireNear(t, "optimum", []float64{result.Objective, m.WholeBound(result.Bound)}, want, want)
	if !strings.Contains(strings.Join(log, "\n"), "Optimal") {
		t.Errorf("log: %q", log)
	}
}

func TestCancelledMIPKeepsItsProgress(t *testing.T) {
	m := independentSet(400, 2000)
	start := make([]float64, m.Columns())
	start[m.index[0]] = 1
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var objectives []float64
	s := open(t, m)
	result, err := s.Solve(ctx, Options{
		Start:      start,
		OnSolution: func(_ []float64, objective float64) { objectives = append(objectives, objective) },
		OnBound: func(bound float64) {
			if bound < 250 {
				cancel()
			}
		},
	})
	if err != nil || result.Status != Stopped || result.Bound >= 250 || result.Bound < 120 || len(result.Values) != m.Columns() {
		t.Fatalf("status %d, bound %v, %v", result.Status, result.Bound, err)
	}
	if len(objectives) == 0 || objectives[0] != 1 || !slices.IsSorted(objectives) {
		t.Errorf("solutions should rise from the start: %v", objectives)
	}
	for column := range int32(m.Columns()) {
		m.SetColumnLimits(column, 0, 0)
	}
	requireNear(t, "the next solve", []float64{mustSolve(t, s, Options{}, Optimal).Objective}, 0)
}

func TestFailuresAreErrors(t *testing.T) {
	if _, err := Solve(t.Context(), independentSet(5, 5), Options{Settings: map[string]string{"nonsense": "1"}}); err == nil || !strings.Contains(err.Error(), "nonsense") {
		t.Errorf("an unknown option: %v", err)
	}
	if _, err := Solve(t.Context(), independentSet(200_000, 400_000), Options{MemoryLimit: 1}); !errors.Is(err, ErrOutOfMemory) {
		t.Errorf("no memory: %v", err)
	}
	mustSolve(t, open(t, independentSet(5, 5)), Options{}, Optimal)
}

func TestModelWithoutColumns(t *testing.T) {
	m := &Model{Offset: 4}
	requireNear(t, "objective", []float64{mustSolve(t, open(t, m), Options{}, Optimal).Objective}, 4)
	m.AddRow(1, 2, nil, nil)
	requireNear(t, "ray", mustSolve(t, open(t, m), Options{}, Infeasible).Ray, 1)
}

func TestMissingOrWrongModuleSaysHowToGetIt(t *testing.T) {
	directory := t.TempDir()
	t.Setenv("XDG_CACHE_HOME", directory)
	wrong := filepath.Join(directory, "other.wasm")
	if err := os.WriteFile(wrong, []byte("\x00asm"), 0o600); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{"": "not installed", wrong: "not the build"} {
		t.Setenv(pathVariable, path)
		if _, err := readModule(); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "make highs") {
			t.Errorf("%q: %v", path, err)
		}
	}
}

func TestWriteLP(t *testing.T) {
	m := &Model{Maximise: true, Offset: -2}
	x, y := m.AddBinary(1, "x"), m.AddColumn(Column{Cost: -1.5, Lower: -Infinity, Upper: 4, Integer: true})
	m.AddRow(0, 3, []int32{x, y}, []float64{2, -1})
	m.AddRow(0, 0, nil, nil)
	var file strings.Builder
	if err := m.WriteLP(&file, "a test"); err != nil {
		t.Fatal(err)
	}
	const want = `\ a test
Maximize
 objective: + x - 1.5 c1 - 2 constant
Subject To
 r0_lower: + 2 x - c1 >= 0
 r0_upper: + 2 x - c1 <= 3
 r1: + 0 constant = 0
Bounds
 constant = 1
 -inf <= c1 <= 4
Binaries
 x
Generals
 c1
End
`
	if file.String() != want {
		t.Errorf("got\n%s", &file)
	}
}
