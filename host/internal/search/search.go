// Package search reads the terms with which users look for instances.
package search

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

var condition = regexp.MustCompile(`^\s*([A-Za-z_][\w-]*)\s*(<=|>=|!=|==|=|<|>)\s*(.*?)\s*$`)

// Apply adds terms to a filter, and checks the result. A term is a condition on
// a feature, such as edges>1000, or else a part of the name.
func Apply(filter *repo.InstanceFilter, terms []string) error {
	if filter.State != "" && !slices.Contains(repo.States(), filter.State) {
		return text.Unknown("state", filter.State, repo.States())
	}
	for _, term := range terms {
		parts := condition.FindStringSubmatch(term)
		if parts == nil {
			filter.Name = strings.TrimPrefix(filter.Name+"*"+term, "*")
			continue
		}
		c := repo.Condition{Feature: parts[1], Operator: strings.Replace(parts[2], "==", "=", 1), Value: parts[3]}
		if x, err := exact.Parse(parts[3]); err == nil {
			const largest = 1e308
			c.Value = max(-largest, min(x.Float64(), largest))
		} else if c.Operator != "=" && c.Operator != "!=" {
			return fmt.Errorf("%s: %w", text.Clip(term), err)
		} else if b, err := strconv.ParseBool(parts[3]); err == nil {
			c.Value = b
		}
		filter.Features = append(filter.Features, c)
	}
	return nil
}
