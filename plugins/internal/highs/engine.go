package highs

import (
	"context"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"runtime"
	"sync/atomic"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// exports gives the minified name of each function, from the package's highs.js.
var exports = map[string]string{
	"constructors": "v", "malloc": "uc", "free": "tc",
	"create": "F", "destroy": "G", "run": "N", "zeroAllClocks": "$a",
	"resetOptions": "xa", "setStringOptionValue": "la",
	"addCols": "bb", "addRows": "fb", "getNumCol": "_", "getNumRow": "Ta",
	"changeObjectiveSense": "ib", "changeObjectiveOffset": "jb", "changeColsIntegralityByRange": "lb",
	"changeColsCostByRange": "qb", "changeColsBoundsByRange": "ub", "changeRowsBoundsByRange": "yb",
	"setSolution": "Va", "getSolution": "Ea", "getBasis": "Fa", "getDualRay": "Ha",
	"getModelStatus": "Ga", "getObjectiveValue": "Ka", "getIntInfoValue": "Aa", "getDoubleInfoValue": "Ba",
	"setCallback": "A", "startCallback": "Ya", "getCallbackDataOutItem": "nc",
}

// engine is an instance of the WebAssembly module, inside a worker. Its methods
// panic with a failure, which answer turns into an event.
type engine struct {
	ctx      context.Context
	module   api.Module
	send     func(event)
	callback uint64 // onCallback's index in the function table
	stopping atomic.Bool

	highs       uint64 // the C object
	job         *request
	columns     int
	bound       float64 // the last that was sent
	functions   map[string]api.Function
	strings     map[string]uint64
	temporaries []uint64
	output      []byte // an unfinished line
	complaint   string // the last error in the output
	outOfMemory bool
}

type failure string

func newEngine(ctx context.Context, send func(event)) (*engine, error) {
	code, err := readModule()
	if err != nil {
		return nil, err
	}
	ctx = experimental.WithMemoryAllocator(ctx, experimental.MemoryAllocatorFunc(reserveMemory))
	ctx = experimental.WithCompilationWorkers(ctx, runtime.NumCPU())
	host, compiled, err := compile(ctx, code, cacheDirectory())
	if err != nil { // the cache may be read-only or damaged
		if host, compiled, err = compile(ctx, code, ""); err != nil {
			return nil, err
		}
	}
	e := &engine{ctx: ctx, send: send, functions: map[string]api.Function{}, strings: map[string]uint64{}}
	if err := e.provideImports(host); err != nil {
		return nil, err
	}
	if e.module, err = host.InstantiateModule(ctx, compiled, wazero.NewModuleConfig().WithName("h")); err != nil {
		return nil, err
	}
	if e.callback, err = installCallback(ctx, host); err != nil {
		return nil, err
	}
	_, err = e.module.ExportedFunction(exports["constructors"]).Call(ctx)
	return e, err
}

func compile(ctx context.Context, code []byte, cacheDirectory string) (wazero.Runtime, wazero.CompiledModule, error) {
	config := wazero.NewRuntimeConfig()
	if cacheDirectory != "" {
		cache, err := wazero.NewCompilationCacheWithDir(filepath.Join(cacheDirectory, "compiled"))
		if err != nil {
			return nil, nil, err
		}
		config = config.WithCompilationCache(cache)
	}
	host := wazero.NewRuntimeWithConfig(ctx, config)
	compiled, err := host.CompileModule(ctx, code)
	return host, compiled, err
}

// call returns the function's result, or 0 if it has none.
func (e *engine) call(name string, arguments ...uint64) uint64 {
	function := e.functions[name]
	if function == nil {
		function = e.module.ExportedFunction(exports[name])
		e.functions[name] = function
	}
	results, err := function.Call(e.ctx, arguments...)
	if err != nil {
		panic(failure(fmt.Sprintf("%s: %v", name, err)))
	}
	if len(results) == 0 {
		return 0
	}
	return results[0]
}

// must calls a function of the C object that returns a status.
func (e *engine) must(name string, arguments ...uint64) {
	if api.DecodeI32(e.call(name, append([]uint64{e.highs}, arguments...)...)) < 0 {
		panic(failure(name + " failed. " + e.complaint))
	}
}

func (e *engine) view(address uint64, size int) []byte {
	data, ok := e.module.Memory().Read(uint32(address), uint32(size))
	if !ok {
		panic(failure("an address outside its memory"))
	}
	return data
}

func (e *engine) allocate(size int) uint64 {
	address := uint64(uint32(e.call("malloc", uint64(size+8))))
	if address == 0 {
		panic(failure("no memory"))
	}
	return address
}

// temporary allocates until the end of the job.
func (e *engine) temporary(size int) uint64 {
	e.temporaries = append(e.temporaries, e.allocate(size))
	return e.temporaries[len(e.temporaries)-1]
}

// array copies a slice of numbers into a temporary.
func (e *engine) array(numbers any) uint64 {
	size := binary.Size(numbers)
	address := e.temporary(size)
	_, _ = binary.Encode(e.view(address, size), binary.LittleEndian, numbers) // the size is right
	return address
}

// text returns a C string that is kept for good.
func (e *engine) text(s string) uint64 {
	if _, known := e.strings[s]; !known {
		e.strings[s] = e.allocate(len(s) + 1)
		copy(e.view(e.strings[s], len(s)+1), s+"\x00")
	}
	return e.strings[s]
}

func read[T float64 | int32](e *engine, address uint64, count int) []T {
	numbers := make([]T, count)
	_, _ = binary.Decode(e.view(address, binary.Size(numbers)), binary.LittleEndian, numbers) // the size is right
	return numbers
}
