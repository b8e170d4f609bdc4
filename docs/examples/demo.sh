#!/usr/bin/env bash
# Solves an example of each plugin, installs the collections and shows what is stored. `make demo` runs it.
set -euo pipefail
cd "$(dirname "$0")/../.."

show() {
  printf '\n$ optarium %s\n' "$*"
  bin/optarium "$@"
}

show solve docs/examples/tram.csv --problem dispersion --set delta=2
show solve docs/examples/shifts.csv --problem steiner-path-cover
show solve docs/examples/fibre.csv --problem copic --set first=trees --set c=km --set a=shared
show solve docs/examples/freight.csv --problem completion --set class=monge
show solve docs/examples/cables.csv --problem recoverable-matroid --set recovery=2
show collections install
show runs --last 5
printf '\nThe database keeps running; `bin/optarium db stop` stops it.\n'
