package web

import (
	"context"
	"encoding/base64"
	"errors"
	"html/template"
	"slices"
	"time"

	"github.com/optarium/optarium/host/internal/chart"
	"github.com/optarium/optarium/host/internal/compare"
	"github.com/optarium/optarium/repo"
)

// picture embeds an SVG as an image, in which a browser runs nothing.
func picture(svg []byte) template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
}

// Report returns one self-contained HTML file about a collection: the
// comparison that the query asks for, the best known results, and some drawings.
func (s *Site) Report(ctx context.Context, q compare.Query, drawings int, version string) ([]byte, error) {
	collection, err := s.DB.Collection(ctx, q.Collection)
	if err != nil {
		return nil, err
	}
	instances, err := s.DB.Instances(ctx, repo.InstanceFilter{Collection: q.Collection})
	if err != nil {
		return nil, err
	}
	style, _ := assets.ReadFile("static/style.css") // it is embedded
	view := map[string]any{"Collection": collection, "Instances": instances, "Style": template.CSS(style), "Made": time.Now(), "Version": version}
	c, err := compare.Load(ctx, s.DB, q)
	if err == nil {
		view["Summary"], view["Targets"] = c.Summary(false), c.Targets
		view["Plots"], err = embeddedPlots(c)
	}
	if err != nil && !errors.Is(err, compare.ErrNoRuns) {
		return nil, err
	}
	var drawn []plotView
	for _, in := range instances {
		if len(drawn) < drawings && slices.Contains(s.Formats(in.Problem), "svg") {
			svg, err := s.Export(ctx, repo.Ref{Name: in.Name, Version: in.Version, Hash: in.Hash}, "svg")
			if err != nil {
				return nil, err
			}
			drawn = append(drawn, plotView{Caption: in.Name, Source: picture(svg)})
		}
	}
	view["Drawings"] = drawn
	return render("report.html", page{Title: collection.Reference(), Data: c, View: view}, true)
}

func embeddedPlots(c *compare.Comparison) ([]plotView, error) {
	plots := plotViews(c)
	for i := range plots {
		plot, err := chart.Of(c, plots[i].Kind)
		var svg []byte
		if err == nil {
			svg, err = plot.Render("svg")
		}
		if err != nil {
			return nil, err
		}
		plots[i].Source = picture(svg)
	}
	return plots, nil
}
