package repo

import (
	"context"
	"errors"
	"net"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/optarium/optarium/repo/internal/cluster"
)

var errUnparsable = errors.New("the database URL is malformed; write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded")

// Location says which database to use.
type Location struct {
	// URL is a team database's. If it is empty, the private cluster under Home is used.
	URL  string
	Home string
	// Notice, if set, hears about slow steps such as creating the cluster.
	Notice func(string)
}

// IsPrivate reports whether the location is the private cluster.
func (l Location) IsPrivate() bool { return l.URL == "" }

// Exists reports whether there may be a database here already.
func (l Location) Exists() bool { return !l.IsPrivate() || l.cluster().Exists() }

// CheckServer returns an error, which says what to install, if the private cluster could not be started.
func (l Location) CheckServer() error { return l.cluster().CheckBinaries() }

// Stop shuts the private cluster down, and reports whether it was running.
func (l Location) Stop(ctx context.Context) (bool, error) { return l.cluster().Stop(ctx) }

func (l Location) cluster() *cluster.Cluster {
	return &cluster.Cluster{Dir: filepath.Join(l.Home, "postgres"), Notice: l.Notice}
}

func (l Location) connectionString() string {
	if l.IsPrivate() {
		return l.cluster().URL()
	}
	return l.URL
}

// PublicURL returns the database's URL without any password.
func (l Location) PublicURL() (string, error) {
	if l.IsPrivate() {
		return l.cluster().URL(), nil
	}
	config, err := pgconn.ParseConfig(l.URL)
	if err != nil || hasStrayAt(l.URL) {
		return "", errUnparsable
	}
	u, err := url.Parse(l.URL)
	if err != nil || u.Scheme == "" { // the keyword=value form
		u = &url.URL{Scheme: "postgresql", User: url.User(config.User), Path: "/" + config.Database}
		if port := strconv.Itoa(int(config.Port)); filepath.IsAbs(config.Host) {
			u.RawQuery = url.Values{"host": {config.Host}, "port": {port}}.Encode()
		} else {
			u.Host = net.JoinHostPort(config.Host, port)
		}
	}
	if u.User != nil {
		u.User = url.User(u.User.Username())
	}
	query := u.Query()
	query.Del("password")
	query.Del("sslpassword")
	u.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20") // libpq takes + literally
	return u.String(), nil
}

// hasStrayAt detects a password with an unescaped @, /, ? or #, part of which would pass for the host or the path.
func hasStrayAt(raw string) bool {
	_, rest, isURL := strings.Cut(raw, "://")
	userinfo := rest[:max(0, strings.LastIndexByte(rest, '@'))]
	return isURL && strings.Contains(userinfo, ":") && strings.ContainsAny(userinfo, "@/?#") && !strings.Contains(userinfo, "user=")
}

func withoutPassword(err error, password string) string {
	if password == "" {
		return err.Error()
	}
	return strings.ReplaceAll(err.Error(), password, "***")
}
