// Package highs solves linear and mixed-integer programmes with HiGHS. Build a
// Model, then call Solve once, or Open a Session to solve it again from the last
// basis as it grows:
//
//	var m highs.Model
//	x, y := m.AddBinary(-2, "x"), m.AddBinary(-3, "y")
//	m.AddRow(-highs.Infinity, 1, []int32{x, y}, nil)
//	result, err := highs.Solve(ctx, &m, highs.Options{})
//
// Every number is a float within HiGHS's tolerances: make a solution exact, and
// check it, before claiming anything.
//
// HiGHS is the WebAssembly build of the npm package highs, run by wazero. Go can
// neither preempt such code nor collect garbage while it runs, so it would stall
// a solver's other goroutines and its time limit. It therefore runs in worker
// processes, which are this same executable started with workerFlag. A worker
// has one thread and at most 2 GiB, takes about 0.2 s to start, and is reused.
package highs
