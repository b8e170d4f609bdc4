package problem

import (
	"errors"
	"fmt"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph/graphfile"
	"github.com/optarium/optarium/sdk/text"
)

var settings = append([]text.Setting{
	{Name: "delta", Help: "the least distance between two points, such as 2, 1.5 or 3/2; a graph file needs it"},
	{Name: "lengths", Help: "the column or attribute that holds the edges' lengths, or unit (default: detected, else unit)"},
}, graphfile.Settings()...)

func read(file *text.File) (*Instance, error) {
	setting := file.Setting("delta")
	if setting == "" {
		return nil, errors.New("a graph file does not say how far apart the points must be; add --set delta=NUMBER")
	}
	delta, err := exact.Parse(setting)
	if err != nil {
		return nil, fmt.Errorf("--set delta: %w; write it like 2, 1.5 or 3/2", err)
	}
	network, err := graphfile.Read(file)
	if err != nil {
		return nil, err
	}
	lengths, err := network.Lengths()
	if err != nil {
		return nil, err
	}
	network.MergeRepeats(&lengths)
	network.ContractZeros(&lengths)
	return &Instance{Delta: delta, Graph: network.Graph, Lengths: lengths, Names: network.Names}, nil
}
