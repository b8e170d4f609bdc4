package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/optarium/optarium/host/internal/chart"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

// file is a download or a picture.
type file struct {
	name string
	data []byte
}

// serveFile lets a browser show a picture, but never run anything in it: plugins and users wrote these.
func (s *Site) serveFile(load func(*http.Request) (file, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		f, err := load(r)
		if err == nil && f.data == nil {
			err = errNoPage
		}
		if err != nil {
			s.fail(w, r, err)
			return
		}
		kind, disposition := "application/octet-stream", "attachment"
		if strings.HasSuffix(f.name, ".svg") {
			kind, disposition = "image/svg+xml", "inline"
		}
		w.Header().Set("Content-Security-Policy", "sandbox; default-src 'none'; style-src 'unsafe-inline'")
		w.Header().Set("Content-Type", kind)
		w.Header().Set("Content-Disposition", cmp.Or(mime.FormatMediaType(disposition, map[string]string{"filename": f.name}), disposition))
		_, _ = w.Write(f.data) // the visitor may have left
	}
}

func (s *Site) plot(r *http.Request) (file, error) {
	kind, format, _ := strings.Cut(r.PathValue("plot"), ".")
	c, err := s.compare(r)
	if err != nil {
		return file{}, err
	}
	plot, err := chart.Of(c, kind)
	if err != nil || format != "svg" && format != "pdf" {
		return file{}, errNoPage
	}
	data, err := plot.Render(format)
	return file{r.PathValue("plot"), data}, err
}

func (s *Site) instanceFile(r *http.Request) (f file, err error) {
	ctx := r.Context()
	ref, err := s.DB.Resolve(ctx, r.PathValue("name"))
	if err != nil {
		return f, err
	}
	listed, err := s.DB.Instances(ctx, repo.InstanceFilter{Ref: &ref})
	if err != nil {
		return f, err
	}
	switch format, isBest := strings.CutPrefix(r.PathValue("file"), "best."); {
	case r.PathValue("file") == "original":
		f.name = listed[0].Origin.File
		f.data, err = s.DB.Original(ctx, ref)
	case r.PathValue("file") == "instance.json":
		var in *repo.Instance
		if in, err = s.DB.Instance(ctx, ref); err == nil {
			f = file{ref.Name + ".json", in.JSON()}
		}
	case isBest && format == "json":
		var claim *protocol.Claim
		if claim, err = pipeline.BestClaim(ctx, s.DB, ref); claim != nil {
			f.name = ref.Name + "-best.json"
			f.data, err = pipeline.ResultJSON(ref.Hash, claim)
		}
	case isBest && slices.Contains(s.Formats(listed[0].Problem), format):
		f.name = ref.Name + "-best." + format
		f.data, err = s.drawings.get(ctx, fmt.Sprint(ref, format, listed[0].Run, listed[0].Proved), func() ([]byte, error) { return s.Export(ctx, ref, format) })
	}
	return f, err
}

func (s *Site) solutionFile(r *http.Request) (file, error) {
	ref, err := s.DB.Resolve(r.Context(), r.PathValue("name"))
	if err != nil {
		return file{}, err
	}
	version, _ := strconv.ParseInt(r.PathValue("version"), 10, 32) // there is no version 0
	found, err := s.DB.Solution(r.Context(), ref.Hash, int(version))
	if err != nil {
		return file{}, err
	}
	data, err := pipeline.ResultJSON(ref.Hash, &protocol.Claim{Status: string(sdk.Feasible), Objective: found.Objective, Solution: found.Solution})
	return file{fmt.Sprintf("%s-solution-%d.json", ref.Name, version), data}, err
}

func (s *Site) runFile(r *http.Request) (f file, err error) {
	run, err := s.loadRun(r)
	if err != nil {
		return f, err
	}
	switch f.name = fmt.Sprintf("run-%d-%s%s", run.ID, r.PathValue("file"), r.PathValue("artifact")); r.PathValue("file") {
	case "result.json":
		f.data, err = pipeline.RunJSON(run)
	case "log.txt":
		f.data = run.Log
	case "trace.svg", "trace.pdf":
		var trace *chart.Chart
		if trace, err = chart.Trace([]*repo.Run{run}); errors.Is(err, chart.ErrNoTrace) {
			return f, errNoPage
		}
		f.data, err = trace.Render(strings.TrimPrefix(r.PathValue("file"), "trace."))
	default:
		f.data = run.Artifacts[r.PathValue("artifact")]
	}
	return f, err
}

// drawingCache keeps what plugins have exported, and has them export one thing at a time.
type drawingCache struct {
	mu    sync.Mutex
	files map[string][]byte
	bytes int
}

func (c *drawingCache) get(ctx context.Context, key string, export func() ([]byte, error)) ([]byte, error) {
	const capacity = 64 << 20
	c.mu.Lock()
	defer c.mu.Unlock()
	if data := c.files[key]; data != nil || ctx.Err() != nil {
		return data, ctx.Err()
	}
	data, err := export()
	if c.bytes += len(data); c.files == nil || c.bytes > capacity {
		c.files, c.bytes = map[string][]byte{}, len(data)
	}
	c.files[key] = data
	return data, err
}
