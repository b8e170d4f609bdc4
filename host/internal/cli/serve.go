package cli

import (
	"cmp"
	"context"
	"errors"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/compare"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/host/internal/web"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/protocol"
)

func (a *app) site(ctx context.Context, db *repo.DB) (*web.Site, error) {
	plugins, err := a.catalog(ctx)
	return &web.Site{
		DB: db,
		Failed: func(err error) {
			a.noticef("%v", err)
			a.revivePrivateCluster(ctx)
		},
		Formats: func(name string) []string {
			if problem, err := plugins.Problem(name); err == nil {
				return problem.GetExportFormats()
			}
			return nil
		},
		Export: func(ctx context.Context, ref repo.Ref, format string) ([]byte, error) { // the site calls it one at a time
			in, err := a.loadStored(ctx, ref.String())
			if err != nil {
				return nil, err
			}
			claim, err := pipeline.BestClaim(ctx, db, ref)
			if err != nil {
				return nil, err
			}
			return pipeline.Ask(ctx, in.checker, func(c *protocol.Client) ([]byte, error) { return c.Export(ctx, in.wire(), claim, format) })
		},
	}, err
}

func (a *app) serveCommand() *cobra.Command {
	var address, token string
	var public bool
	command := &cobra.Command{
		Use: "serve", Short: "Show the database as web pages, and as JSON under /api/", Args: cobra.NoArgs,
		Long: "Show the database as read-only web pages, and as JSON under /api/. An address other\nthan loopback needs a token or --public.",
		RunE: a.run(func(ctx context.Context, _ []string) error {
			return a.serve(ctx, address, cmp.Or(token, os.Getenv("OPTARIUM_SERVE_TOKEN")), public)
		}),
	}
	command.Flags().StringVar(&address, "listen", "127.0.0.1:8080", "the `ADDR` to listen on")
	command.Flags().StringVar(&token, "token", "", "the `SECRET` that visitors must give (default: OPTARIUM_SERVE_TOKEN, which other users cannot see)")
	command.Flags().BoolVar(&public, "public", false, "let anyone who reaches the address read everything")
	return command
}

func (a *app) serve(ctx context.Context, address, token string, public bool) error {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return usagef("--listen: %v", err)
	} else if host != "localhost" && !net.ParseIP(host).IsLoopback() && token == "" && !public {
		return usagef("%s can be reached from other machines; set a --token, or say --public", address)
	}
	db, err := a.db(ctx)
	if err != nil {
		return err
	}
	site, err := a.site(ctx, db)
	if err != nil {
		return err
	}
	server := &http.Server{Handler: site.Handler(), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	if token != "" {
		server.Handler = web.RequireToken(token, server.Handler)
	} else if !public {
		server.Handler = web.LocalOnly(server.Handler)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	a.noticef("serving http://%s/ until Ctrl-C", listener.Addr())
	server.BaseContext = func(net.Listener) context.Context { return ctx }
	served := make(chan error, 1)
	go func() { served <- server.Serve(listener) }()
	select {
	case err := <-served:
		return err
	case <-ctx.Done():
	}
	closing, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	if err := server.Shutdown(closing); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}

func (a *app) reportCommand() *cobra.Command {
	var q compare.Query
	var out string
	var drawings int
	command := &cobra.Command{
		Use: "report COLLECTION", Short: "Write one self-contained HTML file: comparison, plots, best results and drawings",
		Args: cobra.ExactArgs(1), ValidArgsFunction: a.completeWith(a.collectionNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			q.Collection, q.Experiments = args[0], distinct(q.Experiments)
			site, err := a.site(ctx, db)
			if err = cmp.Or(err, checkShift(q.Shift)); err != nil {
				return err
			}
			a.progress.showf("writing the report")
			report, err := site.Report(ctx, q, drawings, version())
			path := cmp.Or(out, q.Collection+".html")
			if err == nil {
				err = usage(os.WriteFile(path, report, 0o644))
			}
			return a.wrote(path, err)
		}),
	}
	a.addQueryFlags(command, &q)
	command.Flags().StringVar(&out, "out", "", "the `FILE` (default: COLLECTION.html)")
	command.Flags().IntVar(&drawings, "drawings", 6, "how many instances to draw")
	return command
}
