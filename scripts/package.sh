#!/usr/bin/env bash
# Usage: package.sh linux|windows
#
# Writes a system's packages into dist/. Run it through `make package` or `make package-windows`.
# The window is built with Go's default flags, since any others would compile the OpenGL bindings again.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
inputs=$root/scripts/package
notices=$root/assets/notices/THIRD-PARTY-NOTICES.txt
id=io.texelier.app

version=$(sed -n 's/^ *Version *= *"\(.*\)".*/\1/p' FyneApp.toml)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
umask 022
mkdir "$stage/out"

# fill NAME [KEY VALUE]... prints a file of scripts/package with each @KEY@ replaced, and @VERSION@.
fill() {
	local text
	text=$(<"$inputs/$1")
	shift
	set -- "$@" VERSION "$version"
	while (($# > 0)); do
		text=${text//"@$1@"/"$2"}
		shift 2
	done
	printf '%s\n' "$text"
}

# file_types prints a line for each ending: the MIME type, the ending, and what the type is called.
file_types() {
	awk -F '["<>]' '
		/<mime-type / { type = $3 }
		/<comment>/ { comment = $3 }
		/<glob / { print type, substr($3, 3), comment }' "$inputs/$id.xml"
}

mime_types() {
	file_types | cut -d ' ' -f 1 | uniq
	echo image/vnd.ms-dds # the name of DDS in newer MIME databases
}

# linux_tree FOLDER fills a prefix with what both Linux packages have.
linux_tree() {
	local share=$1/share icon size
	go build -ldflags '-s -w' -o "$1/bin/texelier" .
	mkdir -p "$share"/{applications,metainfo,thumbnailers}
	fill $id.desktop ALL_TYPES "$(mime_types | tr '\n' ';')" >"$share/applications/$id.desktop"
	fill $id.thumbnailer TEXTURE_TYPES "$(mime_types | grep -v recipe | tr '\n' ';')" \
		>"$share/thumbnailers/$id.thumbnailer"
	fill $id.metainfo.xml \
		MEDIA_TYPES "$(mime_types | sed 's|.*|<mediatype>&</mediatype>|; 1!s/^/    /')" \
		DATE "$(date -u -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}" +%F)" >"$share/metainfo/$id.metainfo.xml"
	install -D -m 644 "$inputs/$id.xml" -t "$share/mime/packages"
	install -D -m 644 "$notices" -t "$share/doc/texelier"
	install -D -m 644 assets/icon.png "$share/pixmaps/$id.png"
	for icon in "$stage"/icons/*.png; do
		size=$(basename "$icon" .png)
		install -D -m 644 "$icon" "$share/icons/hicolor/${size}x$size/apps/$id.png"
	done
}

write_tarball() {
	mkdir -p "$stage/texelier/usr"
	cp -R "$stage/tree" "$stage/texelier/usr/local"
	install -m 755 "$inputs/install.sh" "$stage/texelier"
	tar -C "$stage" --owner=0 --group=0 --numeric-owner \
		-cJf "$stage/out/texelier-$version-linux-$(go env GOARCH).tar.xz" texelier
}

# The package has no scripts: dpkg's triggers update the databases of types, launchers and icons.
# Its Depends adds to the linked libraries those that GLFW loads as it runs.
write_deb() (
	local tree=debian/texelier maintainer=${DEBFULLNAME:-Texelier maintainers} linked
	[[ -z ${DEBEMAIL:-} ]] || maintainer+=" <$DEBEMAIL>"
	cd "$stage"
	mkdir -p $tree/DEBIAN
	cp -R tree $tree/usr
	mv $tree/usr/share/doc/texelier/{THIRD-PARTY-NOTICES.txt,copyright}
	touch debian/control # dpkg-shlibdeps runs only where there is one
	linked=$(dpkg-shlibdeps -O --warnings=0 $tree/usr/bin/texelier)
	fill control LINKED "${linked#*=}" MAINTAINER "$maintainer" ARCHITECTURE "$(dpkg --print-architecture)" \
		KIB "$(du -sk --apparent-size $tree/usr | cut -f 1)" >$tree/DEBIAN/control
	(cd $tree && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
	dpkg-deb --root-owner-group -Zxz --build $tree out >/dev/null
)

package_linux() {
	if [[ $(go env GOOS) != linux ]]; then
		echo "make package builds the Linux packages. For this system, see docs/installing.md." >&2
		exit 1
	fi
	linux_tree "$stage/tree"
	write_tarball
	if command -v apt-get >/dev/null && command -v dpkg-shlibdeps >/dev/null; then
		write_deb
	else
		echo "There is no .deb: only Debian and its relatives can work out what it depends on." >&2
	fi
}

package_windows() {
	local name=texelier-$version-windows-amd64 numbers=${version%%[^0-9.]*}.0
	fill texelier.rc VERSION_COMMAS "${numbers//./,}" >"$stage/texelier.rc"
	cp "$inputs"/{texelier.manifest,installer.nsi} "$stage"
	(cd "$stage" && x86_64-w64-mingw32-windres texelier.rc resources.o)

	export GOOS=windows GOARCH=amd64 CGO_ENABLED=0
	CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc \
		go build -ldflags "-s -w -H windowsgui -extldflags '$stage/resources.o'" -o "$stage/texelier/texelier.exe" .
	go build -tags nogui,nodynamic -ldflags '-s -w' -o "$stage/texelier/texelier-cli.exe" .
	go build -tags nogui,nodynamic -ldflags "-s -w -X main.version=$version" -o "$stage/texelier/texelier.com" \
		./ui/cli/internal/console
	go build -ldflags '-s -w' -o "$stage/userpath.exe" ./internal/userpath
	cp "$notices" "$stage/texelier"

	cd "$stage"
	zip -q -r -X "out/$name.zip" texelier
	# Windows goes by the last ending alone. Of ours, "ccz" is a texture's and "gz" is everybody's.
	file_types | while read -r _ ending description; do
		[[ $ending == *.gz ]] || echo "!insertmacro \${EACH_TYPE} ${ending##*.} \"$description\""
	done >types.nsh
	makensis -V2 -WX -DVERSION="$version" -DVERSION_DOTS="$numbers" -DKIB="$(du -sk texelier | cut -f 1)" \
		-DOUTPUT="out/$name-setup.exe" installer.nsi
}

if [[ ${1:-} != linux && ${1:-} != windows ]]; then
	echo "usage: package.sh linux|windows" >&2
	exit 2
fi
go run ./assets/internal/sizeicon "$stage/icons"
case $1 in
linux) package_linux ;;
windows) package_windows ;;
esac
mkdir -p "$root/dist"
for package in "$stage"/out/*; do
	mv "$package" "$root/dist"
	echo "Wrote dist/${package##*/}"
done
