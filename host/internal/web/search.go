package web

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/optarium/optarium/host/internal/search"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

// limit is the size of a page, which a program may raise.
func limit(r *http.Request) int {
	const most = 10_000
	if n, err := strconv.Atoi(r.FormValue("limit")); err == nil && n > 0 {
		return min(n, most)
	}
	return pageSize
}

// withQuery returns the request's address with some parameters changed, given as names and values in turn.
func withQuery(r *http.Request, changes ...string) string {
	query := r.URL.Query()
	for i := 0; i < len(changes); i += 2 {
		if query.Del(changes[i]); changes[i+1] != "" {
			query.Set(changes[i], changes[i+1])
		}
	}
	return r.URL.EscapedPath() + "?" + query.Encode()
}

// sortLink is a column's heading.
type sortLink struct {
	Address string
	Order   string // for aria-sort: "ascending", "descending" or ""
}

// search returns one page of instances, with what its form, headings and paging need.
func (s *Site) search(r *http.Request, collection string) ([]repo.Listed, map[string]any, error) {
	number, _ := strconv.ParseInt(r.FormValue("page"), 10, 32) // anything else is the first page
	number = max(1, number)
	order, descending := strings.CutPrefix(r.FormValue("sort"), "-")
	filter := repo.InstanceFilter{
		Collection: collection, Problem: r.FormValue("problem"), State: r.FormValue("state"), Tags: strings.Fields(r.FormValue("tag")),
		Order: order, Descending: descending, Offset: int(number-1) * limit(r), Limit: limit(r) + 1,
	}
	if err := search.Apply(&filter, strings.Fields(r.FormValue("q"))); err != nil {
		return nil, nil, &text.Error{Message: err.Error()}
	}
	instances, err := s.DB.Instances(r.Context(), filter)
	if err != nil {
		return nil, nil, err
	}
	problems, err := s.DB.Problems(r.Context())
	sorts := map[string]sortLink{}
	for _, column := range []string{"name", "problem", "objective", "state"} {
		sorts[column] = sortLink{Address: withQuery(r, "sort", column, "page", "")}
		if sorted := column == order || column == "name" && order == ""; sorted && descending {
			sorts[column] = sortLink{sorts[column].Address, "descending"}
		} else if sorted {
			sorts[column] = sortLink{withQuery(r, "sort", "-"+column, "page", ""), "ascending"}
		}
	}
	view := map[string]any{"Query": r.FormValue("q"), "Tag": r.FormValue("tag"), "Filter": filter, "Sort": r.FormValue("sort"), "States": repo.States(), "Problems": problems, "Sorts": sorts}
	if number > 1 {
		view["Previous"] = withQuery(r, "page", strconv.FormatInt(number-1, 10))
	}
	if len(instances) > limit(r) {
		instances, view["Next"] = instances[:limit(r)], withQuery(r, "page", strconv.FormatInt(number+1, 10))
	}
	view["Instances"] = instances
	return instances, view, err
}
