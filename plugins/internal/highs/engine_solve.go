package highs

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tetratelabs/wazero/api"
)

// Constants of HiGHS's C interface.
const (
	callbackImprovingSolution = 4
	callbackMIPInterrupt      = 6
	solutionFeasible          = 2
)

var statuses = map[int32]Status{
	7: Optimal, 8: Infeasible, 9: UnboundedOrInfeasible, 10: Unbounded,
	11: Stopped, 12: Stopped, 13: Stopped, 14: Stopped, 16: Stopped, 17: Stopped,
}

// answer does a job and returns its final event.
func (e *engine) answer(job *request) (final event) {
	defer func() {
		switch reason := recover().(type) {
		case nil:
		case failure:
			final.Error, _, _ = strings.Cut(string(reason), "\n")
			final.OutOfMemory = e.outOfMemory
		default:
			panic(reason)
		}
		final.Final, final.Memory = true, int64(e.module.Memory().Size())
	}()
	e.job, e.bound, e.complaint, e.outOfMemory = job, math.NaN(), "", false
	if job.Fresh {
		e.renew()
	}
	e.configure()
	e.load()
	e.freeTemporaries()
	e.must("zeroAllClocks")
	e.must("run")
	final.Result = e.result()
	e.freeTemporaries()
	return final
}

func (e *engine) freeTemporaries() {
	for _, address := range e.temporaries {
		e.call("free", address)
	}
	e.temporaries = nil
}

func (e *engine) renew() {
	if e.highs != 0 {
		e.call("destroy", e.highs)
	}
	e.highs, e.columns = e.call("create"), 0
	e.must("setCallback", e.callback, 0)
	e.must("startCallback", callbackImprovingSolution)
	e.must("startCallback", callbackMIPInterrupt)
}

func (e *engine) configure() {
	e.must("resetOptions")
	e.set("time_limit", fmt.Sprint(int(nominalLimit.Seconds())))
	for name, value := range e.job.Settings {
		e.set(name, value)
	}
}

func (e *engine) set(name, value string) {
	e.must("setStringOptionValue", e.text(name), e.array([]byte(value+"\x00")))
}

// load brings the model up to date. Output is still on, so that HiGHS says what it refuses.
func (e *engine) load() {
	job := e.job
	if c, count := job.Columns, len(job.Columns.Cost); count > 0 {
		e.must("addCols", uint64(count), e.array(c.Cost), e.array(c.Lower), e.array(c.Upper), 0, 0, 0, 0)
		if slices.Contains(c.Integer, 1) {
			e.must("changeColsIntegralityByRange", uint64(e.columns), uint64(e.columns+count-1), e.array(c.Integer))
		}
		e.columns += count
	}
	if r := job.Rows; len(r.Lower) > 0 {
		e.must("addRows", uint64(len(r.Lower)), e.array(r.Lower), e.array(r.Upper), uint64(len(r.Index)), e.array(r.Start), e.array(r.Index), e.array(r.Value))
	}
	if job.Edited != nil {
		c, r := job.Edited.Columns, job.Edited.Rows
		e.must("changeColsCostByRange", 0, uint64(e.columns-1), e.array(c.Cost))
		e.must("changeColsBoundsByRange", 0, uint64(e.columns-1), e.array(c.Lower), e.array(c.Upper))
		if len(r.Lower) > 0 {
			e.must("changeRowsBoundsByRange", 0, uint64(len(r.Lower)-1), e.array(r.Lower), e.array(r.Upper))
		}
	}
	e.must("changeObjectiveSense", api.EncodeI32(int32(e.sign())))
	e.must("changeObjectiveOffset", api.EncodeF64(job.Offset))
	if job.Start != nil {
		e.must("setSolution", e.array(job.Start), 0, 0, 0)
	}
	e.set("output_flag", fmt.Sprint(job.WantLog))
	job.Columns, job.Rows, job.Edited = columns{}, rows{}, nil
}

func (e *engine) sign() int {
	if e.job.Maximise {
		return -1
	}
	return 1
}

// onCallback sends a MIP's progress.
func (e *engine) onCallback(kind uint32, data uint64) {
	item := func(name string, count int) []float64 {
		return read[float64](e, e.call("getCallbackDataOutItem", data, e.text(name)), count)
	}
	step := Result{Bound: item("mip_dual_bound", 1)[0]}
	if kind == callbackImprovingSolution {
		step.Values, step.Objective = item("mip_solution", e.columns), item("objective_function_value", 1)[0]
		step.Bound = math.Inf(-e.sign()) // while HiGHS completes a start, its bound is that of a restricted model
	} else if step.Bound == e.bound {
		return
	} else {
		e.bound = step.Bound
	}
	e.send(event{Result: step})
}

func (e *engine) result() Result {
	code := api.DecodeI32(e.call("getModelStatus", e.highs))
	status, known := statuses[code]
	if !known {
		panic(failure(fmt.Sprintf("the solve ended without an answer, in model status %d", code)))
	}
	result, rows := Result{Status: status, Bound: math.Inf(-e.sign())}, int(e.call("getNumRow", e.highs))
	byColumn, byRow, small := e.temporary(8*e.columns), e.temporary(8*rows), e.temporary(8)
	info := func(name string) int32 {
		if api.DecodeI32(e.call("getIntInfoValue", e.highs, e.text(name), small)) != 0 {
			return 0
		}
		return read[int32](e, small, 1)[0]
	}
	if info("primal_solution_status") == solutionFeasible {
		e.must("getSolution", byColumn, 0, 0, 0)
		result.Values, result.Objective = read[float64](e, byColumn, e.columns), api.DecodeF64(e.call("getObjectiveValue", e.highs))
	}
	switch {
	case status == Optimal && result.Values == nil:
		panic(failure("its optimum is not feasible within its tolerances"))
	case e.job.MIP && (status == Optimal || status == Stopped):
		if e.call("getDoubleInfoValue", e.highs, e.text("mip_dual_bound"), small) == 0 && info("simplex_iteration_count") > 0 {
			result.Bound = read[float64](e, small, 1)[0]
		} else if status == Optimal {
			result.Bound = result.Objective
		}
	case status == Optimal:
		result.Bound = result.Objective
		e.must("getSolution", 0, byColumn, 0, byRow)
		result.ColumnDuals, result.RowDuals = read[float64](e, byColumn, e.columns), read[float64](e, byRow, rows)
		if info("basis_validity") == 1 {
			e.must("getBasis", byColumn, byRow)
			result.ColumnBasis, result.RowBasis = e.basis(byColumn, e.columns), e.basis(byRow, rows)
		}
	case status == Infeasible && e.job.WantRay && !e.job.MIP:
		if api.DecodeI32(e.call("getDualRay", e.highs, small, byRow)) >= 0 && read[int32](e, small, 1)[0] != 0 {
			result.Ray = read[float64](e, byRow, rows)
		}
	}
	return result
}

func (e *engine) basis(address uint64, count int) []BasisStatus {
	places := make([]BasisStatus, count)
	for i, place := range read[int32](e, address, count) {
		places[i] = BasisStatus(place)
	}
	return places
}
