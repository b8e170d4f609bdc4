// Package web serves the database as pages, and the same data as JSON under
// /api/. It only reads, and its pages need no script and nothing from elsewhere.
package web

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/optarium/optarium/host/internal/compare"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

// Site is the pages of one database.
type Site struct {
	DB *repo.DB
	// Export has an instance's plugin write it in a format, with its best known result.
	Export func(ctx context.Context, ref repo.Ref, format string) ([]byte, error)
	// Formats returns those that Export can write for a problem.
	Formats func(problem string) []string
	// Failed hears of errors that are not the visitor's.
	Failed func(error)

	drawings drawingCache
}

// page is what a request gives: Data for the API, and with View for the template.
type page struct {
	Template, Title, Section string
	Data                     any
	View                     map[string]any
	Refresh                  bool // it shows work in progress
}

type pageFunc func(*http.Request) (page, error)

// Handler returns the routes.
func (s *Site) Handler() http.Handler {
	mux := http.NewServeMux()
	for path, load := range map[string]pageFunc{
		"/{$}": s.overview, "/collections": s.collections, "/collections/{name}": s.collection, "/collections/{name}/leaderboard": s.leaderboard,
		"/instances": s.instances, "/instances/{name}": s.instance, "/runs": s.runs, "/runs/{id}": s.run,
		"/experiments": s.experiments, "/experiments/{experiment}": s.experiment, "/experiments/{experiment}/leaderboard": s.leaderboard,
	} {
		mux.HandleFunc("GET "+path, s.servePage(load))
		mux.HandleFunc("GET /api"+path, s.servePage(load))
	}
	for path, load := range map[string]func(*http.Request) (file, error){
		"/collections/{name}/leaderboard/{plot}": s.plot, "/experiments/{experiment}/leaderboard/{plot}": s.plot,
		"/instances/{name}/{file}": s.instanceFile, "/instances/{name}/solutions/{version}": s.solutionFile,
		"/runs/{id}/{file}": s.runFile, "/runs/{id}/artifacts/{artifact}": s.runFile,
	} {
		mux.HandleFunc("GET "+path, s.serveFile(load))
	}
	mux.Handle("GET /static/", http.FileServerFS(assets))
	mux.HandleFunc("GET /", func(w http.ResponseWriter, r *http.Request) { s.fail(w, r, errNoPage) })
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "no-referrer")
		mux.ServeHTTP(w, r)
	})
}

var errNoPage = errors.New("there is no such page")

func isAPI(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/api/") }

func (s *Site) servePage(load pageFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if p, err := load(r); err != nil {
			s.fail(w, r, err)
		} else {
			s.write(w, r, http.StatusOK, p)
		}
	}
}

func (s *Site) write(w http.ResponseWriter, r *http.Request, status int, p page) {
	var body []byte
	var err error
	if isAPI(r) {
		w.Header().Set("Content-Type", "application/json")
		body, err = json.Marshal(p.Data, json.Deterministic(true), jsontext.AllowInvalidUTF8(true))
	} else {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		if p.View == nil {
			p.View = map[string]any{}
		}
		p.View["API"] = "/api" + r.URL.RequestURI()
		body, err = render("layout.html", p, false)
	}
	if err != nil {
		s.Failed(err)
		http.Error(w, "the page could not be rendered", http.StatusInternalServerError)
		return
	}
	w.WriteHeader(status)
	_, _ = w.Write(body) // the visitor may have left
}

func (s *Site) fail(w http.ResponseWriter, r *http.Request, err error) {
	status, message := http.StatusNotFound, err.Error()
	switch _, badInput := errors.AsType[*text.Error](err); {
	case errors.Is(err, repo.ErrNotFound) || errors.Is(err, errNoPage) || errors.Is(err, compare.ErrNoRuns):
	case badInput || repo.IsRefusal(err) && !errors.Is(err, repo.ErrDamaged):
		status = http.StatusBadRequest
	default:
		if r.Context().Err() == nil {
			s.Failed(err)
		}
		status, message = http.StatusServiceUnavailable, "the database or a plugin failed; the server's output says how"
	}
	s.write(w, r, status, page{Template: "error.html", Title: http.StatusText(status), Data: map[string]string{"error": message}})
}
