// Package acceptance tests the built programs as a user meets them: real
// processes, real signals and a real PostgreSQL. Command-line behaviour is in
// the scripts under testdata/script; what needs timing or kills is in Go.
package acceptance
