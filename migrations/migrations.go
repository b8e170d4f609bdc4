// Package migrations embeds the numbered SQL files that build the schema.
//
// A released file never changes. There are no down migrations, since history
// is append-only. Each file runs as one transaction and ends by clearing
// golang-migrate's dirty flag, so a dirty version is one that was not applied
// and can simply be tried again.
package migrations

import "embed"

// Files holds NNNN_name.up.sql, numbered from 1 without gaps.
//
//go:embed *.up.sql
var Files embed.FS
