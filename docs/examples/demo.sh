#!/usr/bin/env bash
# Solves the bundled examples and shows what is stored. `make demo` runs it.
set -euo pipefail
cd "$(dirname "$0")/../.."

show() {
  printf '\n$ optarium %s\n' "$*"
  bin/optarium "$@"
}

show solve docs/examples/tram.csv --problem dispersion --set delta=2
show solve docs/examples/petersen.json
show instances
show runs --last 10
printf '\nThe database keeps running; `bin/optarium db stop` stops it.\n'
