#!/usr/bin/env bash
# Usage: count-arm64.sh [-run PATTERN] [-picture FILE.png]
#
# Prints the instructions that arm64 executes for each block, in NEON and in plain Go.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# qemu 9 stopped taking the first version of its interface for plugins.
major=$(qemu-aarch64 --version | sed -n 's/.*version \([0-9]*\).*/\1/p')
version=$((major < 9 ? 1 : 2))

gcc -O2 -shared -fPIC -DPLUGIN_VERSION=$version -o "$scratch/count.so" scripts/qemu/count.c
CGO_ENABLED=0 GOARCH=arm64 go build -o "$scratch/instructions" ./tests/instructions
go run ./tests/instructions "$@" "$scratch/count.so" "$scratch/instructions"
