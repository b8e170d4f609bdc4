package solver

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/optarium/optarium/plugins/steiner/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

type filter = func(context.Context, io.Reader, io.Writer, sdk.Params) error

func withKappa(kappa int) sdk.Params { return sdk.Params{"kappa": strconv.Itoa(kappa)} }

// rowsOf returns an instance as a stream, with its own indices.
func rowsOf(in *problem.Instance) (rows []problem.Row) {
	for rank, v := range in.ByRightEnd() {
		rows = append(rows, problem.Row{Start: exact.Int(v.Left), End: exact.Int(v.Right), Terminal: v.Terminal, Index: int64(v.Index), Line: rank + 1})
	}
	return rows
}

func kappaOf(in *problem.Instance) int { return problem.PathCover.Features(in)["kappa"].(int) }

func streamedInstance(seed uint64) *problem.Instance {
	random := sdk.NewRandom(seed)
	if seed%4 > 0 {
		return problem.Cycle.Sample(random, int(seed%23))
	}
	// Long and thin, with a small κ and long runs of non-terminals.
	in, rarity := &problem.Instance{}, 1+random.IntN(30)
	for i, shortest := int64(0), random.Int64N(5); i < 60; i++ {
		left := 2*i + random.Int64N(3)
		in.Intervals.Append(exact.Int(left), exact.Int(left+shortest+random.Int64N(5)))
		if random.IntN(rarity) == 0 || i == 59 && in.Terminals == nil {
			in.Terminals = append(in.Terminals, int32(i))
		}
	}
	return in
}

func TestStreamedPathsEqualThoseInMemory(t *testing.T) {
	for seed := range uint64(20000) {
		in := streamedInstance(seed)
		kappa := kappaOf(in)
		var paths [][]int32
		trimmed := trimmer{kappa: kappa, emit: func(path int, v *problem.Row) {
			if path > len(paths) {
				paths = append(paths, nil)
			}
			paths[path-1] = append(paths[path-1], int32(v.Index))
		}}
		s := streamSweep{kappa: kappa, emit: trimmed.add}
		for _, v := range rowsOf(in) {
			if s.add(&v); s.held > kappa || len(s.open) > kappa+1 || len(trimmed.tail) > kappa+1 {
				t.Fatalf("holds too much for κ = %d\n%s", kappa, show(in))
			}
		}
		s.finish()
		want := mustSolve(t, PathCover, in)
		if !slices.EqualFunc(paths, want.Solution.Paths, func(got, want []int32) bool {
			return slices.Equal(got, want) || len(got) > len(want)+kappa+1 && slices.Equal(got[:len(want)], want)
		}) {
			t.Fatalf("streamed %v, in memory %v\n%s", paths, want.Solution.Paths, show(in))
		}
		want.Solution.Paths = paths
		if _, err := problem.PathCover.Check(t.Context(), in, want); err != nil {
			t.Fatalf("%v\n%s", err, show(in))
		}
	}
}

func TestStreamedCycleAgreesWithThatInMemory(t *testing.T) {
	answers := map[bool]int{}
	for seed := range uint64(40000) {
		in := streamedInstance(seed)
		kappa := kappaOf(in)
		var strands [2][]int32
		c := newStreamCycle(kappa, func(strand int, v *problem.Row) { strands[strand] = append(strands[strand], int32(v.Index)) })
		for _, v := range rowsOf(in) {
			if c.add(&v); len(c.held) > 2*kappa+3 {
				t.Fatalf("holds %d for κ = %d\n%s", len(c.held), kappa, show(in))
			}
		}
		yes := c.finish()
		if answers[yes]++; yes != (mustSolve(t, Cycle, in).Status == sdk.Feasible) {
			t.Fatalf("the stream says %t\n%s", yes, show(in))
		}
		slices.Reverse(strands[1])
		claim := problem.CycleResult{Status: sdk.Feasible, Solution: &problem.Tour{Cycle: slices.Concat(strands[:]...)}}
		if _, err := problem.Cycle.Check(t.Context(), in, claim); yes && err != nil {
			t.Fatalf("%v: %v\n%s", strands, err, show(in))
		}
	}
	if min(answers[true], answers[false]) < 5000 {
		t.Errorf("the answers are one-sided: %v", answers)
	}
}

func TestGuardAdmitsExactlyKappa(t *testing.T) {
	for seed := range uint64(5000) {
		in := streamedInstance(seed)
		rows, kappa := rowsOf(in), kappaOf(in)
		for stated := max(0, kappa-1); stated <= kappa; stated++ {
			g := guard{kappa: stated}
			var err error
			for i := 0; i < len(rows) && err == nil; i++ {
				err = g.admit(&rows[i])
			}
			placed, refused := errors.AsType[*text.Error](err)
			if refused != (stated < kappa) {
				t.Fatalf("κ = %d, stated %d: %v\n%s", kappa, stated, err, show(in))
			} else if !refused {
				continue
			}
			blamed := rows[placed.Line-1]
			if inside := slices.DeleteFunc(slices.Clone(rows), func(v problem.Row) bool {
				return v.Start.Less(blamed.Start) || blamed.End.Less(v.End)
			}); len(inside) != kappa+1 {
				t.Fatalf("line %d is not to blame\n%s", placed.Line, show(in))
			}
		}
	}
}

func TestFilters(t *testing.T) {
	for _, c := range []struct {
		filter      filter
		kappa       int
		input, want string
	}{
		{filterCover, 1, "0 1\n2 2\n1 3\n", "path,index,start,end,label\n1,0,0,1,\n1,2,1,3,\n1,1,2,2,\n# optimal: 1 path\n"},
		{filterCover, 0, "", "# optimal: 0 paths\n"},
		{filterCover, 0, "name;start;end\na,b;0,5;1\n", "1,0,\"0,5\",1,\"a,b\"\n# optimal: 1 path\n"},
		{filterCover, 0, "chr1\t0\t5\nchr1\t5\t9\nchr2\t0\t5\n", "# optimal: 3 paths\n"},
		{filterCycle, 0, "0 2\n1 3\n2 4\n", "strand,index,start,end,label\n1,0,0,2,\n2,1,1,3,\n1,2,2,4,\n# yes"},
		{filterCycle, 0, "0 1\n1 2\n", "label\n# no"},
		{filterCycle, 0, "start,end,terminal\n0,1,no\n", "at least one terminal"},
		{filterCover, 5, "start,end\n0,3\n\n1,2\n", "line 4: this interval ends before the one on line 2"},
		{filterCycle, 1, "0 0\n5 5\n7 7\n4 9\n", "line 4: this interval contains more than kappa = 1 others"},
		{filterCover, 1, "03/04/2025,05/04/2025\n", "--param dates=dmy"},
	} {
		var out bytes.Buffer
		if err := c.filter(t.Context(), strings.NewReader(c.input), &out, withKappa(c.kappa)); err != nil {
			if _, badInput := errors.AsType[*text.Error](err); !badInput || strings.Contains(out.String(), "#") {
				t.Errorf("%q: %v after %q", c.input, err, &out)
			}
			out.WriteString(err.Error())
		}
		if !strings.Contains(out.String(), c.want) {
			t.Errorf("%q: got %q, want %q", c.input, &out, c.want)
		}
	}
}

func TestFiltersWriteBeforeTheStreamEnds(t *testing.T) {
	for _, f := range []filter{filterCover, filterCycle} {
		in, feed := io.Pipe()
		output, out := io.Pipe()
		go func() { out.CloseWithError(f(t.Context(), in, out, withKappa(0))) }()
		var rows []byte
		for i := range 20 {
			rows = fmt.Appendln(rows, i, i+2)
		}
		if _, err := feed.Write(rows); err != nil {
			t.Fatal(err)
		}
		lines := bufio.NewScanner(output)
		for range 1 + 20 {
			lines.Scan()
		}
		if !strings.HasSuffix(lines.Text(), ",19,19,21,") {
			t.Errorf("the last row is %q", lines.Text())
		}
		if err := feed.Close(); err != nil || !lines.Scan() || !strings.HasPrefix(lines.Text(), "# ") {
			t.Errorf("the verdict is %q, %v", lines.Text(), err)
		}
	}
}

func FuzzFilters(f *testing.F) {
	f.Add("start,end,terminal\n0,1,1\n2,2,0\n1,3,1\n", uint8(1))
	f.Add("track name=x\nchr1\t0\t5\t\"a\n\"\nchr2\t1\t1\tb\n", uint8(0))
	f.Fuzz(func(t *testing.T, input string, kappa uint8) {
		for _, f := range []filter{filterCover, filterCycle} {
			err := f(t.Context(), strings.NewReader(input), io.Discard, withKappa(int(kappa)))
			if _, badInput := errors.AsType[*text.Error](err); err != nil && !badInput {
				t.Fatal(err)
			}
		}
	})
}
