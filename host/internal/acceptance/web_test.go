package acceptance

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/go-json-experiment/json/jsontext"
)

// serve starts the web server on a free port, and returns its address.
func (u *user) serve(flags ...string) string {
	server := exec.Command(filepath.Join(shared.bin, "optarium"), append([]string{"serve", "--listen", "127.0.0.1:0"}, flags...)...)
	server.Env = u.env
	stderr, err := server.StderrPipe()
	u.must(errors.Join(err, server.Start()))
	u.Cleanup(func() {
		if err := errors.Join(server.Process.Signal(os.Interrupt), server.Wait()); err != nil {
			u.Error("stopping the server:", err)
		}
	})
	line, err := bufio.NewReader(stderr).ReadString('\n')
	address := regexp.MustCompile(`http://[\d.:]+`).FindString(line)
	if address == "" {
		u.Fatal(line, err)
	}
	return address
}

func (u *user) request(method, address string, adjust func(*http.Request)) (status int, body string) {
	u.Helper()
	request, err := http.NewRequest(method, address, nil)
	if u.must(err); adjust != nil {
		adjust(request)
	}
	response, err := http.DefaultClient.Do(request)
	u.must(err)
	data, err := io.ReadAll(response.Body)
	u.must(errors.Join(err, response.Body.Close()))
	return response.StatusCode, string(data)
}

func TestServerIsClosedByDefault(t *testing.T) {
	u := newUser(t)
	u.run("serve", "--listen", "0.0.0.0:0").expect(2)
	open, locked := u.serve(), u.serve("--token", "sesame")
	for _, c := range []struct {
		method, address string
		adjust          func(*http.Request)
		status          int
		text            string
	}{
		{"GET", open, nil, 200, "optarium collections install"},
		{"GET", open + "/api/runs", nil, 200, "[]"},
		{"GET", open + "/api/runs/7", nil, 404, `{"error":"run 7 is not in the database"}`},
		{"GET", open + "/instances?q=edges>many", nil, 400, "is not a number"},
		{"GET", open + "/instances/%00", nil, 400, ""},
		{"POST", open + "/runs", nil, 405, ""},
		{"GET", open, func(r *http.Request) { r.Host = "elsewhere.test" }, 403, "localhost only"},
		{"GET", locked + "/api/", nil, 401, "token"},
		{"GET", locked + "/api/", func(r *http.Request) { r.SetBasicAuth("", "guess") }, 401, "token"},
		{"GET", locked + "/api/", func(r *http.Request) { r.Header.Set("Authorization", "Bearer sesame") }, 200, `"instances":0`},
	} {
		if status, body := u.request(c.method, c.address, c.adjust); status != c.status || !strings.Contains(body, c.text) {
			t.Errorf("%s %s: got %d %.300s", c.method, c.address, status, body)
		}
	}
}

// hostile is a name, a label, a description and a log.
const hostile = `<img src=x onerror=document.title='hacked'>"&?#%`

// fill stores results of every standing, and leaves a batch unfinished.
func (u *user) fill() {
	u.write("net.csv", "from,to\nA,B\nB,\""+strings.ReplaceAll(hostile, `"`, `""`)+"\"\n")
	u.python("print(sys.argv, " + strconv.Quote(hostile) + "); report([0])")
	for _, command := range [][]string{
		{"import", "net.csv", "--problem", "dispersion", "--set", "delta=2", "--name", hostile, "--collection", "set"},
		{"import", "picnic.json", "--collection", "set"},
		{"collections", "describe", "set", "--description", hostile},
		{"run", "set", "--solver", "knapsack/branch,dispersion/auto,script,bad/boaster"},
		{"solve", "picnic", "--solver", "bad/overfull"},
		{"run", "set", "--solver", "script", "--seed", "9", "--name", "later", "--enqueue"},
		{"report", "set"},
	} {
		if c := u.run(command...); c.status > 1 {
			c.expect(0)
		}
	}
}

// browser is a headless Chromium that notes every address that its page asks for.
type browser struct {
	*user
	ctx       context.Context
	mu        sync.Mutex
	requested []string
}

func (u *user) openBrowser() *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.WSURLReadTimeout(2*time.Minute))
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	u.Cleanup(func() { closeTab(); stop() })
	b := &browser{user: u, ctx: ctx}
	u.must(chromedp.Do(ctx))
	requests := chromedp.Events(ctx, network.RequestWillBeSent)
	go func() {
		for event, err := range requests {
			if err != nil {
				return
			}
			b.mu.Lock()
			b.requested = append(b.requested, event.Request.URL)
			b.mu.Unlock()
		}
	}()
	return b
}

func ask[T any](b *browser, expression string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	b.must(err)
	return value
}

// visit opens a page, checks what every page must hold to, and returns its text.
func (b *browser) visit(address string) string {
	b.Helper()
	b.must(chromedp.Do(b.ctx, chromedp.Navigate(address)))
	for fault, test := range map[string]string{
		"is wider than a phone":      "document.documentElement.scrollWidth > innerWidth || innerWidth > 375",
		"has a broken picture":       "[...document.images].some(i => !i.naturalWidth || !i.alt)",
		"took a name for markup":     "document.title == 'hacked' || !!document.querySelector('[onerror], script')",
		"has a field without a name": "[...document.querySelectorAll('input:not([type=hidden]), select')].some(f => !f.labels.length)",
	} {
		if ask[bool](b, test) {
			b.Errorf("%s %s", address, fault)
		}
	}
	return ask[string](b, "document.body.innerText")
}

func TestPagesInABrowser(t *testing.T) {
	u := newUser(t)
	u.fill()
	site, b := u.serve(), u.openBrowser()
	u.must(chromedp.Do(b.ctx, chromedp.EmulateViewport(375, 700)))
	scriptRun := decode[[]result](u.run("runs", "--solver", "script", "--json"))[0].Run
	links := map[string]bool{}
	for path, want := range map[string]string{
		"/": "Recent improvements", "/collections": hostile, "/collections/set": "refutes a claim", "/collections/set/leaderboard": "Performance profile",
		"/instances?q=edges>1&sort=-objective": hostile, "/instances/" + url.PathEscape(hostile): "confirmed the proof", "/instances/picnic": "Newest solutions",
		"/runs": "contradicted", fmt.Sprint("/runs/", scriptRun): hostile, "/experiments": "1 queued", "/experiments/later": "refreshes itself",
	} {
		if text := b.visit(site + path); !strings.Contains(text, want) {
			t.Errorf("%s lacks %q:\n%s", path, want, text)
		}
		for _, link := range ask[[]string](b, "[...document.links].map(a => a.href)") {
			links[link] = true
		}
	}
	for link := range links {
		status, body := u.request("GET", link, nil)
		if noRunsYet := strings.Contains(link, "later/leaderboard"); status != 200 && !noRunsYet || strings.Contains(link, "/api/") && !jsontext.Value(body).IsValid() {
			t.Errorf("%s gives %d %.200s", link, status, body)
		}
	}

	b.visit(site + "/runs")
	looks := ask[[]string](b, `["proved", "checked", "claimed", "rejected"].map(trust => {
		const style = getComputedStyle(document.querySelector(".badge." + trust)); return [style.color, style.border].join() })`)
	if slices.Sort(looks); len(slices.Compact(looks)) != 4 {
		t.Errorf("the standings look alike: %v", looks)
	}
	u.must(chromedp.Do(b.ctx, chromedp.KeyEvent(kb.Tab)))
	if focused := ask[string](b, "document.activeElement.getBoundingClientRect().top >= 0 ? document.activeElement.innerText : ''"); focused != "Skip to the content" {
		t.Errorf("the first Tab reaches %q", focused)
	}
	const ground = "getComputedStyle(document.body).backgroundColor"
	light := ask[string](b, ground)
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}})
	if u.must(err); ask[string](b, ground) == light {
		t.Error("there is no dark scheme")
	}

	report := "file://" + filepath.Join(u.dir, "set.html")
	if text := b.visit(report); !strings.Contains(text, "Best known results") || ask[int](b, "document.images.length") != 4 || ask[int](b, "document.links.length") != 0 {
		t.Errorf("the report has:\n%s", text)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	outside := slices.DeleteFunc(slices.Clone(b.requested), func(address string) bool {
		return strings.HasPrefix(address, site+"/") || strings.HasPrefix(address, "data:") || address == report
	})
	if len(outside) > 0 || len(b.requested) == 0 {
		t.Errorf("of %d requests, these went elsewhere: %v", len(b.requested), outside)
	}
}
