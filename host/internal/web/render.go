package web

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"net/url"
	"reflect"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
)

//go:embed static
var assets embed.FS

//go:embed templates
var templateFiles embed.FS

// path joins the parts of a link, each escaped.
func path(parts ...any) (link string) {
	for _, part := range parts {
		link += "/" + url.PathEscape(fmt.Sprint(part))
	}
	return link
}

func parseTemplates(standalone bool) *template.Template {
	t := template.New("")
	return template.Must(t.Funcs(template.FuncMap{
		"path": path, "number": wording.Number, "seconds": wording.Seconds, "who": wording.Who, "jobs": wording.Jobs, "pairs": wording.Assignments[any],
		"state": wording.State, "result": wording.Result,
		"standing":   func(s repo.Summary) wording.Standing { return wording.Run(&s) },
		"gap":        func(objective, bound string) string { return wording.Percent(wording.Gap(objective, bound)) },
		"ref":        func(name string, version int) string { return repo.Ref{Name: name, Version: version}.String() },
		"when":       func(t time.Time) string { return t.UTC().Format("2006-01-02 15:04") + " UTC" },
		"short":      func(hash string) string { return hash[:min(len(hash), 12)] },
		"commas":     func(n any) string { return humanize.Comma(reflect.ValueOf(n).Int()) },
		"finished":   func(c repo.JobCounts) int { return c.Total - c.Left() },
		"standalone": func() bool { return standalone },
		"list":       func(values ...any) []any { return values },
		"include": func(name string, data any) (template.HTML, error) {
			var out bytes.Buffer
			err := t.ExecuteTemplate(&out, name, data)
			return template.HTML(out.String()), err // the template has escaped it
		},
	}).ParseFS(templateFiles, "templates/*.html"))
}

// A report has the site's tables without their links.
var (
	siteTemplates   = sync.OnceValue(func() *template.Template { return parseTemplates(false) })
	reportTemplates = sync.OnceValue(func() *template.Template { return parseTemplates(true) })
)

func render(name string, data any, standalone bool) ([]byte, error) {
	templates := siteTemplates
	if standalone {
		templates = reportTemplates
	}
	var out bytes.Buffer
	err := templates().ExecuteTemplate(&out, name, data)
	return out.Bytes(), err
}
