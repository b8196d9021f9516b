#!/usr/bin/env bash
# Usage: without-opengl.sh PACKAGE...
#
# Lists those of the packages that have tests and do not import OpenGL, whether
# directly, through other packages or in their tests. Only these are quick to
# compile with other flags, such as -race.
set -euo pipefail
cd "$(dirname "$0")/.."

# With -test, each package that has tests also gives NAME.test, its test program.
go list -test -f '{{.ImportPath}} {{join .Deps " "}}' "$@" |
	awk '$1 ~ /\.test$/ && !/ github\.com\/go-gl\// { sub(/\.test$/, "", $1); print $1 }'
