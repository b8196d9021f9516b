#!/usr/bin/env bash
# Fails when gofmt would change a Go file. Unlike the linters, this also sees
# the files that build tags leave out on this system.
set -euo pipefail
cd "$(dirname "$0")/.."

unformatted=$("$(go env GOROOT)/bin/gofmt" -l .)
if [[ -n $unformatted ]]; then
	printf 'These files need gofmt:\n%s\n' "$unformatted" >&2
	exit 1
fi
