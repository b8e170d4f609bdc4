package web

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/optarium/optarium/host/internal/compare"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
)

const (
	pageSize = 50
	// leaderboardRuns bounds the time that a leaderboard takes, however long the history.
	leaderboardRuns = 5000
)

func anyLeft(experiments []repo.Experiment) bool {
	return slices.ContainsFunc(experiments, func(e repo.Experiment) bool { return e.Left() > 0 })
}

func (s *Site) overview(r *http.Request) (page, error) {
	overview, err := s.DB.Overview(r.Context(), 12)
	if err != nil {
		return page{}, err
	}
	experiments, err := s.DB.Experiments(r.Context(), "", 3)
	slices.Reverse(experiments)
	return page{Template: "overview.html", Title: "Overview", Section: "overview", Refresh: anyLeft(experiments), Data: struct {
		repo.Overview
		Experiments []repo.Experiment `json:"experiments"`
		Routes      []string          `json:"routes"`
	}{overview, experiments, []string{"/api/collections", "/api/instances", "/api/runs", "/api/experiments"}}}, err
}

func (s *Site) collections(r *http.Request) (page, error) {
	collections, err := s.DB.Collections(r.Context())
	return page{Template: "collections.html", Title: "Collections", Section: "collections", Data: collections}, err
}

func (s *Site) collection(r *http.Request) (page, error) {
	c, err := s.DB.Collection(r.Context(), r.PathValue("name"))
	if err != nil {
		return page{}, err
	}
	members, view, err := s.search(r, c.Reference())
	return page{Template: "collection.html", Title: c.Reference(), Section: "collections", View: view, Data: struct {
		repo.Collection
		Members []repo.Listed `json:"members"`
	}{c, members}}, err
}

func (s *Site) instances(r *http.Request) (page, error) {
	instances, view, err := s.search(r, r.FormValue("collection"))
	return page{Template: "instances.html", Title: "Instances", Section: "instances", Data: instances, View: view}, err
}

func (s *Site) instance(r *http.Request) (page, error) {
	ctx := r.Context()
	ref, err := s.DB.Resolve(ctx, r.PathValue("name"))
	if err != nil {
		return page{}, err
	}
	listed, listedErr := s.DB.Instances(ctx, repo.InstanceFilter{Ref: &ref})
	history, historyErr := s.DB.History(ctx, ref.Hash, pageSize)
	runs, runsErr := s.DB.Runs(ctx, repo.RunFilter{Instance: ref.Hash, Last: 10})
	if err := errors.Join(listedErr, historyErr, runsErr); err != nil {
		return page{}, err
	}
	slices.Reverse(history)
	slices.Reverse(runs)
	formats := s.Formats(listed[0].Problem)
	return page{
		Template: "instance.html", Title: ref.String(), Section: "instances",
		View: map[string]any{"Ref": ref.String(), "Formats": formats, "Drawn": slices.Contains(formats, "svg")},
		Data: struct {
			repo.Listed
			Solutions []repo.SolutionVersion `json:"solutions"`
			Runs      []repo.Summary         `json:"runs"`
		}{listed[0], history, runs},
	}, nil
}

func (s *Site) runs(r *http.Request) (page, error) {
	filter := repo.RunFilter{Solver: r.FormValue("solver"), Experiment: r.FormValue("experiment"), Collection: r.FormValue("collection"), Last: limit(r)}
	filter.Before, _ = strconv.ParseInt(r.FormValue("before"), 10, 64) // anything else is the first page
	if name := r.FormValue("instance"); name != "" {
		ref, err := s.DB.Resolve(r.Context(), name)
		if err != nil {
			return page{}, err
		}
		filter.Instance = ref.Hash
	}
	runs, err := s.DB.Runs(r.Context(), filter)
	slices.Reverse(runs)
	view := map[string]any{"Only": strings.TrimSpace(strings.Join([]string{filter.Solver, filter.Experiment, filter.Collection, r.FormValue("instance")}, " "))}
	if len(runs) == filter.Last {
		view["Next"] = withQuery(r, "before", fmt.Sprint(runs[len(runs)-1].ID))
	}
	return page{Template: "runs.html", Title: "Runs", Section: "runs", Data: runs, View: view}, err
}

func (s *Site) loadRun(r *http.Request) (*repo.Run, error) {
	id, err := strconv.ParseInt(r.PathValue("id"), 10, 64)
	if err != nil {
		return nil, errNoPage
	}
	return s.DB.Run(r.Context(), id)
}

func (s *Site) run(r *http.Request) (page, error) {
	run, err := s.loadRun(r)
	if err != nil {
		return page{}, err
	}
	hasTrace := len(run.Bounds) > 0 || len(run.Found) > 0 && run.Found[0].Objective != ""
	return page{Template: "run.html", Title: fmt.Sprint("Run ", run.ID), Section: "runs", Data: pipeline.ObjectOf(run), View: map[string]any{
		"Result": wording.ResultFacts(run), "Provenance": wording.ProvenanceFacts(run, true),
		"Traced": hasTrace && run.Origin != repo.Submitted, "Command": wording.SolveCommand(run), "Log": strings.ToValidUTF8(string(run.Log), "\ufffd"),
	}}, nil
}

func (s *Site) experiments(r *http.Request) (page, error) {
	experiments, err := s.DB.Experiments(r.Context(), "", limit(r))
	slices.Reverse(experiments)
	return page{Template: "experiments.html", Title: "Experiments", Section: "experiments", Data: experiments, Refresh: anyLeft(experiments)}, err
}

func (s *Site) experiment(r *http.Request) (page, error) {
	name := r.PathValue("experiment")
	experiments, err := s.DB.Experiments(r.Context(), name, 0)
	if err != nil {
		return page{}, err
	}
	setbacks, err := s.DB.Setbacks(r.Context(), name, pageSize)
	return page{Template: "experiment.html", Title: name, Section: "experiments", Refresh: anyLeft(experiments), Data: struct {
		repo.Experiment
		Setbacks []repo.Setback `json:"setbacks"`
	}{experiments[0], setbacks}}, err
}

func (s *Site) compare(r *http.Request) (*compare.Comparison, error) {
	q := compare.Query{Collection: r.PathValue("name"), Solvers: r.URL.Query()["solver"], Newest: leaderboardRuns}
	if experiment := r.PathValue("experiment"); experiment != "" {
		q.Experiments = []string{experiment}
	}
	return compare.Load(r.Context(), s.DB, q)
}

func (s *Site) leaderboard(r *http.Request) (page, error) {
	c, err := s.compare(r)
	if err != nil {
		return page{}, err
	}
	p := page{Template: "leaderboard.html", Title: "Leaderboard of " + r.PathValue("name") + r.PathValue("experiment"), Section: "collections", Data: c}
	if r.PathValue("experiment") != "" {
		p.Section = "experiments"
	}
	var plots []plotView
	for _, plot := range plotViews(c) {
		address := func(format string) string {
			return r.URL.EscapedPath() + "/" + plot.Kind + "." + format + "?" + r.URL.Query().Encode()
		}
		plot.Source, plot.PDF = address("svg"), address("pdf")
		plots = append(plots, plot)
	}
	p.View = map[string]any{"Plots": plots, "Summary": c.Summary(false), "Targets": c.Targets[:min(len(c.Targets), 4*pageSize)]}
	return p, nil
}

// plotView is a plot on a page.
type plotView struct {
	Kind, Caption string
	Source        any // an address, or a template.URL with the data
	PDF           string
}

func plotViews(c *compare.Comparison) []plotView {
	plots := []plotView{
		{Kind: "profile", Caption: "Performance profile: the share of instances that each solver solves within a multiple of the fastest one's time."},
		{Kind: "cactus", Caption: "Cactus plot: how many instances each solver solves within a given time for each."},
	}
	if len(c.Entrants) > 1 {
		plots = append(plots, plotView{Kind: "scatter", Caption: "The first two solvers, instance by instance. Above the line, the first is faster."})
	}
	return plots
}
