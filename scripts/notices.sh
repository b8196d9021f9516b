#!/usr/bin/env bash
# Prints the licence files of Go and of every module that the program links on any system.
set -euo pipefail
cd "$(dirname "$0")/.."

section() {
	printf '\n======== %s ========\n\n' "$1"
	tr -d '\r\f' <"$2" | expand | fold -s -w 100
}

echo "Texelier is built with the following, each under its own licence."
if [[ -e $(go env GOROOT)/LICENSE ]]; then # some systems' packages move it
	section "Go" "$(go env GOROOT)/LICENSE"
fi

for system in linux windows darwin; do
	GOOS=$system CGO_ENABLED=1 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' .
done | LC_ALL=C sort -u | while read -r module version folder; do
	found=$(find "$folder" -name testdata -prune -o -type f ! -name '*.go' \
		\( -iname 'licen[sc]e*' -o -iname 'copying*' -o -iname 'notice*' -o -path '*/gofont/ttfs/README' \) -print | LC_ALL=C sort)
	if [[ -z $found ]]; then
		echo "$module has no licence file" >&2
		exit 1
	fi
	while read -r path; do
		section "$module $version: ${path#"$folder"/}" "$path"
	done <<<"$found"
done
