// Package figure writes the drawings that problems export. Labels
// come from users' files, so here they always stay text.
package figure

import (
	"bufio"
	"embed"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// Source is this package, for the sdk.Source of a problem that imports it.
//
//go:embed *.go
var Source embed.FS

// ImportPath is the key of Source in sdk.Source.Packages.
const ImportPath = "github.com/optarium/optarium/plugins/internal/figure"

// The palette of Okabe and Ito, which colour-blind readers can tell apart, and three neutrals.
const (
	Blue      = "#0072b2"
	Vermilion = "#d55e00"
	Green     = "#009e73"
	Orange    = "#e69f00"
	Purple    = "#cc79a7"
	Sky       = "#56b4e9"
	Ink       = "#222222"
	Grey      = "#8c8c8c"
	Faint     = "#dddddd"
)

// Point is a place on a canvas, whose y grows downwards.
type Point struct{ X, Y float64 }

// Towards returns the point at the given share of the way from p to q.
func (p Point) Towards(q Point, share float64) Point {
	return Point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

// Style is how a shape or a text looks. Without a Fill, a shape is hollow and a text is Ink.
type Style struct {
	Fill, Stroke string
	Width        float64 // of the stroke
	Opacity      float64 // 0 for opaque
	Dashed       bool
	Size         float64 // of a text; 0 for 12
	Anchor       string  // of a text: "middle" or "end"; "" for its start
	Bold         bool
}

// Canvas writes an SVG document on a white ground.
type Canvas struct {
	out *bufio.Writer
}

// NewCanvas starts a document. The caller must Close it.
func NewCanvas(w io.Writer, width, height float64, title string) *Canvas {
	c := &Canvas{out: bufio.NewWriter(w)}
	fmt.Fprintf(c.out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" `+
		`font-family="Helvetica, Arial, sans-serif" font-size="12" stroke-linecap="round" stroke-linejoin="round">`+"\n<title>%[3]s</title>\n",
		number(width), number(height), escape(title))
	c.Rect(Point{}, width, height, Style{Fill: "#ffffff"})
	return c
}

// Close ends the document, and returns the first error in writing it.
func (c *Canvas) Close() error {
	fmt.Fprintln(c.out, "</svg>")
	return c.out.Flush()
}

// Rect draws a rectangle from its top left corner.
func (c *Canvas) Rect(corner Point, width, height float64, s Style) {
	fmt.Fprintf(c.out, `<rect x="%s" y="%s" width="%s" height="%s"%s/>`+"\n", number(corner.X), number(corner.Y), number(width), number(height), s.attributes("none"))
}

// Circle draws a circle.
func (c *Canvas) Circle(centre Point, radius float64, s Style) {
	fmt.Fprintf(c.out, `<circle cx="%s" cy="%s" r="%s"%s/>`+"\n", number(centre.X), number(centre.Y), number(radius), s.attributes("none"))
}

// Lines draws each list of points as a line, all in one element.
func (c *Canvas) Lines(s Style, lines ...[]Point) {
	var path strings.Builder
	for _, line := range lines {
		command := "M"
		for _, p := range line {
			path.WriteString(command + number(p.X) + " " + number(p.Y))
			command = "L"
		}
	}
	if path.Len() > 0 {
		fmt.Fprintf(c.out, `<path d="%s"%s/>`+"\n", path.String(), s.attributes("none"))
	}
}

// Text writes a line of text whose baseline passes through a point.
func (c *Canvas) Text(at Point, text string, s Style) {
	fmt.Fprintf(c.out, `<text x="%s" y="%s"%s>%s</text>`+"\n", number(at.X), number(at.Y), s.attributes(Ink), escape(text))
}

func (s Style) attributes(fill string) string {
	if s.Fill != "" {
		fill = s.Fill
	}
	var b strings.Builder
	add := func(given bool, name, value string) {
		if given {
			b.WriteString(" " + name + `="` + escape(value) + `"`)
		}
	}
	add(true, "fill", fill)
	add(s.Stroke != "", "stroke", s.Stroke)
	add(s.Width > 0, "stroke-width", number(s.Width))
	add(s.Opacity > 0, "opacity", number(s.Opacity))
	add(s.Dashed, "stroke-dasharray", "5 4")
	add(s.Size > 0, "font-size", number(s.Size))
	add(s.Anchor != "", "text-anchor", s.Anchor)
	add(s.Bold, "font-weight", "bold")
	return b.String()
}

func number(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "0"
	}
	return strconv.FormatFloat(math.Round(100*x)/100, 'f', -1, 64)
}

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder cannot fail
	return b.String()
}
