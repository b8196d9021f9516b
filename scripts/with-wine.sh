#!/usr/bin/env bash
# Usage: with-wine.sh COMMAND [ARGUMENT...]
#
# Runs a command, such as "wine texelier.exe", with a Wine prefix that Go's
# programs can run in. The prefix is $WINEPREFIX, or else bin/wine, and is made
# on first use. The display is the caller's: see with-display.sh.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

export WINEPREFIX=${WINEPREFIX:-$root/bin/wine}
export WINEARCH=win64
export WINEDEBUG=${WINEDEBUG:--all}
# No offers to download Mono and Gecko, and no entries in the desktop's menus.
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
# Wine takes the encoding of file names from the locale.
export LC_ALL=C.UTF-8

ready=$WINEPREFIX/texelier-ready
if [[ ! -e $ready ]]; then
	echo "Making a Wine prefix in $WINEPREFIX" >&2
	mkdir -p "$WINEPREFIX"
	wine wineboot --init
	wine winecfg -v win10
	library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
	if [[ ! -e $library ]]; then
		x86_64-w64-mingw32-gcc -shared -o "$library" "$root/scripts/wine/bcryptprimitives.c" -ladvapi32
	fi
	wineserver --wait
	touch "$ready"
fi
exec "$@"
