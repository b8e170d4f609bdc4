package pipeline

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/go-json-experiment/json"

	"github.com/optarium/optarium/host/internal/process"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

// A result line may have this many bytes, and this many more for each byte of the instance.
const lineAllowance, linePerInstanceByte = 64 << 20, 16

// runScript runs a manifest's command: the instance on stdin, one result a line on stdout.
func (s *session) runScript(a *attempt, o orders) (err error) {
	s.log = &process.Log{}
	var running atomic.Pointer[process.Process]
	s.script, err = process.Start(process.Spec{
		Command: s.plugin.Manifest.Command, Dir: s.plugin.Manifest.Dir(), Env: scriptEnvironment(&a.run.Provenance),
		Stdin: a.job.Instance.GetCanonical(), Log: s.log, MemoryLimit: a.job.MemoryLimit,
		Stdout: func(stdout io.Reader) {
			longest := lineAllowance + linePerInstanceByte*len(a.job.Instance.GetCanonical())
			splitOutput(stdout, s.log, longest, func(line []byte, whole bool) {
				if p := running.Load(); p != nil {
					p.Measure()
				}
				a.observeLine(line, whole, longest)
			})
		},
	})
	if err != nil {
		return fmt.Errorf("its command cannot be started: %w", err)
	}
	running.Store(s.script)
	select {
	case <-s.script.Exited():
	case <-o.kill.Done():
	case <-o.stop:
		s.script.Terminate()
		select {
		case <-s.script.Exited():
		case <-o.kill.Done():
		}
	}
	ended := time.Now()
	s.script.Close()
	a.finished = ended
	if err := s.script.Ending(); err != nil {
		return fmt.Errorf("its process %w", err)
	}
	return nil
}

func scriptEnvironment(p *repo.Provenance) []string {
	// Python holds back what it prints to a pipe, and would lose that when it is killed.
	env := []string{"PYTHONUNBUFFERED=1", fmt.Sprint("OPTARIUM_SEED=", p.Seed), fmt.Sprint("OPTARIUM_THREADS=", p.Threads)}
	if p.TimeLimit > 0 {
		env = append(env, "OPTARIUM_TIME_LIMIT="+strconv.FormatFloat(p.TimeLimit, 'f', -1, 64))
	}
	if p.MemoryLimit > 0 {
		env = append(env, fmt.Sprint("OPTARIUM_MEMORY_LIMIT=", p.MemoryLimit))
	}
	for name, value := range p.Params {
		env = append(env, "OPTARIUM_PARAM_"+strings.ToUpper(strings.ReplaceAll(name, "-", "_"))+"="+value)
	}
	return env
}

// splitOutput passes each line that starts with { to object, cut to about the
// longest length, and streams all others to the log.
func splitOutput(stdout io.Reader, log io.Writer, longest int, object func(line []byte, whole bool)) {
	reader := bufio.NewReaderSize(stdout, 64<<10)
	for {
		piece, err := reader.ReadSlice('\n')
		isObject := bytes.HasPrefix(bytes.TrimLeft(piece, " \t\r\ufeff"), []byte("{"))
		var pieces [][]byte // kept apart, since a growing buffer would need twice the room
		for size := 0; ; piece, err = reader.ReadSlice('\n') {
			if size += len(piece); isObject && size > longest {
				object(pieces[0], false)
				isObject, pieces = false, nil
			}
			if isObject {
				pieces = append(pieces, bytes.Clone(piece))
			} else {
				_, _ = log.Write(piece)
			}
			if !errors.Is(err, bufio.ErrBufferFull) {
				break
			}
		}
		if isObject {
			object(bytes.Join(pieces, nil), true)
		}
		if err != nil {
			return
		}
	}
}

func (a *attempt) observeLine(line []byte, whole bool, longest int) {
	var object ResultObject
	switch {
	case !whole && bytes.Contains(line, []byte(`"status"`)):
		a.submit(submission{malformed: "a result line is longer than the limit of " + humanize.IBytes(uint64(longest))})
	case !whole || json.Unmarshal(bytes.TrimPrefix(line, []byte("\ufeff")), &object) != nil:
		_, _ = a.session.log.Write(line)
		if bytes.Contains(line, []byte("status")) && bytes.HasSuffix(line, []byte("\n")) {
			a.observe(&protocol.Event{Kind: &protocol.Event_Note{Note: "a line that looks like a result is not valid JSON, and went to the log"}})
		}
	case object["declined"] != nil:
		a.observe(&protocol.Event{Kind: &protocol.Event_Declined{Declined: object.Text("declined")}})
	case !isResult(object):
		_, _ = a.session.log.Write(line)
	default:
		claim, err := object.Claim()
		if err != nil {
			a.submit(submission{malformed: err.Error()})
		} else {
			a.submit(submission{Claim: claim})
		}
	}
}

// isResult tells a result, however faulty, from a line of structured logging such as {"status": "loading"}.
func isResult(object ResultObject) bool {
	switch sdk.Status(object.Text("status")) {
	case sdk.Optimal, sdk.Feasible, sdk.Infeasible, sdk.Unknown:
		return true
	}
	return object["solution"] != nil
}
