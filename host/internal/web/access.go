package web

import (
	"crypto/subtle"
	"net"
	"net/http"
	"strings"
)

// LocalOnly refuses requests for a host name other than localhost, by which
// another web site could read a server on the loopback address.
func LocalOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host, _, err := net.SplitHostPort(r.Host)
		if err != nil {
			host = strings.Trim(r.Host, "[]")
		}
		if host != "localhost" && !net.ParseIP(host).IsLoopback() {
			http.Error(w, "this server answers for localhost only; start it with --token or --public to use another name", http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// RequireToken takes the token as a bearer token, or as the password for which a browser then asks.
func RequireToken(token string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		given, isBearer := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
		if !isBearer {
			_, given, _ = r.BasicAuth()
		}
		if subtle.ConstantTimeCompare([]byte(given), []byte(token)) != 1 {
			w.Header().Set("WWW-Authenticate", `Basic realm="Optarium: any name, and the token as password"`)
			http.Error(w, "this server needs its token", http.StatusUnauthorized)
			return
		}
		next.ServeHTTP(w, r)
	})
}
