package solver

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/optarium/optarium/plugins/steiner/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/text"
)

// streamParams are κ and the settings of the readers.
func streamParams() []sdk.Param {
	params := []sdk.Param{{
		Name: "kappa", Type: sdk.IntParam, Default: "1000", Min: "0", Max: "1000000000",
		Help: "for a stream: no interval contains more than this many others",
	}}
	for _, setting := range append(problem.Settings(), text.Settings()...) {
		params = append(params, sdk.Param{Name: setting.Name, Type: sdk.StringParam, Help: "for a stream: " + setting.Help})
	}
	return params
}

func filterCover(ctx context.Context, in io.Reader, out io.Writer, params sdk.Params) error {
	w := newRowWriter(out, "path")
	paths := trimmer{kappa: params.Int("kappa"), emit: w.write}
	s := streamSweep{kappa: paths.kappa, emit: paths.add}
	if err := scan(ctx, in, w, params, s.add); err != nil {
		return err
	}
	s.finish()
	return w.conclude("optimal: " + text.Count(paths.paths, "path"))
}

func filterCycle(ctx context.Context, in io.Reader, out io.Writer, params sdk.Params) error {
	w := newRowWriter(out, "strand")
	c := newStreamCycle(params.Int("kappa"), func(strand int, v *problem.Row) { w.write(strand+1, v) })
	switch err := scan(ctx, in, w, params, c.add); {
	case err != nil:
		return err
	case c.terminals == 0:
		return &text.Error{Message: "a cycle needs at least one terminal"}
	case c.finish():
		return w.conclude("yes: the cycle is strand 1, then strand 2 in reverse")
	}
	return w.conclude("no: no cycle holds every terminal; disregard any rows above")
}

// scan gives each interval to add, and writes out what is settled before it waits for more.
func scan(ctx context.Context, in io.Reader, w *rowWriter, params sdk.Params, add func(*problem.Row)) error {
	settings := map[string]string{}
	for name, value := range params {
		if name != "kappa" && value != "" {
			settings[name] = value
		}
	}
	stream := problem.NewStream(in, settings, func(notice string) { fmt.Fprintln(os.Stderr, notice) })
	g := guard{kappa: params.Int("kappa")}
	for ctx.Err() == nil {
		rows, err := stream.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		for i := 0; err == nil && i < len(rows); i++ {
			if err = g.admit(&rows[i]); err == nil {
				add(&rows[i])
			}
		}
		if err := errors.Join(err, w.Flush()); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// rowWriter writes CSV. Its errors show at the next Flush.
type rowWriter struct{ *bufio.Writer }

func newRowWriter(out io.Writer, group string) *rowWriter {
	w := &rowWriter{bufio.NewWriterSize(out, 64<<10)}
	fmt.Fprintf(w, "%s,index,start,end,label\n", group)
	return w
}

func (w *rowWriter) write(group int, v *problem.Row) {
	line := append(strconv.AppendInt(w.AvailableBuffer(), int64(group), 10), ',')
	line = append(strconv.AppendInt(line, v.Index, 10), ',')
	_, _ = w.Write(append(append(line, v.Text...), '\n'))
}

func (w *rowWriter) conclude(verdict string) error {
	fmt.Fprintln(w, "#", verdict)
	return w.Flush()
}
