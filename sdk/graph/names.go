package graph

import (
	"fmt"
	"strconv"
)

// Names are the annotations of a graph's vertices. Embed it in an instance.
type Names struct {
	Labels      []string      `json:"labels" sdk:"annotation" help:"a name for each vertex"`
	FirstLabel  int           `json:"first_label" sdk:"annotation" help:"without labels, the number by which vertex 0 is shown"`
	Coordinates []*[2]float64 `json:"coordinates" sdk:"annotation" help:"[x, y] or null for each vertex, for drawings"`
}

// Label returns the name by which the user knows vertex v.
func (n *Names) Label(v int32) string {
	if int(v) < len(n.Labels) {
		return n.Labels[v]
	}
	return strconv.Itoa(n.FirstLabel + int(v))
}

// Validate checks that the lists, where given, have an entry for each vertex.
func (n *Names) Validate(vertices int) error {
	if len(n.Labels) > 0 && len(n.Labels) != vertices {
		return fmt.Errorf("labels: %d given for %d vertices", len(n.Labels), vertices)
	}
	if len(n.Coordinates) > 0 && len(n.Coordinates) != vertices {
		return fmt.Errorf("coordinates: %d given for %d vertices", len(n.Coordinates), vertices)
	}
	return nil
}
