package highs

import (
	"bytes"
	"context"
	"strings"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
	"golang.org/x/sys/unix"
)

const (
	pageSize  = 64 << 10
	noSuchAPI = 52 // ENOSYS in WASI
	// HiGHS looks at its clock in many more places than it calls back. So it
	// always has this time limit, and to stop it the clock jumps beyond.
	nominalLimit = 1e4 * time.Hour
)

// provideImports supplies what Emscripten's JavaScript would: a clock, memory and standard output, but no files.
func (e *engine) provideImports(host wazero.Runtime) error {
	began := time.Now()
	now := func() time.Duration {
		if e.stopping.Load() {
			return time.Since(began) + 2*nominalLimit
		}
		return time.Since(began)
	}
	milliseconds := func() float64 { return now().Seconds() * 1000 }
	abort := func() { panic("aborted") }
	builder := host.NewHostModuleBuilder("a")
	for name, function := range map[string]any{
		"a": func(_, _, _ uint32) { abort() },                               // __cxa_throw
		"b": func(uint32) { abort() },                                       // exit
		"k": abort,                                                          // abort
		"r": func(uint32) { abort() },                                       // proc_exit
		"j": milliseconds,                                                   // emscripten_date_now
		"d": func(uint32) int32 { return 0 },                                // fd_close
		"e": func(_, _, _ uint32) int32 { return -noSuchAPI },               // fcntl64
		"g": func(_, _, _, _ uint32) int32 { return noSuchAPI },             // fd_read
		"h": func(_, _, _ uint32) int32 { return -noSuchAPI },               // ioctl
		"i": func(_, _, _, _ uint32) int32 { return -noSuchAPI },            // openat
		"t": func(uint32, int64, uint32, uint32) int32 { return noSuchAPI }, // fd_seek
		"l": func(uint32, float64) int32 { return 0 },                       // setitimer
		"m": func(_, _, _, _ uint32) {},                                     // tzset
		"s": func() {},                                                      // runtime_keepalive_clear
		"n": func(_, _ uint32) int32 { return 0 },                           // environ_get
		"o": func(count, size uint32) int32 { // environ_sizes_get
			e.module.Memory().WriteUint32Le(count, 0)
			e.module.Memory().WriteUint32Le(size, 0)
			return 0
		},
		"f": e.write,
		"q": e.resizeHeap,
	} {
		builder.NewFunctionBuilder().WithFunc(function).Export(name)
	}
	// These are called too often to go through reflection.
	const i32, i64, f64 = api.ValueTypeI32, api.ValueTypeI64, api.ValueTypeF64
	often := func(name string, parameters, results []api.ValueType, function api.GoFunc) {
		builder.NewFunctionBuilder().WithGoFunction(function, parameters, results).Export(name)
	}
	often("c", nil, []api.ValueType{f64}, func(_ context.Context, stack []uint64) { // emscripten_get_now
		stack[0] = api.EncodeF64(milliseconds())
	})
	often("p", []api.ValueType{i32, i64, i32}, []api.ValueType{i32}, func(_ context.Context, stack []uint64) { // clock_time_get
		e.module.Memory().WriteUint64Le(uint32(stack[2]), uint64(now()))
		stack[0] = 0
	})
	often("callback", []api.ValueType{i32, i32, i32, i32, i32}, nil, func(_ context.Context, stack []uint64) {
		e.onCallback(uint32(stack[0]), uint64(uint32(stack[2])))
	})
	_, err := builder.Instantiate(e.ctx)
	return err
}

// write is fd_write. It sends whole lines to the log.
func (e *engine) write(_, vectors, count, written uint32) int32 {
	total, pieces := 0, read[int32](e, uint64(vectors), 2*int(count))
	for i := 0; i < len(pieces); i += 2 {
		e.output = append(e.output, e.view(uint64(pieces[i]), int(pieces[i+1]))...)
		total += int(pieces[i+1])
	}
	e.module.Memory().WriteUint32Le(written, uint32(total))
	for {
		line, rest, whole := bytes.Cut(e.output, []byte("\n"))
		if !whole {
			return 0
		}
		if complaint, found := strings.CutPrefix(string(line), "ERROR:"); found {
			e.complaint = strings.TrimSpace(complaint)
		}
		if e.output = rest; len(line) > 0 && e.job != nil && e.job.WantLog {
			e.send(event{Log: string(line)})
		}
	}
}

// resizeHeap is emscripten_resize_heap.
func (e *engine) resizeHeap(size uint32) int32 {
	memory := e.module.Memory()
	if e.job == nil || e.job.MemoryLimit == 0 || int64(size) <= e.job.MemoryLimit {
		if _, ok := memory.Grow((size - memory.Size() + pageSize - 1) / pageSize); ok {
			return 1
		}
	}
	e.outOfMemory = true
	return 0
}

// reservedMemory grows in place. wazero's own memory is copied as it grows, which doubles the peak.
type reservedMemory []byte

func reserveMemory(_, most uint64) experimental.LinearMemory {
	reserved, _ := unix.Mmap(-1, 0, int(most), unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON) // Reallocate fails then
	return reservedMemory(reserved)
}

func (m reservedMemory) Reallocate(size uint64) []byte {
	if size > uint64(len(m)) || unix.Mprotect(m[:size], unix.PROT_READ|unix.PROT_WRITE) != nil {
		return nil
	}
	return m[:size:size]
}

func (m reservedMemory) Free() { _ = unix.Munmap(m) }

// installCallback makes a C function pointer for the import "callback". Only
// WebAssembly can add to a function table, so this assembles a module that does.
func installCallback(ctx context.Context, host wazero.Runtime) (index uint64, err error) {
	section := func(id byte, content string) string { return string([]byte{id, byte(len(content))}) + content }
	module, err := host.Instantiate(ctx, []byte("\x00asm\x01\x00\x00\x00"+
		section(1, "\x02"+"\x60\x05\x7f\x7f\x7f\x7f\x7f\x00"+"\x60\x00\x01\x7f")+ // types: five i32 → nothing; nothing → i32
		section(2, "\x02"+"\x01a\x08callback\x00\x00"+"\x01h\x02sc\x01\x70\x00\x00")+ // imports: the callback; HiGHS's table
		section(3, "\x02\x00\x01")+ // functions 1 and 2
		section(7, "\x02"+"\x07forward\x00\x01"+"\x07install\x00\x02")+ // exports
		section(10, "\x02"+
			"\x0e\x00\x20\x00\x20\x01\x20\x02\x20\x03\x20\x04\x10\x00\x0b"+ // forward: call the callback with all five arguments
			"\x09\x00\xd2\x01\x41\x01\xfc\x0f\x00\x0b"))) // install: table.grow by one reference to forward
	if err != nil {
		return 0, err
	}
	results, err := module.ExportedFunction("install").Call(ctx)
	if err != nil {
		return 0, err
	}
	return results[0], nil
}
