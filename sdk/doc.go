// Package sdk is what a plugin author imports. It has three entry points:
// [Problem] defines instances and their checker, [Solver] wraps one typed
// function that makes claims, and [Serve] turns either into a plugin.
//
// A complete solver plugin for a problem that already exists:
//
//	func solve(ctx context.Context, in *problem.Instance, run *problem.Run) (problem.Result, error) {
//		return problem.Result{Status: sdk.Feasible, Solution: &problem.Solution{}}, nil
//	}
//
//	func main() {
//		sdk.Serve(sdk.Plugin{Name: "mine", Version: "1.0", Solvers: []sdk.AnySolver{
//			&problem.Solver{Problem: problem.Dispersion, Name: "empty", Solve: solve},
//		}})
//	}
//
// Build it as optarium-plugin-mine, and the host offers it as mine/empty.
//
// # JSON
//
// Instances, solutions and certificates are structs with json tags. Decoding
// refuses unknown fields. Two more tags apply:
//
//	help:"…"          shown by `optarium problems`
//	sdk:"required"    the field must be present
//	sdk:"annotation"  a top-level instance field, such as labels, that stays
//	                  outside the hash; solvers and checkers cannot rely on it
//	sdk:"plain"       an exact number in a result, such as a count, that is
//	                  written without quotes while it is a small integer
//
// The canonical form, whose SHA-256 addresses an instance, is its compact JSON
// after Normalize, with keys sorted and numbers reduced. So a field that is
// added to a released instance type must be omitzero, or old hashes change.
//
// Structs in this package gain fields over time: use keyed literals.
package sdk
