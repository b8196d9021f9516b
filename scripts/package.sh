#!/usr/bin/env bash
# Usage: package.sh linux|windows
#
# Writes a package into dist/. Run it through `make package` or `make package-windows`.
# `fyne package` runs on a copy of its inputs, because it rewrites FyneApp.toml.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
notices=assets/notices/THIRD-PARTY-NOTICES.txt

version=$(sed -n 's/^ *Version *= *"\(.*\)".*/\1/p' FyneApp.toml)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
umask 022

# fyne is given a finished executable, because its own build sets other C flags and so compiles the OpenGL bindings again.
package_linux() {
	if [[ $(go env GOOS) != linux ]]; then
		echo "make package builds the Linux package. For this system, see docs/development.md." >&2
		exit 1
	fi
	archive=texelier-$version-linux-$(go env GOARCH).tar.xz
	go build -ldflags '-s -w' -o "$stage/build/texelier" .
	cp -R FyneApp.toml assets "$stage"
	cd "$stage"
	# This archive is unpacked again at once, so it gets the fastest compression.
	XZ_OPT=-0 "$root/bin/fyne" package --target linux --executable "$stage/build/texelier"
	tar -xf ./*.tar.xz

	# fyne's Makefile knows nothing of file types, and artists may have no make.
	rm texelier/Makefile
	install -m 755 "$root/scripts/package/install.sh" texelier
	install -D -m 644 "$root/scripts/package/io.texelier.app.xml" -t texelier/usr/local/share/mime/packages
	install -D -m 644 "$notices" -t texelier/usr/local/share/doc/texelier
	tar --owner=0 --group=0 --numeric-owner -cJf "$archive" texelier
}

# Here fyne must build the program itself, to link the icon and the version in.
package_windows() {
	archive=texelier-$version-windows-amd64.zip
	mkdir "$stage/source" "$stage/texelier"
	cp -R ./*.go go.mod go.sum FyneApp.toml assets formats internal render texture ui "$stage/source"
	cd "$stage/source"
	GOOS=windows GOARCH=amd64 CGO_ENABLED=0 go build -tags nogui -ldflags '-s -w' -o ../texelier/texelier-cli.exe .
	GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc "$root/bin/fyne" package --target windows --release
	mv ./*.exe ../texelier/texelier.exe
	cp "$notices" ../texelier
	cd "$stage"
	zip -q -r -X "$archive" texelier
}

case ${1:-} in
linux) package_linux ;;
windows) package_windows ;;
*)
	echo "usage: package.sh linux|windows" >&2
	exit 2
	;;
esac
mkdir -p "$root/dist"
mv "$archive" "$root/dist"
echo "Wrote dist/$archive"
