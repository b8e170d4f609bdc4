package highs

import (
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"os/signal"
	"runtime"
)

// workerFlag turns any program that imports this package into a worker. With
// nothing on its input, a worker only fills the cache of compiled code.
const workerFlag = "--highs-worker"

func init() {
	if len(os.Args) != 2 || os.Args[1] != workerFlag {
		return
	}
	if err := serve(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func serve() error {
	signal.Ignore(os.Interrupt)                       // the session decides when to stop
	runtime.GOMAXPROCS(max(2, runtime.GOMAXPROCS(0))) // HiGHS never yields to the reader below
	events := gob.NewEncoder(os.Stdout)
	send := func(e event) {
		if events.Encode(e) != nil {
			os.Exit(1)
		}
	}
	e, err := newEngine(context.Background(), send)
	if err != nil {
		return err
	}
	jobs := make(chan *request)
	go func() {
		requests := gob.NewDecoder(os.Stdin)
		for {
			job := new(request)
			if requests.Decode(job) != nil {
				os.Exit(0)
			}
			if e.stopping.Store(job.Stop); !job.Stop {
				jobs <- job
			}
		}
	}()
	for job := range jobs {
		send(e.answer(job))
	}
	return nil
}
