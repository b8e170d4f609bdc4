package hugepages

import (
	"bytes"
	"os"
	"runtime"
	"runtime/debug"
	"sync"

	"golang.org/x/sys/unix"
)

var onRequest = sync.OnceValue(func() bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	return bytes.Contains(mode, []byte("[madvise]"))
})

// advise marks a fresh stretch of heap and hands it back to the runtime, which
// allocates from it next. Fresh memory is not touched, so it costs nothing. It
// is taken in pieces because the runtime clears a piece that overlaps used memory.
func advise(size int) {
	if !onRequest() {
		return
	}
	const pieceSize = 4 << 20
	collectAt := debug.SetGCPercent(-1)
	pieces := make([][]byte, size/pieceSize)
	for i := range pieces {
		pieces[i] = make([]byte, pieceSize)
		_ = unix.Madvise(pieces[i], unix.MADV_HUGEPAGE) // without it, things are only slower
	}
	clear(pieces)
	runtime.GC()
	debug.SetGCPercent(collectAt)
}
