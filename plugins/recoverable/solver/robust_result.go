package solver

import (
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func (s *search) result() problem.RobustResult {
	if s.barrier != nil {
		return problem.RobustResult{Status: sdk.Infeasible, Certificate: &problem.RobustCertificate{Barrier: s.barrier}}
	} else if s.best == nil {
		return problem.RobustResult{Status: sdk.Unknown}
	}
	bound := s.best.Upper
	if s.nodes == 1 {
		bound = s.root.bound
	} else if s.open.Len() > 0 {
		bound = exact.Min(bound, s.open.Least().bound)
	}
	if s.floor != nil {
		bound = exact.Min(bound, *s.floor)
	}
	result := problem.RobustResult{Status: sdk.Feasible, Solution: s.best.Solution, Objective: &s.best.Upper, Bound: &bound}
	if bound.Equal(s.best.Upper) {
		result.Status = sdk.Optimal
	}
	if s.proving() {
		result.Certificate = &problem.RobustCertificate{Tree: s.root.appendProof(nil)}
	} else if result.Status != sdk.Optimal {
		result.Certificate = &problem.RobustCertificate{Tree: []problem.ScenarioNode{*s.rootProof}}
	}
	return result
}

func (n *node) appendProof(tree []problem.ScenarioNode) []problem.ScenarioNode {
	if n.children == nil {
		return append(tree, *n.proof)
	}
	tree = append(tree, problem.ScenarioNode{Branch: &n.children[0].element})
	return n.children[1].appendProof(n.children[0].appendProof(tree))
}
