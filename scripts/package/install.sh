#!/bin/sh
# Usage: install.sh [--uninstall] [PREFIX]
#
# Installs Texelier under PREFIX: by default ~/.local, or /usr/local for root.
set -eu

uninstall=false
if [ "${1:-}" = --uninstall ]; then
	uninstall=true
	shift
fi
prefix=$HOME/.local
[ "$(id -u)" != 0 ] || prefix=/usr/local
prefix=${1:-$prefix}
case $prefix in
/*) ;;
*) prefix=$PWD/$prefix ;;
esac
cd "$(dirname "$0")/usr/local"

find . -type f | while read -r file; do
	if $uninstall; then
		rm -f "$prefix/$file"
	elif [ -x "$file" ]; then
		install -D -m 755 "$file" "$prefix/$file"
	else
		install -D -m 644 "$file" "$prefix/$file"
	fi
done

if ! $uninstall; then
	# A desktop does not always have the prefix on its PATH. The launcher's own quoting applies to the path.
	launcher=share/applications/io.texelier.app.desktop
	program=$(printf '%s' "$prefix/bin/texelier" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
	{
		grep -v '^Exec=' "$launcher"
		printf 'Exec="%s" %%F\n' "$program"
	} >"$prefix/$launcher"

	# The same goes for the thumbnailer, whose TryExec is a bare path.
	thumbnailer=share/thumbnailers/io.texelier.app.thumbnailer
	{
		grep -v 'Exec=' "$thumbnailer"
		printf 'TryExec=%s\n' "$prefix/bin/texelier" | sed 's/\\/\\\\/g'
		printf 'Exec="%s" %s\n' "$program" "$(sed -n 's/^Exec=[^ ]* //p' "$thumbnailer")"
	} >"$prefix/$thumbnailer"
fi

# A system without these tools has no such database to update.
if command -v update-mime-database >/dev/null; then update-mime-database "$prefix/share/mime" 2>/dev/null || true; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$prefix/share/applications" || true; fi
# An icon cache that is older than its folder is not trusted.
touch -c "$prefix/share/icons/hicolor"

if $uninstall; then
	echo "Removed Texelier from $prefix."
else
	echo "Installed $prefix/bin/texelier."
fi
