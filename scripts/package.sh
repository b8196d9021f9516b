#!/usr/bin/env bash
# Writes dist/texelier-VERSION-linux-ARCH.tar.xz. Run it through `make package`.
#
# `fyne package` is given a finished executable, because its own build sets
# other C flags and so compiles the OpenGL bindings again. It runs on a copy of
# its inputs, because it rewrites FyneApp.toml.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD

if [[ $(go env GOOS) != linux ]]; then
	echo "make package builds the Linux package. For this system, run: bin/fyne package" >&2
	exit 1
fi

version=$(sed -n 's/^ *Version *= *"\(.*\)".*/\1/p' FyneApp.toml)
archive=dist/texelier-${version:?FyneApp.toml has no Version}-linux-$(go env GOARCH).tar.xz

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
umask 022

go build -ldflags '-s -w' -o "$stage/build/texelier" .
cp -R FyneApp.toml assets "$stage"
cd "$stage"
# This archive is unpacked again at once, so it gets the fastest compression.
XZ_OPT=-0 "$root/bin/fyne" package --target linux --executable "$stage/build/texelier"
tar -xf ./*.tar.xz

# With [CanOpen] set, fyne v1.7.4 takes the launcher's "texelier %F" for the
# name of the executable, and `make install` in the package cannot find it.
sed -i '/^Exec :=/s/ %F//' texelier/Makefile

tar --owner=0 --group=0 --numeric-owner -cJf package.tar.xz texelier
mkdir -p "$root/dist"
mv package.tar.xz "$root/$archive"
echo "Wrote $archive"
