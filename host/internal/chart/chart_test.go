package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/optarium/optarium/host/internal/compare"
	"github.com/optarium/optarium/repo"
)

// comparisonOf takes each entrant's times, negative for an instance that it did not solve.
func comparisonOf(times ...[]float64) *compare.Comparison {
	c := &compare.Comparison{Instances: len(times[0]), Targets: make([]repo.Target, len(times[0]))}
	for _, own := range times {
		e := &compare.Entrant{Label: "<script>alert(1)</script> & $\\x 世界"}
		for _, seconds := range own {
			e.Cells = append(e.Cells, compare.Cell{Result: compare.Result{Solved: seconds >= 0}, Seconds: max(seconds, -seconds)})
		}
		c.Entrants = append(c.Entrants, e)
	}
	return c
}

func TestProfileRatios(t *testing.T) {
	if got := fmt.Sprint(ratios(comparisonOf([]float64{1, 6, -9, -9}, []float64{4, 2, 5, -9}))); got != "[[1 3] [1 1 4]]" {
		t.Error(got)
	}
}

func expectRendered(t *testing.T, c *Chart, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	svg, svgErr := c.Render("svg")
	pdf, pdfErr := c.Render("pdf")
	if svgErr != nil || pdfErr != nil || !bytes.HasPrefix(pdf, []byte("%PDF")) || bytes.Contains(svg, []byte("<script")) || bytes.Contains(svg, []byte("NaN")) {
		t.Fatalf("%v, %v\n%s", svgErr, pdfErr, svg)
	}
	for d := xml.NewDecoder(bytes.NewReader(svg)); err == nil; {
		_, err = d.Token()
	}
	if !errors.Is(err, io.EOF) {
		t.Error(err)
	}
}

func TestDegenerateDataStillPlots(t *testing.T) {
	for _, c := range []*compare.Comparison{
		comparisonOf([]float64{0}, []float64{0}), comparisonOf([]float64{-9}, []float64{-9}), comparisonOf([]float64{1e-9, 1e6}, []float64{-3, 2}),
	} {
		for _, kind := range Kinds() {
			plot, err := Of(c, kind)
			expectRendered(t, plot, err)
		}
	}
	for _, objective := range []string{"0", "-7/3", "1e400"} {
		plot, err := Trace([]*repo.Run{{Found: []repo.Found{{Objective: objective}}}})
		expectRendered(t, plot, err)
	}
}
